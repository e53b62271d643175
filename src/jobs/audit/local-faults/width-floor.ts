// A profile's widths below some size are replaced by that size. It shows in the rows that fail the check `scale`.

import { sample } from "../../../measure/sample.js";
import type { Sample } from "../../../measure/statistics.js";
import { unitAreaProfile } from "../../../numerics/faddeeva/profile.js";
import { callFor, type Scales } from "../../../routines/convention.js";
import { type Routine, userToStandard } from "../../../routines/routine.js";
import { roundedToward } from "../../../support/numerals.js";
import { extent, subsample } from "../../../support/spacing.js";
import type { Candidate } from "../findings/finding.js";
import { SHARE_LEFT } from "../findings/support.js";
import { WIDTH_KINDS, type WidthKind } from "../measure/convention/argument-model.js";
import type { Survey } from "../measure/survey.js";

interface Floor {
  widths: WidthKind[];
  level: number;
}

const ROWS = 40;
/** Between the sizes that the check has tried. */
const FRESH_FACTOR = 0.997;
/** An error under this need not be accounted for to a tenth. */
const SMALL_ERROR = 1e-3;

function fits(routine: Routine, scales: Scales, rows: Sample[], { widths, level }: Floor): boolean {
  return rows.every((row) => {
    const { at, fixed } = callFor(row, scales);
    const [gaussian, lorentzian] = WIDTH_KINDS.map(
      (kind, k) => Math.max(fixed[k], widths.includes(kind) ? level : 0) * scales[kind],
    );
    const profile = new Float64Array(at.length);
    unitAreaProfile(routine.comparison.method.kernel, at, gaussian, lorentzian, profile);
    const scale = userToStandard(routine, row.y, row.unit);
    return row.out.every(
      (value, i) =>
        Math.abs(profile[i] * scale - value) <=
        SHARE_LEFT * Math.max(Math.abs(value - row.exact[i]), SMALL_ERROR * value),
    );
  });
}

export function widthFloor({ routine }: Survey, failingRows: Sample[]): Candidate | undefined {
  const { scales } = routine;
  if (!scales || routine.hasUnitPeak || routine.comparison.quantity !== "real") return undefined;
  const [gaussian, lorentzian] = [0, 1].map((k) => {
    const [, largestFailing] = extent(failingRows.map((row) => callFor(row, scales).fixed[k]));
    return roundedToward(largestFailing, Infinity, 2);
  });
  const guesses: Floor[] = [
    { widths: ["gaussian"], level: gaussian },
    { widths: ["lorentzian"], level: lorentzian },
    { widths: [...WIDTH_KINDS], level: Math.min(gaussian, lorentzian) },
  ];
  const rows = subsample(failingRows, ROWS);
  const floor = guesses.find((guess) => fits(routine, scales, rows, guess));
  if (!floor || fits(routine, scales, rows, { widths: [], level: 0 })) return undefined;
  const fresh = rows.map(({ x, y, unit = 1 }) => ({ x, y, unit: FRESH_FACTOR * unit }));
  return {
    statement: { kind: "width floor", ...floor },
    diagnosis: "clamp",
    retest: async () => fits(routine, scales, await sample(routine, fresh), floor),
  };
}
