import { existsSync } from "node:fs";
import { readText } from "../../io/input/text-file.js";
import { whileLocked } from "../../io/output/lock.js";
import { refuseToReplaceInput } from "../../io/output/replaced-input.js";
import { WholeFile } from "../../io/output/whole-file.js";
import { type Shape, shapeText } from "../../numerics/faddeeva/shape.js";
import type { Method } from "../../numerics/methods/method.js";
import { gives, QUANTITY_NAMES } from "../../numerics/methods/quantity.js";
import { givenPoints } from "../../routines/axes.js";
import { comparisonOf, namedMethods } from "../../routines/choice.js";
import type { Routine } from "../../routines/routine.js";
import { InputError } from "../../support/input-error.js";
import { counted, errorInWords, listed, place } from "../../support/numerals.js";
import { warn } from "../../support/progress.js";
import { type Baseline, type Entry, entryTitle, keyOf } from "./baseline/entry.js";
import { parseBaseline } from "./baseline/format.js";
import { entriesToReplace } from "./baseline/match.js";
import { type Fresh, merged } from "./baseline/merge.js";
import { formatBaseline } from "./baseline/write.js";
import { idleRatios } from "./coverage.js";
import type { Recording } from "./engine.js";
import { recordingEngine, storedEngine } from "./engines.js";
import { checkStored } from "./gate.js";
import { failuresIn } from "./limit-check.js";
import {
  asEntry,
  entriesAskedFor,
  type GateOptions,
  gatedRoutines,
  isHeldToMpmath,
  methodAsEntry,
  notBuiltIn,
  paperMethods,
  storedMethod,
  whySimdIsLeftOut,
  withStoredComparison,
} from "./subjects.js";
import { describeCheck, worseWhere } from "./tables.js";

/** One entry to record: a routine on each of its back ends, and the entry that it takes the place of. */
interface Task {
  backends: Routine[];
  earlier?: Entry;
}

const MOST_NAMES_LISTED = 3;

async function readIfPresent(path: string): Promise<Baseline | undefined> {
  const text = existsSync(path) ? await readText(path) : "";
  return text.trim() === "" ? undefined : parseBaseline(text, path);
}

/** Each entry of a routine that the flags leave open. With none, one new entry as the flags describe it. */
async function userTasks(routine: Routine, entries: Entry[], flags: GateOptions, path: string): Promise<Task[]> {
  const quantity = flags.quantity ?? routine.identity?.quantity;
  const own = entriesToReplace(routine, entriesAskedFor(entries, { ...flags, quantity }), path);
  if (own.length > 0)
    return Promise.all(own.map(async (earlier) => ({ backends: [await asEntry(routine, earlier)], earlier })));
  const { name, comparison } = routine;
  const isAmongOthers = entries.some(({ fingerprint }) => fingerprint);
  // Another routine's quantity says nothing of this one's.
  const asked = quantity ?? (isAmongOthers ? "real" : comparison.quantity);
  return [{ backends: [await asEntry(routine, { name, quantity: asked, measure: comparison.measure })] }];
}

function methodsToRecord(entries: Entry[], options: GateOptions, hasUserRoutine: boolean): Method[] {
  if (options.method !== undefined) return namedMethods(options.method, options.quantity);
  if (entries.length === 0) return hasUserRoutine ? [] : paperMethods(options);
  // Beside a user's routine, a method is recorded again only for what it was recorded for.
  const held = (hasUserRoutine ? entriesAskedFor(entries, options) : entries).flatMap(
    ({ name }) => storedMethod(name) ?? [],
  );
  const methods = [...new Set(held)].filter((method) => gives(method, options.quantity ?? "real"));
  if (methods.length === 0 && !hasUserRoutine) throw notBuiltIn(entries[0].name, options.baseline ?? "");
  return methods;
}

function methodTasks(method: Method, entries: Entry[], options: GateOptions): Task[] {
  const own = entriesAskedFor(entries, options).filter(({ name }) => name === method.name);
  if (own.length === 0) return [{ backends: methodAsEntry(method, comparisonOf(options), options) }];
  return own.map((earlier) => ({ backends: methodAsEntry(method, earlier, options), earlier }));
}

