// Whether the fixes together make the routine far better, at points that had no part in finding them.

import { sample } from "../../../measure/sample.js";
import { type Sample, sizeAt } from "../../../measure/statistics.js";
import type { Model } from "../findings/finding.js";
import { SHARE_LEFT } from "../findings/support.js";
import { freshRows } from "../measure/fresh-rows.js";
import { errorIn } from "../measure/points.js";
import type { Survey } from "../measure/survey.js";
import type { GlobalFault } from "./detector.js";

interface Effect {
  points: number;
  worsened: number;
  /** For each wrong point, the share of its error that is left. */
  sharesLeft: number[];
}

interface Scope {
  halfWidths: number;
  /** In the wing a value can be off by any factor, and a tenth of that would be no gain. */
  largestError: number;
}

const CORE: Scope = { halfWidths: 3, largestError: Infinity };
const DOMAIN: Scope = { halfWidths: Infinity, largestError: 1 };
/** Fixes must help at half of the wrong points; or at fewer, as for one of a routine's formulas, but thoroughly. */
const ENOUGH = [
  { points: 0.5, left: SHARE_LEFT },
  { points: 0.12, left: 0.002 },
];
/** A point is worsened if its error goes from under the first of these to over the second. */
const WORSENED = { from: 0.1, to: 0.3 };
/** A fix that worsens more of the core than this is for a part of the routine, and not for the whole. */
const MOST_WORSENED = 0.15;

function addRow(effect: Effect, [before, after]: Sample[], tolerance: number, scope: Scope, model?: Model): void {
  const modelled = model?.(before);
  for (let i = 0; i < before.x.length; i++) {
    effect.points++;
    if (errorIn(before, i) < WORSENED.from && errorIn(after, i) > WORSENED.to) effect.worsened++;
    const error = Math.min(errorIn(before, i), scope.largestError);
    if (!(error > tolerance && error < Infinity)) continue;
    const fromModel = modelled ? Math.abs(before.out[i] - modelled[i]) / sizeAt(before, i) : Infinity;
    effect.sharesLeft.push(Math.min(errorIn(after, i), fromModel) / error);
  }
}

async function effectIn(scope: Scope, before: Survey[], after: Survey[], model?: Model): Promise<Effect> {
  const effect: Effect = { points: 0, worsened: 0, sharesLeft: [] };
  for (const [part, given] of before.entries()) {
    const rows = freshRows(given, given.box, { halfWidths: scope.halfWidths });
    const samplesOf = async ({ routine, samples }: Survey): Promise<Sample[]> =>
      routine.grid ? samples : sample(routine, rows);
    const [old, corrected] = [await samplesOf(given), await samplesOf(after[part])];
    for (const [k, row] of old.entries()) addRow(effect, [row, corrected[k]], given.tolerance, scope, model);
  }
  return effect;
}

function isEnough({ sharesLeft }: Effect): boolean {
  return ENOUGH.some(
    ({ points, left }) => sharesLeft.filter((share) => share <= left).length > points * sharesLeft.length,
  );
}

export async function fixesHelp(before: Survey[], after: Survey[], faults: GlobalFault[]): Promise<boolean> {
  // These have passed a test of their own.
  if (faults.every(({ retest }) => retest)) return true;
  // A slight convention error leaves the error of a rough formula as it is, but then its model has that formula's shape.
  const model = faults.length === 1 ? faults[0].model : undefined;
  const inCore = await effectIn(CORE, before, after, model);
  if (inCore.worsened > MOST_WORSENED * inCore.points) return false;
  return isEnough(inCore) || isEnough(await effectIn(DOMAIN, before, after, model));
}
