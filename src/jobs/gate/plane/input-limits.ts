// Records and checks the inputs of inputs.ts. Each point has a limit of its own, stored as one character. What the
// routine could not do when it was recorded is not demanded later.

import { holds } from "../../../measure/box.js";
import { sample } from "../../../measure/sample.js";
import { errorOf, pointAt, type Sample } from "../../../measure/statistics.js";
import type { Part } from "../../../numerics/methods/quantity.js";
import { callFor } from "../../../routines/convention.js";
import { backendOf, firstPart, type Routine, RoutineError, type Row, TimeoutError } from "../../../routines/routine.js";
import { plain } from "../../../support/numerals.js";
import { maxBy } from "../../../support/spacing.js";
import { regionOf } from "../grid/cells.js";
import { judged, type LimitCheck } from "../limit-check.js";
import { besideRows, NOISE_MARGIN } from "../noise.js";
import type { InputSet } from "./inputs.js";
import { cellAt } from "./points.js";
import { type Sheet, SIDES } from "./sheet.js";

export interface InputLimits {
  name: string;
  part: Part;
  limits: string;
}

const LEVELS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
/** The levels rise by this factor from the least, up to an error of 1.7. */
const LEVEL_RATIO = 1.65;
const LEAST_LEVEL = 1e-13;
const ANY_FINITE = "*";
const NOT_DEMANDED = "-";
export const LIMIT_CODES = /^[A-Za-z0-9*-]*$/;
/** Rounding decides which formula takes a border, so a point may have the error of either side, and some more. */
const MARGIN = 2;
/** After so many rows of one kind have crashed, the others are not tried. */
const MOST_CRASHES = 24;

function encoded(limit: number): string {
  if (limit === Infinity) return NOT_DEMANDED;
  return LEVELS[Math.max(0, Math.ceil(Math.log(limit / LEAST_LEVEL) / Math.log(LEVEL_RATIO)))] ?? ANY_FINITE;
}

function decoded(code: string): number {
  if (code === NOT_DEMANDED) return Infinity;
  return code === ANY_FINITE ? Number.MAX_VALUE : LEAST_LEVEL * LEVEL_RATIO ** LEVELS.indexOf(code);
}

export function isDemanded({ limits }: InputLimits): boolean {
  return [...limits].some((code) => code !== NOT_DEMANDED);
}

function codeCount({ x }: Row, { pointsPerLimit }: InputSet): number {
  return Math.ceil(x.length / pointsPerLimit);
}

export function limitCountOf(set: InputSet): number {
  return set.rows.reduce((sum, row) => sum + codeCount(row, set), 0);
}

/** The sheet that holds a point, or the nearest y to it. There is none where the routine crashed. */
function sheetAt(sheets: Sheet[], x: number, { y, isLorentzian }: Row): Sheet | undefined {
  const isBeyondPlane = y === 0 || isLorentzian;
  return sheets.find(
    (sheet) =>
      (x === 0 || SIDES[sheet.side].includes(Math.sign(x))) && (isBeyondPlane || holds(sheet, { x: Math.abs(x), y })),
  );
}

/** Each group's samples, or the crash in their place. All go in one request, unless that crashes. */
async function sampleGroups(routine: Routine, groups: Row[][]): Promise<(Sample[] | RoutineError)[]> {
  const attempt = (rows: Row[]): Promise<Sample[] | RoutineError> =>
    sample(routine, rows).catch((error: unknown) => (error instanceof RoutineError ? error : Promise.reject(error)));
  const all = await attempt(groups.flat());
  if (!(all instanceof RoutineError)) return groups.map((rows) => all.splice(0, rows.length));
  const results: (Sample[] | RoutineError)[] = [];
  let crashes = all instanceof TimeoutError ? MOST_CRASHES : 0;
  for (const rows of groups) {
    const result = crashes < MOST_CRASHES ? await attempt(rows) : all;
    if (result instanceof RoutineError) crashes += result instanceof TimeoutError ? MOST_CRASHES : 1;
    results.push(result);
  }
  return results;
}

