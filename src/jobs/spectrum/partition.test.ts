import { expect, test } from "vitest";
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
