// The search of the domain, from which every check and every detector starts.

import { type ObservedRoutine, rowsOf, sample } from "../../../measure/sample.js";
import type { Step } from "../../../measure/seams.js";
import { fullRowsOf, searchPart } from "../../../measure/search.js";
import type { Sample } from "../../../measure/statistics.js";
import type { Part } from "../../../numerics/methods/quantity.js";
import { callsFor } from "../../../routines/convention.js";
import { firstPart, type OutputRow, partsOf, type Routine } from "../../../routines/routine.js";
import { subsample } from "../../../support/spacing.js";
import type { Settings } from "../settings.js";
import { EvaluationRecord } from "./record.js";
import { forEachPart, withSharedLaunches } from "./shared-launches.js";

/** What the search saw of one real-valued part of a routine. A complex routine has two. */
export interface Survey extends Settings {
  part: Part;
  /** That part. It always gets ascending x, and all its values go into `record`. */
  routine: ObservedRoutine;
  /** The same part without either. */
  unsorted: Routine;
  whole: Routine;
  record: EvaluationRecord;
  samples: Sample[];
  /** Those of the samples that run along all x, or a table's own rows. */
  fullRows: Sample[];
  seams: Step[];
}

export interface SurveyOptions {
  /** Takes only a few full rows, in place of the search. */
  isQuick?: boolean;
  /** The surveys of the same routine on a wider domain, whose records get these values too. */
  wider?: Survey[];
}

/** So many full rows span a domain well enough for a quick look. */
export const FEW_ROWS = 13;
/** Odd, so that vector code is left with a remainder; and always the same, since JAX compiles for each length. */
export const ROW_LENGTH = 401;

/** The indices of a row in the order of ascending x, unless it has that order. */
function sortingOrder({ x }: OutputRow): Uint32Array | undefined {
  for (let i = 1; i < x.length; i++) if (x[i] < x[i - 1]) return Uint32Array.from(x.keys()).sort((a, b) => x[a] - x[b]);
  return undefined;
}

function unsort(values: Float64Array, order: Uint32Array): void {
  for (const [i, value] of values.slice().entries()) values[order[i]] = value;
}

/** The routine, with every row sorted on its way in. Only `batch` asks whether it needs that. */
function onAscendingX(routine: Routine): Routine {
  if (routine.grid || routine.method) return routine;
  const fill: Routine["fill"] = async (rows) => {
    const orders = rows.map(sortingOrder);
    await routine.fill(rows.map((row, k) => (orders[k] ? { ...row, x: row.x.toSorted() } : row)));
    for (const [k, order] of orders.entries()) {
      const { out, imag } = rows[k];
      if (order) unsort(out, order);
      if (order && imag) unsort(imag.out, order);
    }
  };
  return { ...routine, fill };
}

/** Lets a routine that takes an array of y have many rows in one call, if that changes no value across the domain. */
async function tryPacking(routine: Routine, settings: Settings): Promise<void> {
  if (!routine.calling) return;
  const rows = subsample(fullRowsOf(settings, routine), FEW_ROWS);
  const x = Float64Array.from(subsample(rows[0].x, ROW_LENGTH));
  const shortRows = rows.map(({ y }) => ({ x, y }));
  await routine.calling.tryPacking(callsFor(shortRows, routine.scales));
}

/** A survey of one part that has seen nothing yet. */
export function emptySurvey(whole: Routine, unsorted: Routine, settings: Settings, wider?: Survey): Survey {
  const part = firstPart(unsorted.comparison.quantity);
  const record = new EvaluationRecord({ ...settings, part, isTable: whole.grid !== undefined }, wider?.record);
  const routine = { ...onAscendingX(unsorted), observe: (row: Sample) => record.add(row) };
  return { ...settings, part, routine, unsorted, whole, record, samples: [], fullRows: [], seams: [] };
}

async function searched(empty: Survey, isQuick?: boolean): Promise<Survey> {
  const { routine, tolerance } = empty;
  if (routine.grid || isQuick) {
    const rows = routine.grid ? rowsOf(routine.grid) : subsample(fullRowsOf(empty, routine), FEW_ROWS);
    const samples = await sample(routine, rows);
    return { ...empty, samples, fullRows: samples.toSorted((a, b) => a.y - b.y) };
  }
  const samples: Sample[] = [];
  const fullRows: Sample[] = [];
  const { seams } = await searchPart(routine, empty, tolerance, (row, isFullRow) => {
    samples.push(row);
    if (isFullRow) fullRows.push(row);
  });
  return { ...empty, samples, fullRows, seams };
}

/** Searches the domain, for each part of a routine. */
export async function survey(
  whole: Routine,
  settings: Settings,
  { isQuick, wider }: SurveyOptions = {},
): Promise<Survey[]> {
  await tryPacking(whole, settings);
  const shared = withSharedLaunches(whole);
  const empty = partsOf(shared.routine).map((part, i) => emptySurvey(whole, part, settings, wider?.[i]));
  const surveys = await forEachPart(empty, (each) => searched(each, isQuick));
  // The checks ask what a call's other points do to a value, and which of them crash it.
  shared.stopMerging();
  return surveys;
}

export function isAccurate(surveys: Survey[]): boolean {
  return surveys.every(({ record, tolerance }) => record.largest <= tolerance);
}
