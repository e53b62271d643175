import { seededRandom } from "../../support/random.js";

export interface Random {
  /** Evenly between two ends. */
  between(least: number, greatest: number): number;
  /** Evenly in the logarithm, to three digits. */
  size(least: number, greatest: number): number;
  pick<T>(items: readonly T[]): T;
  chance(share: number): boolean;
}

export function seeded(seed: number): Random {
  const next = seededRandom(1 + ((seed * 2654435761) % 2147483646));
  for (let i = 0; i < 4; i++) next();
  return {
    between: (least, greatest) => least + (greatest - least) * next(),
    size: (least, greatest) => Number((least * (greatest / least) ** next()).toPrecision(3)),
    pick: (items) => items[Math.floor(next() * items.length)],
    chance: (share) => next() < share,
  };
}
