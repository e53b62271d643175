import { describe, expect, test } from "vitest";
import { dataPath, lacksData, readCsv, records } from "../../testing/run.js";

const spectrum = async (...args) => (await records(...args)).map((row) => row.cross_section);

describe.skipIf(lacksData())("against NumPy with wofz", () => {
  test("all nine cases match within 5e-5, and within 1e-8 at 296 K", async () => {
    const cases = readCsv(dataPath("expected/cases.csv"));
    expect(cases).toHaveLength(9);
    for (const { file, line_list, p_atm, T_K, points, ...ends } of cases) {
      const flags = `--nu lin:${ends["first_cm-1"]}:${ends["last_cm-1"]}:${points} --pressure ${p_atm}atm --temperature ${T_K}`;
      const expected = readCsv(dataPath(`expected/${file}`)).map((row) =>
        expect.toBeNear(row.sigma_wofz, T_K === 296 ? 1e-8 : 5e-5),
      );
      expect(await spectrum(`xsec --method reference ${flags}`, dataPath(line_list))).toEqual(expected);
    }
  });

  test("so does the default method through the whole atmosphere", async () => {
    const found = await spectrum(
      "xsec --nu lin:16:17:41 --atmosphere us-standard",
      dataPath("hno3/hno3_mytran98_6-27_strongest2376.par"),
    );
    const rows = readCsv(dataPath("expected/hno3_50_levels_sampled.csv"));
    const altitudes = [...new Set(rows.map((row) => row.altitude_km))];
    for (const { altitude_km, grid_index, sigma_wofz } of rows.filter((row) => row.grid_index % 250 === 0)) {
      expect(found[41 * altitudes.indexOf(altitude_km) + grid_index / 250]).toBeNear(sigma_wofz, 5e-5);
    }
  });
});
