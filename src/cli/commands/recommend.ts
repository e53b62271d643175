import type { Command } from "commander";
import { ERROR_GRID } from "../../methods/paper.js";
import { type Block, table } from "../../output/document.js";
import { type Assessment, type Recommendation, recommend } from "../../recommend/recommend.js";
import { PAPER_CRITERION } from "../../support/constants.js";
import { counted, measured, place, plain, scientific } from "../../support/numerals.js";
import { startProgress } from "../../support/progress.js";
import { addOutputOptions, type OutputOptions, openDestination } from "../destination.js";
import { addGridOptions, chosenAxes, type GridOptions, gridOf } from "../options/grid.js";
import { addRoutineOptions, chosenRoutines, type RoutineOptions } from "../options/routine.js";
import { addTimeOption, type TimingOptions, warnOfNoise } from "../options/timing.js";
import { addToleranceOption, type ToleranceOptions } from "../options/tolerance.js";

type Options = RoutineOptions & GridOptions & OutputOptions & TimingOptions & ToleranceOptions;

const DEFAULTS = { ...ERROR_GRID, y: "1e-6:100", yCount: 33 };
const MILLISECONDS = 200;
const NEAR_MISSES = 6;

function whyMissed({ errors }: Assessment, tolerance: number): string {
  const where = place(errors.xAtLargest, errors.yAtLargest);
  if (errors.nonFinite > 0) return `NaN or infinite at ${where}`;
  return `${plain(errors.largest / tolerance, 3)} times the tolerance at ${where}`;
}

function* blocks({ qualified, missed }: Recommendation, tolerance: number, gridLabel: string): Generator<Block> {
  const within = `within ${plain(tolerance)} on ${gridLabel}, and between those points`;
  if (qualified.length === 0)
    yield `No method stays ${within}. Raise --tolerance, narrow the domain, or use --method all.`;
  else {
    yield `Use "${qualified[0].method}": it is the fastest method that stays ${within}.`;
    yield table(qualified, [
      ["method", "text", (row) => row.method],
      ["back end", "text", (row) => row.backend],
      ["max error", "number", (row) => scientific(row.max_rel_error)],
      ["ns a point", "number", (row) => measured(row.ns_per_point)],
      ["ratio", "number", (row) => measured(row.ns_per_point / qualified[0].ns_per_point)],
    ]);
  }
  if (missed.length === 0) return;
  const others = missed.length - NEAR_MISSES;
  yield `The nearest misses${others > 0 ? ` (${counted(others, "other method")} did worse)` : ""}:`;
  yield table(missed.slice(0, NEAR_MISSES), [
    ["method", "text", (miss) => miss.routine.name],
    ["max error", "number", (miss) => scientific(miss.errors.largest)],
    ["why it fails", "prose", (miss) => whyMissed(miss, tolerance)],
  ]);
}

async function run(options: Options): Promise<void> {
  const { tolerance = PAPER_CRITERION, time: milliseconds = MILLISECONDS } = options;
  const destination = await openDestination(options);
  const routines = await chosenRoutines(options, "all");
  const axes = await chosenAxes(options, DEFAULTS);
  const progress = startProgress("methods", 2 * routines.length);
  const found = await recommend(routines, { x: axes.x.values, ys: axes.y.values, milliseconds, progress }, tolerance);
  warnOfNoise(found.qualified);
  await destination.send({
    fields: ["method", "backend", "max_rel_error", "ns_per_point"],
    records: [found.qualified],
    blocks: blocks(found, tolerance, gridOf(axes).label),
  });
}

export function define(command: Command): void {
  command.description("find the fastest method that meets a tolerance").action(run);
  addToleranceOption(command);
  addTimeOption(command, MILLISECONDS);
  addGridOptions(command, DEFAULTS);
  addRoutineOptions(command, "comma-separated names (default: all)");
  addOutputOptions(command);
}