/** 0 where the right value underflows, and the routine's is negligible. */
function errorIn(row: Sample, i: number): number {
  return errorOf(pointAt(row, i)) || 0;
}

export async function recordInputs(routine: Routine, set: InputSet, sheets: Sheet[]): Promise<InputLimits> {
  const rows = set.rows.filter((row) => row.x.every((x) => sheetAt(sheets, x, row)));
  const results = await sampleGroups(
    routine,
    rows.map((row) => [row, ...besideRows(row)]),
  );
  const noises = new Map(
    sheets.map((sheet) => [sheet, new Map(sheet.cells.map((cell) => [cellAt(cell.x[1], cell.y[1]), cell.noise[0]]))]),
  );
  const limitsOf = (row: Row): string => {
    const samples = results[rows.indexOf(row)];
    if (!Array.isArray(samples)) return NOT_DEMANDED.repeat(codeCount(row, set));
    const limits = new Float64Array(codeCount(row, set));
    for (const [i, x] of row.x.entries()) {
      const noise = noises.get(sheetAt(sheets, x, row) ?? sheets[0])?.get(cellAt(x, row.y)) ?? 0;
      const limit = MARGIN * Math.max(...samples.map((each) => errorIn(each, i))) + NOISE_MARGIN * noise;
      const slot = Math.floor(i / set.pointsPerLimit);
      limits[slot] = Math.max(limits[slot], limit);
    }
    return Array.from(limits, encoded).join("");
  };
  return { name: set.name, part: firstPart(routine.comparison.quantity), limits: set.rows.map(limitsOf).join("") };
}

function ownArguments({ scales }: Routine, row: Row, i: number): string | undefined {
  if (!scales || row.unit === undefined) return undefined;
  const { at, fixed } = callFor(row, scales);
  return `the offset ${plain(at[i])}, the Gaussian width ${plain(fixed[0])} and the Lorentzian width ${plain(fixed[1])}`;
}

function placeInRow({ x }: Row, i: number): string {
  return `it was point ${i + 1} of ${x.length}, in a row from x = ${plain(x[0])} to ${plain(x[x.length - 1])}`;
}

/** One check for the whole set, at the point that is farthest over its limit. None if nothing of it is demanded. */
export async function compareInputs(
  routine: Routine,
  set: InputSet,
  stored: InputLimits,
  slack: number,
): Promise<LimitCheck[]> {
  let next = 0;
  const demanded = set.rows.flatMap((row) => {
    next += codeCount(row, set);
    const limits = Array.from(stored.limits.slice(next - codeCount(row, set), next), decoded);
    return limits.some((limit) => limit < Infinity) ? { row, limits } : [];
  });
  const results = await sampleGroups(
    routine,
    demanded.map(({ row }) => [row]),
  );
  const points = demanded.flatMap(({ row, limits }, k) => {
    const result = results[k];
    return Array.from(row.x, (_x, i) => {
      const error = Array.isArray(result) ? errorIn(result[0], i) : Infinity;
      return { row, i, result, error, limit: limits[Math.floor(i / set.pointsPerLimit)] };
    }).filter(({ limit }) => limit < Infinity);
  });
  const [worst] = maxBy(points, ({ error, limit }) => (error > limit ? error - limit : error / limit - 1));
  if (!worst) return [];
  const { row, i, result, error, limit } = worst;
  const check = judged({
    method: routine.name,
    backend: backendOf(routine),
    y: row.y,
    x: row.x[i],
    region: regionOf(row.x[i], row.y),
    measure: `error${stored.part === "imag" ? " of Im w" : ""} for ${set.name}`,
    input: ownArguments(routine, row, i),
    kind: "point",
    was: limit,
    now: error,
    limit: limit + slack,
    points: points.length,
    passed_over: 0,
  });
  if (check.status === "pass") return [check];
  return [{ ...check, remark: Array.isArray(result) ? placeInRow(row, i) : result.message }];
}
