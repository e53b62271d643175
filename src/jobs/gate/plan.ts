// What `check` is to compare with what.

import { readText } from "../../io/input/text-file.js";
import { shapeText } from "../../numerics/faddeeva/shape.js";
import type { Method } from "../../numerics/methods/method.js";
import { reference } from "../../numerics/methods/reference.js";
import { givenPoints } from "../../routines/axes.js";
import { comparisonOf, namedMethods } from "../../routines/choice.js";
import { type Routine, titleOf } from "../../routines/routine.js";
import { InputError, quote } from "../../support/input-error.js";
import { listed } from "../../support/numerals.js";
import { packagePath } from "../../support/package-files.js";
import { type Entry, entryTitle } from "./baseline/entry.js";
import { parseBaseline } from "./baseline/format.js";
import { entriesToCheck } from "./baseline/match.js";
import type { Engine } from "./engine.js";
import { engineFromFlags, storedEngine } from "./engines.js";
import {
  asEntry,
  entriesAskedFor,
  type GateOptions,
  gatedRoutines,
  isHeldToMpmath,
  methodAsEntry,
  notBuiltIn,
  onChosenBackends,
  paperMethods,
  storedMethod,
  whySimdIsLeftOut,
  withStoredComparison,
} from "./subjects.js";

export interface Plan {
  /** The user's routines, and each method on every back end, once for each of their entries. */
  subjects: { routine: Routine; engine: Engine }[];
  hasReference: boolean;
  /** The baseline's entries, and any back end, that are left out. */
  notRun: string[];
  notes: string[];
}

const SHIPPED_BASELINE = "src/jobs/gate/data/baseline.json";

function simdNotRun(methods: Method[], options: GateOptions): string[] {
  const why = whySimdIsLeftOut(methods, options);
  return why ? [`the SIMD back end (${why})`] : [];
}

async function planFromFlags(options: GateOptions, defaults: Method[]): Promise<Plan> {
  const own = await gatedRoutines(options);
  const comparison = own[0]?.comparison ?? comparisonOf(options);
  const unnamed = own.length > 0 ? [] : defaults;
  const named = options.method === undefined ? unnamed : namedMethods(options.method, options.quantity);
  const methods = named.filter((method) => !isHeldToMpmath(method, comparison));
  const routines = [...own, ...onChosenBackends(methods, comparison, options)];
  const engine = engineFromFlags({ ...options, points: await givenPoints(options, routines) });
  return {
    subjects: routines.map((routine) => ({ routine, engine })),
    hasReference: methods.length < named.length,
    notRun: simdNotRun(named, options),
    notes: [],
  };
}

function holdsNothing(path: string, name: string, flag: string, entries: Entry[]): InputError {
  const names = listed([...new Set(entries.map((entry) => entry.name))]);
  return new InputError(
    `${path} holds nothing for ${quote(name)}, only ${names}; choose among them with ${flag}, or record it with --update`,
  );
}

/** Without `--method`: every method for the shipped baseline, and for any other those that it holds. */
function methodsToCheck(options: GateOptions, entries: Entry[], hasUserRoutine: boolean): Method[] {
  if (options.method !== undefined) return namedMethods(options.method, options.quantity);
  if (options.baseline === undefined) return namedMethods("all");
  const foreign = entries.find(({ name }) => !storedMethod(name));
  if (foreign && !hasUserRoutine) throw notBuiltIn(foreign.name, options.baseline);
  return [...new Set(entries.flatMap(({ name }) => storedMethod(name) ?? []))];
}

async function planFromBaseline(flags: GateOptions): Promise<Plan> {
  const path = flags.baseline ?? packagePath(SHIPPED_BASELINE);
  const baseline = parseBaseline(await readText(path), path);
  const options = withStoredComparison(flags, baseline);
  const entries = entriesAskedFor(baseline.entries, options);
  if (entries.length === 0 || shapeText(options.shape) !== shapeText(baseline.shape))
    throw new InputError(
      `${path} was recorded for another --quantity, --measure or --shape; leave them out, or use --max-error or --update`,
    );
  const own = await gatedRoutines(options);
  if (flags.baseline === undefined && own.length > 0 && flags.method === undefined)
    throw new InputError("your routine needs something to meet; add --max-error or --baseline");
  const pairs: { routine: Routine; entry: Entry }[] = [];
  const notes: string[] = [];
  for (const routine of own) {
    const fitting = entriesAskedFor(entries, { quantity: options.quantity ?? routine.identity?.quantity });
    const found = entriesToCheck(routine, fitting, path);
    if (found.own.length === 0) throw holdsNothing(path, routine.name, "--name", baseline.entries);
    if (found.hasChanged)
      notes.push(
        `${titleOf(routine)} was held to the entry ${found.own[0].name}, which was recorded with another call, path or flags.`,
      );
    for (const entry of found.own) pairs.push({ routine: await asEntry(routine, entry), entry });
  }
  const named = methodsToCheck(options, entries, own.length > 0);
  const methods = named.filter((method) => !isHeldToMpmath(method, comparisonOf(options)));
  for (const method of methods) {
    const held = entries.filter(({ name }) => name === method.name);
    if (held.length === 0) throw holdsNothing(path, method.name, "--method", baseline.entries);
    pairs.push(
      ...held.flatMap((entry) => methodAsEntry(method, entry, options).map((routine) => ({ routine, entry }))),
    );
  }
  if (pairs.length === 0 && flags.baseline !== undefined) throw holdsNothing(path, reference.name, "--method", entries);
  const points = await givenPoints(
    options,
    pairs.map(({ routine }) => routine),
  );
  const left =
    flags.baseline === undefined ? [] : baseline.entries.filter((entry) => !pairs.some((pair) => pair.entry === entry));
  return {
    subjects: pairs.map(({ routine, entry }) => ({
      routine,
      engine: storedEngine(entry.errors, path, { ...options, points }),
    })),
    hasReference: methods.length < named.length,
    notRun: [...left.map((entry) => entryTitle(entry, baseline.entries)), ...simdNotRun(named, options)],
    notes,
  };
}

export async function planOf(options: GateOptions): Promise<Plan> {
  if (options.maxError !== undefined && options.baseline === undefined)
    return planFromFlags(options, paperMethods(options));
  const gridFlag = (["x", "y"] as const).find((flag) => options[flag] !== undefined);
  if (gridFlag)
    throw new InputError(`--${gridFlag}: a baseline brings its own grid; use it with --update or --max-error`);
  if (options.baseline !== undefined || !shapeText(options.shape)) return planFromBaseline(options);
  const plan = await planFromFlags(options, [reference]);
  if (plan.subjects.length > 0)
    throw new InputError("--shape: the shipped baseline is of Voigt lines; add --max-error or --baseline");
  return plan;
}
