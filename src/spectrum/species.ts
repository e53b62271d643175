import ISOTOPOLOGUES from "./isotopologues.json" with { type: "json" };

/** An isotopologue, by HITRAN's numbers. */
export interface Species {
  molecule: number;
  isotopologue: number;
  name: string;
  /** In g/mol. */
  mass: number;
  /** Pieces [upper T, c₀, c₁, …] of a Chebyshev series for ln Q in ln T, fitted to TIPS-2025 (Gamache et al. 2025). */
  fit: number[][];
}

export const SPECIES: readonly Species[] = ISOTOPOLOGUES;

const INDEX = new Map(SPECIES.map(({ molecule, isotopologue }, index) => [100 * molecule + isotopologue, index]));

export function speciesIndex(molecule: number, isotopologue: number): number | undefined {
  return isotopologue < 100 ? INDEX.get(100 * molecule + isotopologue) : undefined;
}

export function speciesName({ name, molecule, isotopologue }: Species): string {
  return `${name} (${molecule}:${isotopologue})`;
}
