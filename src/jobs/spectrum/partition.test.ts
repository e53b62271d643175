import { describe, expect, test } from "vitest";
import { dataPath, lacksData, readCsv } from "../../testing/run.js";
import { US_STANDARD } from "./atmosphere.js";
import { fittedPartitionSum, partitionRatio, tabulatedPartitionSum } from "./partition.js";
import { SPECIES, speciesIndex } from "./species.js";

const species = (molecule, isotopologue) => SPECIES[speciesIndex(molecule, isotopologue)];

test("Q(296 K) is HITRAN's for water and carbon monoxide", () => {
  expect(fittedPartitionSum(species(1, 1), 296)).toBeNear(174.58, 5e-5);
  expect(fittedPartitionSum(species(5, 1), 296)).toBeNear(107.42, 5e-5);
});

test("nothing is guessed outside a fit or a table", () => {
  expect(() => partitionRatio(species(5, 1), 69)).toThrow(/CO \(5:1\) at 69 K.*70 to 3000 K.*--partition/);
  expect(() => partitionRatio(species(34, 1), 250)).toThrow("none is built in");
  expect(partitionRatio(species(34, 1), 296)).toBe(1);
  expect(() =>
    partitionRatio(species(5, 1), 500, [
      [400, 1],
      [600, 2],
    ]),
  ).toThrow("296 K is needed");
});

test("a user's table is interpolated in ln Q and ln T", () => {
  const table = [50, 100, 300, 1000, 5000].map((kelvin) => [kelvin, kelvin ** 1.5]);
  expect(tabulatedPartitionSum(table, 4000)).toBeNear(4000 ** 1.5, 1e-13);
});

describe.skipIf(lacksData())("against the source tables", () => {
  test("the fits are within 2e-5 over 150–400 K and 1e-3 over 70–3000 K", () => {
    for (const { molec_id, local_iso_id, T_K, Q } of readCsv(dataPath("tables/tips2025.csv"))) {
      const tolerance = T_K >= 150 && T_K <= 400 ? 2e-5 : 1e-3;
      if (T_K >= 70 && T_K <= 3000)
        expect(fittedPartitionSum(species(molec_id, local_iso_id), T_K)).toBeNear(Q, tolerance);
    }
  });

  test("between the nodes they agree with HAPI", () => {
    for (const { molec_id, local_iso_id, T_K, Q_hapi } of readCsv(dataPath("expected/partition_sum_checks.csv"))) {
      expect(fittedPartitionSum(species(molec_id, local_iso_id), T_K)).toBeNear(
        Q_hapi,
        T_K > 150 && T_K < 400 ? 2e-5 : 1e-3,
      );
    }
  });

  test("the masses and the atmosphere are the published ones", () => {
    expect(SPECIES.map(({ mass }) => mass)).toEqual(
      readCsv(dataPath("tables/isotopologues.csv")).map((row) => row.molar_mass_g_mol),
    );
    const levels = readCsv(dataPath("tables/afgl_us_standard.csv"));
    expect(US_STANDARD).toEqual(
      levels.map((row) => ({ pressure_hpa: row.pressure_hPa, temperature_k: row.temperature_K })),
    );
  });
});
