import { type Point, pointAt, type Sample, sizeAt, strictError } from "../accuracy/tally.js";

export function errorIn(row: Sample, i: number): number {
  return strictError(row.out[i], row.exact[i], sizeAt(row, i));
}

/** Scores this close are the same fault, mirrored. */
const TIE = 1 - 1e-6;

export { worstOf } from "../support/spacing.js";

/** The highest score among the samples, and a point that has it: at x = 0 if there is one, or else to the right. */
export function worstPoint(samples: Sample[], score: (row: Sample, i: number) => number): [Point | undefined, number] {
  const best = [0, 1, 2].map(() => ({ score: -Infinity, row: samples[0], place: -1 }));
  for (const row of samples) {
    for (let i = 0; i < row.x.length; i++) {
      const value = score(row, i);
      const side = best[row.x[i] === 0 ? 0 : row.x[i] > 0 ? 1 : 2];
      if (!(value > side.score)) continue;
      side.score = value;
      side.row = row;
      side.place = i;
    }
  }
  const highest = Math.max(...best.map((side) => side.score));
  const chosen = best.find((side) => side.place >= 0 && (side.score === highest || side.score >= TIE * highest));
  return [chosen && pointAt(chosen.row, chosen.place), highest];
}
