import ISOTOPOLOGUES from "./isotopologues.json" with { type: "json" };

/** An isotopologue, by HITRAN's numbers. */
export interface Species {
  molecule: number;
  isotopologue: number;
  /** HITRAN's other number, which runs through all molecules. */
  globalId: number;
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

const GLOBAL_INDEX = new Map(SPECIES.map(({ globalId }, index) => [globalId, index]));

export function globalIndex(globalId: number): number | undefined {
  return GLOBAL_INDEX.get(globalId);
}

/** Whether a text such as CO, no+, NOp or 5 names the species' molecule. */
export function isMolecule({ molecule, name }: Species, text: string): boolean {
  return [String(molecule), name, name.replace("+", "p")].some((known) => known.toLowerCase() === text.toLowerCase());
}

export function speciesName({ name, molecule, isotopologue }: Species): string {
  return `${name} (${molecule}:${isotopologue})`;
}