/** Warns of what a check against the earlier entry would have failed. If its points are gone, there is no such check. */
async function warnOfWorse({ backends, earlier }: Task, path: string, options: GateOptions): Promise<void> {
  if (!earlier) return;
  for (const routine of backends) {
    try {
      const failures = failuresIn(await checkStored(routine, storedEngine(earlier.errors, path, options)));
      if (failures.length > 0)
        return warn(`${routine.name} grew worse: ${describeCheck(failures[0])}. It got worse ${worseWhere(failures)}`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

/** Entries for another shape cannot stay, and a user's routine cannot be recorded again without the user. */
function refuseToDrop(old: Baseline | undefined, shape: Shape | undefined, tasks: Task[], path: string): void {
  if (!old || shapeText(old.shape) === shapeText(shape)) return;
  const other = old.entries.find(
    (entry) => !storedMethod(entry.name) && !tasks.some(({ earlier }) => earlier && keyOf(earlier) === keyOf(entry)),
  );
  if (other)
    throw new InputError(`--shape: ${path} holds ${other.name} for another shape; record this one in another file`);
}

function inWords(recorded: (Recording & { entry: Entry })[], path: string, all: Entry[]): string {
  const title = (entry: Entry): string => entryTitle(entry, all);
  const titles = recorded.map(({ entry }) => title(entry));
  const subject = titles.length > MOST_NAMES_LISTED ? counted(titles.length, "method") : listed(titles);
  const places = [...new Set(recorded.map(({ where }) => where))].join(", and ");
  const byError = recorded.toSorted((a, b) => b.worst.error - a.worst.error);
  const errors = byError
    .slice(0, titles.length > MOST_NAMES_LISTED ? 1 : undefined)
    .map(({ entry, worst, hasNonFinite }) => {
      const ofQuantity = entry.quantity === "real" ? "" : ` in ${QUANTITY_NAMES[entry.quantity]}`;
      const whose = `The largest ${hasNonFinite ? "finite " : ""}error${titles.length > 1 ? ` of ${entry.name}` : ""}`;
      return `${whose}${ofQuantity} is ${errorInWords(worst.error)}, at ${place(worst.x, worst.y)}.`;
    });
  const kept = all.filter((entry) => !recorded.some((fresh) => fresh.entry === entry));
  const keeping = kept.length > 0 ? [`Kept as they were: ${listed(kept.map(title))}.`] : [];
  return [`Recorded ${subject} ${places} in ${path}.`, ...errors, ...keeping].join(" ");
}

function warnOfGaps(recorded: (Recording & { entry: Entry })[], tasks: Task[], path: string): void {
  const broken = recorded.flatMap(({ entry, hasNonFinite }) => (hasNonFinite ? entry.name : []));
  if (broken.length > 0)
    warn(`NaN, infinite or missing values of ${listed(broken)} are now on record; --max-error refuses them`);
  const idle = tasks.flatMap(({ backends }) => idleRatios(backends[0]));
  if (idle.length > 0) warn(`${path} holds a line whose ${listed(idle)} is 0, so that is not tested; --shape sets it`);
}

/** Records a baseline, and says what it now holds. Flags that are left out keep what the file has. */
export async function updateBaseline(path: string, flags: GateOptions): Promise<string> {
  refuseToReplaceInput(path, "--baseline", { ...flags, baseline: undefined });
  const file = new WholeFile(path, "--baseline");
  const old = await readIfPresent(path);
  const entries = old?.entries ?? [];
  const options = { ...withStoredComparison(flags, old), baseline: path };
  const own = await gatedRoutines(options);
  const comparison = own[0]?.comparison ?? comparisonOf(options);
  const { shape } = comparison.method;
  const methods = methodsToRecord(entries, options, own.length > 0).filter(
    (method) => !isHeldToMpmath(method, comparison),
  );
  const tasks: Task[] = [];
  for (const routine of own) tasks.push(...(await userTasks(routine, entries, flags, path)));
  tasks.push(...methods.flatMap((method) => methodTasks(method, entries, { ...options, shape })));
  if (tasks.length === 0) throw new InputError("--method: the reference has no error to record; name another method");
  refuseToDrop(old, shape, tasks, path);

  const withPoints = {
    ...options,
    points: await givenPoints(
      options,
      tasks.map(({ backends }) => backends[0]),
    ),
  };
  const isSameShape = shapeText(old?.shape) === shapeText(shape);
  const recordings: (Recording & Fresh)[] = [];
  for (const task of tasks) {
    const [routine] = task.backends;
    const like = task.earlier ?? entries.find(({ name }) => name === routine.name) ?? entries[0] ?? recordings[0];
    const recording = await recordingEngine(routine, withPoints, like?.errors).record(task.backends);
    if (isSameShape) await warnOfWorse(task, path, { ...withPoints, x: undefined, y: undefined });
    recordings.push({ ...recording, routine, earlier: task.earlier });
  }

  // Another process may have recorded its routine meanwhile, so the file is read again.
  const write = async (): Promise<string> => {
    const { all, fresh } = merged(await readIfPresent(path), shape, recordings, path);
    await file.write([formatBaseline({ shape, entries: all })]);
    const recorded = recordings.map((recording, i) => ({ ...recording, entry: fresh[i] }));
    warnOfGaps(recorded, tasks, path);
    return inWords(recorded, path, all);
  };
  const lacksSimd = whySimdIsLeftOut(methods, options);
  if (lacksSimd) warn(`the SIMD back end is not recorded: ${lacksSimd}`);
  return file.isReplaced ? whileLocked(String(file.target), write) : write();
}
