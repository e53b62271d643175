import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { casePath, expectRefusal, pvoigtIn, save } from "../../../testing/run.js";
import { lineAt } from "../lines.js";
import { readAtmosphere } from "./conditions.js";
import { parseRecord } from "./hitran-record.js";
import { readLineList } from "./line-list.js";
import { parseWavenumbers } from "./wavenumbers.js";

const RECORD = readFileSync(casePath("one.par"), "utf8").trimEnd();
const HEADER = "molec_id,local_iso_id,nu,sw,gamma_air,elower,n_air,delta_air";
const ROW = "5,1,2100.123456,1.234e-19,0.0612,123.4567,0.72,-0.0025";

test.each([
  ["one.par --nu @grid-nm.csv", [3.407507e-19, 6.116911e-19, 5.130124e-19], /vacuum wavelengths/],
  ["one.par --nu 62960 --nu-unit GHz", [6.4074e-19], /^$/],
  ["one.par --nu 4761.6 --cutoff 25", [0], /no line is near/],
  ["missing-first.out", [6.413938e-19], /^$/],
  ["missing-blank.out", [6.413938e-19], /^$/],
  ["missing-shift.out", [6.390579e-19], /not shifted/],
  [
    "global-id.csv --nu 2300.123456 --pressure 1hPa --temperature 220",
    [3.6619e-17],
    /global id 7 is CO2 \(2:1\).*global_iso_id/,
  ],
  ["deltap.csv --nu 2100.06,2100.18 --temperature 1000", [6.572e-20, 1.553e-19], /resolve/],
  ["negative-energy.par --temperature 220", [8.76017e-20], /absolute value/],
  ["one.par --temperature 1500 --partition q-other-molecule.txt", [2.4028e-19], /far from the built-in/],
  [
    "one.par --nu 2100.135 --pressure 0.01hPa -m mclean",
    [-7.196e-21],
    /^warning: the cross section is negative[^\n]*\n$/,
  ],
  ["aer.txt", [6.421931e-19], /coupling records were left out/],
  ["py4cats.vSEan", [6.390579e-19], /main one was taken/],
  ["one.par.bz2 par-line.out global-id-only.csv", [3 * 6.409287e-19], /^$/],
  [
    "one.par --nu 2100.06,2100.12,2100.18 --temperature 250 --self-fraction 0.5",
    [3.29193e-19, 5.56811e-19, 3.48734e-19],
    /^$/,
  ],
  [
    "one.par --nu 2100.06,2100.12,2100.18 --temperature 250 --self-fraction 1",
    [3.19291e-19, 5.17921e-19, 3.4678e-19],
    /^$/,
  ],
])("xsec %s", async (words, expected, warning) => {
  const grid = words.includes("--nu") ? "" : " --nu 2100.12";
  const { stdout, stderr } = await pvoigtIn(casePath(""), `xsec ${words}${grid} --format json`);
  expect(stderr).toMatch(warning);
  expect(JSON.parse(stdout).map((row) => row.cross_section)).toEqual(
    expected.map((value) => expect.toBeNear(value, 1e-4)),
  );
});

