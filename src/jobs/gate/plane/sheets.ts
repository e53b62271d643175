// Records and checks a routine on the whole plane, sheet by sheet.

import { type Box, boxInWords, WHOLE_PLANE } from "../../../measure/box.js";
import { whereItRuns } from "../../../measure/runnable.js";
import { ArrayFault, backendOf, firstPart, partsOf, type Routine } from "../../../routines/routine.js";
import { InputError } from "../../../support/input-error.js";
import { warn } from "../../../support/progress.js";
import { maxBy } from "../../../support/spacing.js";
import { damaged } from "../baseline/format.js";
import type { LimitCheck } from "../limit-check.js";
import { failuresIn } from "../limit-check.js";
import { compareSide, measureSide, recordSheet, type Sheet, SIDES, type Side, type Spot, worstOn } from "./sheet.js";

const WHOLE_SIDE: Box = { x: WHOLE_PLANE.x, y: WHOLE_PLANE.y };

/** One sign of x, as far as the routine runs there; or the crash, if it runs nowhere. */
async function recordSide(routine: Routine, sign: number): Promise<{ side?: Side; sheet?: Sheet; crash?: unknown }> {
  const record = async ({ x, y }: Box): Promise<{ side: Side; sheet: Sheet }> => {
    const box: Box = { x: x[0] < 0 ? [0 - x[1], -x[0]] : x, y };
    const side = await measureSide(routine, box, sign);
    return { side, sheet: await recordSheet(routine, box, side) };
  };
  try {
    return await record(WHOLE_SIDE);
  } catch (crash) {
    if (crash instanceof ArrayFault) throw crash;
    const domain: Box = sign > 0 ? WHOLE_SIDE : { x: [-WHOLE_SIDE.x[1], 0], y: WHOLE_SIDE.y };
    const part = await whereItRuns(routine, domain, crash, record);
    return part && part.box.x[0] < part.box.x[1] ? { ...part.result, crash } : { crash };
  }
}

export async function recordSheets(whole: Routine): Promise<{ sheets: Sheet[]; worst: Spot }> {
  const sheets: Sheet[] = [];
  const spots: Spot[] = [];
  for (const routine of partsOf(whole)) {
    const sides = [await recordSide(routine, 1), await recordSide(routine, -1)];
    const crash = sides.find((each) => each.crash)?.crash;
    const own = sides.flatMap(({ sheet }) => sheet ?? []);
    if (own.length === 0) throw crash;
    if (crash instanceof InputError) warn(`${crash.message}; so only ${coveredBy(own)} is recorded`);
    spots.push(...sides.flatMap(({ side }) => (side && worstOn(side)) ?? []));
    // Most routines are even, and one sheet then serves both sides.
    const isEven =
      own.length === 2 &&
      String([own[0].x, own[0].y]) === String([own[1].x, own[1].y]) &&
      sides.every(({ side }, i) => {
        const checks = side && compareSide(routine, side, own[1 - i]);
        return checks && failuresIn(checks).length === 0;
      });
    sheets.push(...(isEven ? [{ ...own[0], side: "both" as const }] : own));
  }
  const [worst] = maxBy(spots, ({ error }) => error);
  if (!worst) throw new InputError("no point has a finite relative error, which leaves nothing to check");
  return { sheets, worst };
}

export function sheetsOf(routine: Routine, sheets: Sheet[]): Sheet[] {
  return sheets.filter(({ backend }) => !backend || backend === backendOf(routine));
}

export async function compareWithSheets(
  whole: Routine,
  all: Sheet[],
  path: string,
  slack?: number,
): Promise<LimitCheck[]> {
  const checks: LimitCheck[] = [];
  for (const routine of partsOf(whole)) {
    const sheets = sheetsOf(whole, all).filter(({ part }) => part === firstPart(routine.comparison.quantity));
    if (sheets.length === 0) throw damaged(path, `it lacks a sheet of ${whole.name} (${backendOf(whole)})`);
    for (const sheet of sheets) {
      for (const sign of SIDES[sheet.side]) {
        const side = await measureSide(routine, sheet, sign).catch((error: unknown) => {
          if (!(error instanceof ArrayFault && sheet.singly)) throw error;
          error.goOnSingly();
          return measureSide(routine, sheet, sign);
        });
        // It took arrays when it was recorded, so to pass it on single points would hide what broke.
        if (routine.calling?.fault && !sheet.singly) throw routine.calling.fault;
        const found = compareSide(routine, side, sheet, slack);
        if (!found) throw damaged(path, `its cells of ${whole.name} do not cover ${coveredBy([sheet])}`);
        checks.push(...found);
      }
    }
  }
  return checks;
}

/** The part of the plane on which these sheets were recorded. */
export function coveredBy(sheets: Sheet[]): string {
  const boxes = sheets.map(({ x, y, side }): Box => {
    const hasMirror = sheets.some((other) => other.side !== side && String([other.x, other.y]) === String([x, y]));
    return side === "both" || hasMirror
      ? { x, y, isMirrored: true }
      : { x: side === "left" ? [-x[1], 0 - x[0]] : x, y };
  });
  return [...new Set(boxes.map((box) => boxInWords(box)))].join(", and for ");
}
