// A profile whose offset and widths are all c times as large is the same profile, divided by c.

import { isWithin } from "../../../../measure/box.js";
import { lattice, type Range } from "../../../../measure/lattice.js";
import { sample } from "../../../../measure/sample.js";
import { pointAt, type Sample, sizeAt, strictError } from "../../../../measure/statistics.js";
import type { Scales } from "../../../../routines/convention.js";
import { crashOf, type Row } from "../../../../routines/routine.js";
import { extent, maxBy, sortedDistinct, subsample } from "../../../../support/spacing.js";
import { typicalYs } from "../../settings.js";
import { type Outcome, type ScaleEvidence, skipped } from "../outcome.js";
import type { Survey } from "../survey.js";

/** In half widths. They avoid the round numbers at which methods put their seams. */
const OFFSETS = [0, 0.53, -1.37, 3.11, -23.7];
/** The first makes σ equal to the Lorentzian half width. */
const YS = [Math.SQRT1_2, 0.0137, 7.3];
export const USUAL_WIDTHS: Range = [1e-12, 1e12];

/** One point of a scaled row, beside the same row at the usual widths. */
interface Change {
  row: Sample;
  usual: Sample;
  index: number;
  size: number;
}

function usualRowAt({ box, xs }: Survey, y: number): Row {
  const held = OFFSETS.map((offset) => offset * (1 + y)).filter((x) => isWithin(box.x, x));
  return { x: Float64Array.from(held.length > 0 ? held : subsample(xs, 5)), y };
}

function changesIn(row: Sample, usual: Sample): Change[] {
  return Array.from(row.out, (value, index) => {
    const before = usual.out[index];
    const scale = Math.max(Math.abs(before), Number.isFinite(value) ? Math.abs(value) : 0, sizeAt(row, index));
    return { row, usual, index, size: Number.isFinite(before) ? strictError(value, before, scale) : NaN };
  });
}

function failureFrom(failing: Change[], scales: Scales, tolerance: number, tried: Range): Outcome {
  // Rounded, so that the center and the first widths win among equals.
  const [{ row, usual, index } = failing[0]] = maxBy(failing, ({ size }) => Number(size.toPrecision(2)));
  const [low, high] = extent(row.out.map((value, i) => value / usual.out[i]));
  const point = { ...pointAt(row, index), unit: row.unit };
  const evidence: ScaleEvidence = {
    kind: "scale change",
    tried,
    failingWidths: sortedDistinct(failing.map((change) => (change.row.unit ?? NaN) / scales.gaussian)),
    point,
    scaledValue: usual.out[index],
    isHeightOnly: row.x.length > 1 && high - low < tolerance * Math.abs(high),
    rows: [...new Set(failing.map((change) => change.row))],
  };
  return { status: "fail", evidence, worst: point };
}

export async function checkScale(survey: Survey): Promise<Outcome> {
  const { routine, tolerance, options } = survey;
  const { scales } = routine;
  if (routine.grid || !scales) return skipped("table");
  const usualRows = typicalYs(survey, YS).map((y) => usualRowAt(survey, y));
  if (usualRows.length === 0) return skipped("below the axis");
  const widths = options.scale ?? USUAL_WIDTHS;
  const sizes = lattice(widths);
  const scaledRows = usualRows.flatMap((row) =>
    Array.from(sizes, (size) => ({ ...row, unit: size * scales.gaussian })),
  );
  let samples: Sample[];
  try {
    samples = await sample(routine, [...usualRows, ...scaledRows]);
  } catch (error) {
    return { status: "fail", evidence: { kind: "scale crash", widths, crash: crashOf(error) } };
  }
  const usual = samples.splice(0, usualRows.length);
  const changes = samples.flatMap((row, k) => changesIn(row, usual[Math.floor(k / sizes.length)]));
  if (changes.every(({ size }) => Number.isNaN(size))) return skipped("no finite value");
  const failing = changes.filter(({ size }) => size > tolerance);
  if (failing.length > 0) return failureFrom(failing, scales, tolerance, widths);
  return { status: "pass", evidence: { kind: "scale holds", widths, count: changes.length } };
}