describe("other lists of the same kinds", () => {
  const read = (content, options) => readLineList(save("lines.txt", content), options);
  test.each([
    ["a row of units", `${HEADER}\n-,-,cm-1,cm-1/(molec cm-2),cm-1/atm,cm-1,,cm-1/atm\n${ROW}`],
    [
      "units in the headings",
      `${HEADER.replace("nu", "nu [1/cm]").replace("gamma_air", "gamma_air (cm-1/atm)")}\n${ROW}`,
    ],
    ["# in every first cell, between tabs", `gamma_He,${HEADER}\n#,${ROW}`.replaceAll(",", "\t")],
    ["# in every first cell, between blanks", `gamma_He,${HEADER}\n#,${ROW}`.replaceAll(",", " ")],
    ["a row that is commented out", `${HEADER}\n#${ROW}\n# ${ROW}\n${ROW}`],
    ["par_line last", `n_H2\tpar_line\n#\t${RECORD}`],
    ["par_line alone", `par_line\n${RECORD}`],
    ["par_line in quotes", `"par_line","n_H2"\n"${RECORD}",0.6`],
    [
      "AER's header and two coupling records",
      readFileSync(casePath("aer.txt"), "utf8")
        .split("\n")
        .toSpliced(4, 0, " 5-1.200000E-02 0.0000E+00")
        .slice(0, 6)
        .join("\n"),
    ],
  ])("%s", async (_how, content) => {
    const { lines } = await read(content);
    expect([lines.count, lineAt(lines, 0)]).toMatchObject([
      1,
      { position: 2100.123456, intensity: 1.234e-19, airWidth: 0.0612, airShift: -0.0025 },
    ]);
  });

  test.each([
    [/"mhz" is not a unit that nu/, `${HEADER.replace("nu", "nu (MHz)")}\n${ROW}`],
    [/gamma_air is missing/, `${HEADER}\n${ROW.replace("0.0612", "#")}`],
    [/molec_id is missing/, `${HEADER}\n${ROW}\n#${ROW.slice(1)}`],
    [/head the column global_iso_id/, `${HEADER.replace("local_", "")}\n5,26${ROW.slice(3)}`],
    [/extract them at 296 K/, readFileSync(casePath("py4cats.vSEan"), "utf8").replace("296.00", "250.00")],
    [/HITRAN's 160.*Py4CAtS/, "  115271.2018  0.0005 -5.0105 2    0.0000  3 -28001 101 1           0\n"],
  ])("%s", (message, content) => expect(read(content)).rejects.toThrow(message));

  test("the gas's own columns are weighted as the air's are, and cannot be absent", async () => {
    const content = `${HEADER},gamma_self,n_self,delta_self,deltap_self,deltap_air\n${ROW},0.3,0.5,0.01,4e-5,2e-5`;
    const near = (value) => expect.toBeNear(value, 1e-14);
    expect(lineAt((await read(content, { selfFraction: 0.25 })).lines, 0)).toMatchObject({
      airWidth: near(0.0459),
      selfWidth: near(0.075),
      selfExponent: 0.5,
      airShift: near(0.000625),
      shiftSlope: near(2.5e-5),
    });
    await expect(read(`${HEADER}\n${ROW}`, { selfFraction: 0.25 })).rejects.toThrow("no gamma_self");
  });

  test("every intensity that HITRAN can write is read to the last bit", () => {
    const wrong = [];
    for (let exponent = 1; exponent < 100; exponent++) {
      for (let digits = 1000 + (exponent % 7); digits < 1e4; digits += 7) {
        const text = `${(digits / 1000).toFixed(3)}E-${String(exponent).padStart(2, "0")}`;
        if (parseRecord(RECORD.replace("1.234E-19", text)).intensity !== Number(text)) wrong.push(text);
      }
    }
    expect(wrong).toEqual([]);
  });

  test("damaged bzip2 is refused", async () => {
    await expect(read(readFileSync(casePath("one.par.bz2")).subarray(0, 90))).rejects.toThrow("bzip2 data is damaged");
  });
});

test.each([
  ...["py4cats.xy", "rfm.atm", "units-row.csv"].map((name) => [name, readFileSync(casePath(name))]),
  ["RFM, wrapped", "2\n*PRE [Pa]\n1.0E5,\n5.5E4\n*F14 (CF4) [ppmv]\n1 2\n*TEM [K] ! note\n290\n255\n*END"],
  [
    "Py4CAtS with gases",
    "#what: z pressure temperature density H2O\n#units: km mb K cm-3 ppm\n0 1000 290 2e19 7\n5 550 255 1e19 1",
  ],
  ["units in brackets", "z p T\n[km] [kPa] [K]\n0 100 290\n5 55 255"],
])("the atmosphere %s has two levels", async (_name, content) => {
  expect(await readAtmosphere(save("air.txt", content))).toEqual([
    { pressure_hpa: 1000, temperature_k: 290 },
    { pressure_hpa: 550, temperature_k: 255 },
  ]);
});

test.each([
  [/\*TEM has 1 value/, "2\n*PRE [mb]\n1000 550\n*TEM [K]\n290\n*END"],
  [/"f" is not a unit/, "p,T\nhPa,°F\n1000,60"],
])("the atmosphere is refused with %s", (message, content) =>
  expect(readAtmosphere(save("air.txt", content))).rejects.toThrow(message),
);

test.each([
  ["Wavelength [µm]\n5\n", undefined],
  ["# lambda (Angstrom)\n50000\n", undefined],
  ["wavelength\nnm\n5000\n", undefined],
  ["flux,frequency\n-,THz\n1,59.9584916\n", undefined],
  ["wavelength\n5\n", "um"],
  ["wavelength_nm,wavenumber\n1,2000\n", undefined],
  ["Band near 5 um\n2000\n", undefined],
  ['wavelength_nm\n[-]\n""\n5000\n', undefined],
])("the grid %j is 2000 cm⁻¹", async (content, unit) => {
  expect([...(await parseWavenumbers(`@${save("grid.txt", content)}`, unit)).values]).toEqual([
    expect.toBeNear(2000, 1e-14),
  ]);
});

test.each([
  [/not in a known unit/, "wavelength\n5\n", ""],
  [/in air/, "wavelength_air_nm\n500\n", ""],
  [/is not in GHz/, "nu (cm-1)\n500\n", " --nu-unit GHz"],
  [/"ev" is not a unit/, "nu (eV)\n0.25\n", ""],
])("a grid is refused with %s", (message, content, flag) =>
  expectRefusal(message, `xsec --nu @${save("grid.txt", content)}${flag}`),
);
