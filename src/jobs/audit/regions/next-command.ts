// The one command to run next: an audit of the user's unchanged source that passes. It is run before it is offered.

import { isDeepStrictEqual } from "node:util";
import { axisText } from "../../../measure/box.js";
import type { Range } from "../../../measure/lattice.js";
import type { GridOptions } from "../../../routines/axes.js";
import type { Routine } from "../../../routines/routine.js";
import { InputError } from "../../../support/input-error.js";
import { roundedToward } from "../../../support/numerals.js";
import type { FixFlags } from "../global-faults/detector.js";
import { type Measurement, measure } from "../measure/measure.js";
import { type Check, dependsOnBatch, failedChecks, isOutOfTime } from "../measure/outcome.js";
import { type AuditOptions, settingsFor } from "../settings.js";
import { flagsFor, type Region } from "./region.js";

/** What to change in the user's command. */
export interface CommandChange extends GridOptions, FixFlags {
  tolerance?: number;
  scale?: Range;
  call?: string;
  compilerFlag?: string;
}

export interface NextCommand {
  change: CommandChange;
  /** The whole command line, without the program. */
  args: string[];
}

/** Loads the routine anew, as the changed command line would. Undefined if the change cannot be written as one. */
export type CommandLoader = (
  change: CommandChange,
) => Promise<{ args: string[]; routine: Routine; options: AuditOptions } | undefined>;

/** A routine that the user can run, what its audit found, and what the command needs for it. */
export interface Start {
  measurement: Measurement;
  regions: Region[];
  change: CommandChange;
}

/** Each is a whole measurement. */
const MOST_RUNS = 4;
/** Two values that are each within a tolerance can differ by twice that, and so fail these checks. */
const OF_TWO_VALUES: Check[] = ["symmetry", "continuity", "normalization"];
/** The usual width of a profile lies within these. */
const AROUND_USUAL: Range = [0.1, 10];

/** The powers of ten between which `scale` saw no change, if the usual width lies there. */
function passingWidths({ outcomes }: Measurement): Range | undefined {
  const evidence = outcomes.find(({ scale }) => scale?.status === "fail")?.scale?.evidence;
  if (evidence?.kind !== "scale change") return undefined;
  const [tried, failing] = [evidence.tried, evidence.failingWidths];
  const below = failing.findLast((width) => width < 1);
  const above = failing.find((width) => width >= 1);
  const least = below ? 10 ** Math.ceil(Math.log10(below) + 0.5) : tried[0];
  const greatest = above ? 10 ** Math.floor(Math.log10(above) - 0.5) : tried[1];
  return least <= AROUND_USUAL[0] && greatest >= AROUND_USUAL[1]
    ? [Number(least.toPrecision(1)), Number(greatest.toPrecision(1))]
    : undefined;
}

/** An axis that is given is not followed out to its edges, and `scale` can be kept to the widths that pass. */
function avoidingEdges(change: CommandChange, measurement: Measurement): CommandChange {
  const [{ options, box }] = measurement.surveys;
  const failsEdges = failedChecks(measurement.outcomes).includes("edges");
  const axes = { ...(!options.x && { x: axisText(box.x) }), ...(!options.y && { y: axisText(box.y) }) };
  const scale = passingWidths(measurement);
  return { ...(failsEdges && axes), ...change, ...(scale && { scale }) };
}

/** A change with which an audit that passed `accuracy` may pass the other checks too. */
function relaxed(change: CommandChange, measurement: Measurement): CommandChange | undefined {
  const failed = failedChecks(measurement.outcomes);
  const needsTolerance = failed.some((check) => OF_TWO_VALUES.includes(check));
  const isCurable = (check: Check): boolean =>
    OF_TWO_VALUES.includes(check) ||
    check === "edges" ||
    (check === "scale" && passingWidths(measurement) !== undefined);
  const next = avoidingEdges(change, measurement);
  if (needsTolerance) next.tolerance = roundedToward(2 * measurement.surveys[0].tolerance, Infinity, 2);
  return failed.every(isCurable) && !isDeepStrictEqual(next, change) ? next : undefined;
}

/** Old Fortran expects local variables to keep their values, and without that a value depends on earlier calls. */
function withStaticLocals({ measurement: { surveys, outcomes }, change }: Start): CommandChange[] {
  const { origin } = surveys[0].whole;
  const flag = origin.kind === "call" ? origin.language.staticFlag : undefined;
  const isErratic =
    outcomes.some(({ batch }) => dependsOnBatch(batch)) ||
    surveys.some(({ record }) => record.nonFinite === record.count);
  return flag && isErratic && origin.kind === "call" && !origin.flags.includes(flag)
    ? [{ ...change, compilerFlag: flag }]
    : [];
}

/** The most promising first. */
function changesFrom(start: Start): CommandChange[] {
  const { measurement, regions, change } = start;
  const [survey] = measurement.surveys;
  if (failedChecks(measurement.outcomes).length === 0) return Object.keys(change).length > 0 ? [change] : [];
  const inRegions = regions.map((region) => ({
    ...change,
    ...flagsFor(survey, region),
    ...(region.tolerance !== survey.tolerance && { tolerance: region.tolerance }),
  }));
  const narrower =
    regions.length > 0
      ? inRegions.map((each) => avoidingEdges(each, measurement))
      : [relaxed(change, measurement) ?? []].flat();
  return [...withStaticLocals(start), ...narrower];
}

function passes({ outcomes }: Measurement): boolean {
  const all = outcomes.flatMap((ofPart) => Object.values(ofPart));
  return (
    outcomes.some(({ accuracy }) => accuracy?.status === "pass") &&
    !all.some((outcome) => outcome.status === "fail" || isOutOfTime(outcome))
  );
}

/** Undefined if the command cannot be written, or ends in an error. */
async function run(
  load: CommandLoader,
  change: CommandChange,
  start: Start,
): Promise<{ args: string[]; measurement: Measurement } | undefined> {
  try {
    const loaded = await load(change);
    if (!loaded) return undefined;
    const { args, routine, options } = loaded;
    // Built with another flag, it is another routine, and its values do not belong in this one's record.
    const wider = change.compilerFlag ? undefined : start.measurement.surveys;
    const measurement = await measure(routine, await settingsFor(routine, options), wider);
    routine.calling?.stop();
    return { args, measurement };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export async function findNextCommand(start: Start, load: CommandLoader): Promise<NextCommand | undefined> {
  const waiting = changesFrom(start).map((change) => ({ change, mayRelax: true }));
  for (let runs = 0; runs < MOST_RUNS && waiting.length > 0; runs++) {
    const [{ change, mayRelax }] = waiting.splice(0, 1);
    const result = await run(load, change, start);
    if (result && passes(result.measurement)) return { change, args: result.args };
    const retry = result && mayRelax && relaxed(change, result.measurement);
    if (retry) waiting.unshift({ change: retry, mayRelax: false });
  }
  return undefined;
}
