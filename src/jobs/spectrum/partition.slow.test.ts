import { describe, expect, test } from "vitest";
import { dataPath, lacksData, readCsv } from "../../testing/run.js";
import { US_STANDARD } from "./atmosphere.js";
import { fittedPartitionSum } from "./partition.js";
import { SPECIES, speciesIndex } from "./species.js";

const species = (molecule, isotopologue) => SPECIES[speciesIndex(molecule, isotopologue)];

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
