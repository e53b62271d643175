import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { BadRecord } from "../../../io/input/cells.js";
import { hitranRecord } from "../../../testing/hitran.js";
import { save } from "../../../testing/run.js";
import { lineAt } from "../lines.js";
import { SPECIES } from "../species.js";
import { parseRecord } from "./hitran-record.js";
import { readLineList } from "./line-list.js";

const read = (content, options) => readLineList(save("lines.par", content), options);
const decimal = (min, max, scale) => fc.integer({ min, max }).map((whole) => whole / scale);
const anyNumbers = fc.record({
  position: decimal(1, 2e9, 1e6),
  intensity: fc
    .tuple(fc.integer({ min: 1000, max: 9999 }), fc.integer({ min: 18, max: 250 }))
    .map(([digits, power]) => Number(`${digits}e-${power}`)),
  airWidth: decimal(0, 9999, 1e4),
  lowerEnergy: decimal(0, 999999999, 1e4),
  widthExponent: decimal(-99, 199, 100),
  airShift: decimal(-99999, 99999, 1e6),
});

test("any record reads back as it was written, in both layouts", () => {
  fc.assert(
    fc.property(
      anyNumbers,
      fc.integer({ min: 1, max: 12 }),
      fc.constantFrom(100, 160),
      (numbers, isotopologue, length) => {
        const line = parseRecord(
          hitranRecord({ ...numbers, molecule: 2, isotopologue: "1234567890AB"[isotopologue - 1] }, length),
          length,
        );
        expect(line).toMatchObject(numbers);
        expect(SPECIES[line.species]).toMatchObject({ name: "CO2", isotopologue });
      },
    ),
  );
});

test("a record that is cut off anywhere is refused", () => {
  fc.assert(
    fc.property(anyNumbers, fc.integer({ min: 1, max: 159 }), (numbers, end) => {
      expect(() => parseRecord(hitranRecord(numbers).slice(0, end), 160)).toThrow(BadRecord);
    }),
  );
});

test("a stray character in a field that is used is refused", () => {
  const used = fc.integer({ min: 3, max: 66 }).filter((at) => at < 25 || (at >= 35 && at < 40) || at >= 45);
  fc.assert(
    fc.property(anyNumbers, used, fc.constantFrom(..."x*?,"), (numbers, at, mark) => {
      expect(() => parseRecord([...hitranRecord(numbers)].with(at, mark).join(""))).toThrow(BadRecord);
    }),
  );
});

test.each([
  ["CRLF", `${hitranRecord()}\r\n`],
  ["trailing columns", `${hitranRecord()},0.07,0.6\n`],
  ["gzip", gzipSync(hitranRecord())],
  ["the old layout", hitranRecord({}, 100)],
  [
    "CSV in any order",
    "sw,nu,local_iso_id,molec_id,delta_air,n_air,elower,gamma_air\n4.5e-19,2143.25,1,5,-0.0025,0.75,100.5,0.0625\n",
  ],
  [
    "a spreadsheet's CSV",
    "\ufeffMolec_ID;local_iso_id;nu;sw;gamma_air;elower;n_air;delta_air\r\n5;1;2143,25;4,5E-19;0,0625;100,5;0,75;-0,0025\r\n",
  ],
])("a list with %s gives the same line", async (how, content) => {
  const { lines, warnings } = await read(content);
  const said = how === "trailing columns" ? [expect.stringMatching("further columns")] : [];
  expect({ count: lines.count, warnings }).toEqual({ count: 1, warnings: said });
  expect(lineAt(lines, 0)).toMatchObject({
    position: 2143.25,
    intensity: 4.5e-19,
    airWidth: 0.0625,
    lowerEnergy: 100.5,
    widthExponent: 0.75,
    airShift: -0.0025,
  });
});

test.each([
  [hitranRecord().slice(0, 120), /line 2: the record is cut off/],
  [hitranRecord() + hitranRecord(), /line 2: two records/],
  [hitranRecord({ isotopologue: "9" }), /line 2: molecule 5 has no isotopologue 9/],
  [hitranRecord({ position: 0 }), /line 2: the position is 0/],
])("a bad record is an error with its line number, unless skipped (%#)", async (bad, message) => {
  const content = [hitranRecord(), bad, hitranRecord()].join("\n");
  await expect(read(content)).rejects.toThrow(message);
  const { lines, warnings } = await read(content, { skipBadLines: true });
  expect([lines.count, warnings]).toEqual([2, [expect.stringContaining("skipped 1 bad line")]]);
});

test("unknown energies and mixed molecules are warned of", async () => {
  const { lines, warnings } = await read([hitranRecord({ lowerEnergy: -1 }), hitranRecord({ molecule: 1 })].join("\n"));
  expect(lineAt(lines, 0).lowerEnergy).toBe(0);
  expect(warnings).toEqual([expect.stringMatching(/unknown.*0 was used/), expect.stringMatching(/H2O and CO.*added/)]);
});
