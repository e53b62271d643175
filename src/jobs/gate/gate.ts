import { readText } from "../../io/input/text-file.js";
import { domainOf } from "../../measure/search.js";
import { ERROR_GRID } from "../../numerics/methods/paper.js";
import { reference } from "../../numerics/methods/reference.js";
import { backendsOf } from "../../numerics/methods/registry.js";
import type { Axes } from "../../routines/axes.js";
import { productGrid } from "../../routines/grid.js";
import { type Routine, titleOf } from "../../routines/routine.js";
import { messageOf } from "../../support/input-error.js";
import { packagePath } from "../../support/package-files.js";
import { startProgress, warn } from "../../support/progress.js";
import { coverageOf } from "./coverage.js";
import { compareWithBaseline, compareWithLimit } from "./grid/compare.js";
import type { LimitCheck } from "./limit-check.js";
import { planOf } from "./plan.js";
import { compareWithSheets } from "./plane/sheets.js";
import { compareReference, compareShapes } from "./reference.js";
import { type GateOptions, namesIn } from "./subjects.js";
import { describeCheck, type GateRun, type Suite } from "./tables.js";

/** The default grid has no negative x, and released pipelines depend on that; so a fault there is only a warning. */
async function warnOfMirror(routine: Routine, { x, y }: Axes, limit: number): Promise<void> {
  const mirrored = productGrid(x.values.map((at) => 0 - at).reverse(), y.values);
  const fault = await compareWithLimit(routine, mirrored, limit).then(
    (check) => (check.status === "fail" ? describeCheck(check) : undefined),
    messageOf,
  );
  if (fault)
    warn(`${titleOf(routine)} fails at −x, which this grid leaves out: ${fault}. \`pvoigt audit\` covers both signs`);
}

async function timed(compare: () => Promise<LimitCheck[]> | LimitCheck[]): Promise<Suite> {
  const started = performance.now();
  return { checks: await compare(), seconds: (performance.now() - started) / 1000 };
}

export async function runGate(options: GateOptions): Promise<GateRun> {
  const { maxError, refine, slack } = options;
  const plan = await planOf(options);
  const { routines, grid, axes, stored } = plan;
  const suites: Suite[] = [];
  if (plan.hasReference) {
    const [values, slopes, shapes] = await Promise.all(
      ["faddeeva", "derivatives", "shapes"].map((name) => readText(packagePath(`src/jobs/gate/data/${name}.txt`))),
    );
    for (const backend of options.backend ? [options.backend] : backendsOf(reference)) {
      suites.push(
        await timed(() => [
          ...compareReference({ values, slopes }, backend),
          ...(backend === "js" ? compareShapes(shapes) : []),
        ]),
      );
    }
  }
  const domain = refine && axes ? domainOf(axes) : undefined;
  const progress = startProgress("checking", grid.points * routines.length);
  for (const routine of routines) {
    suites.push(
      await timed(async () => [
        ...(stored?.sheets ? await compareWithSheets(routine, stored.sheets, stored.path, slack) : []),
        ...(stored && !stored.sheets ? await compareWithBaseline(routine, grid, stored, slack, progress) : []),
        ...(maxError === undefined
          ? []
          : [await compareWithLimit(routine, grid, maxError, domain, stored ? undefined : progress)]),
      ]),
    );
    const isDefaultGrid = axes?.x.label === ERROR_GRID.x;
    const hasPassed = suites.at(-1)?.checks.at(-1)?.status === "pass";
    if (!routine.method && maxError !== undefined && isDefaultGrid && hasPassed)
      await warnOfMirror(routine, axes, maxError);
  }
  const notRun =
    stored && options.baseline !== undefined
      ? namesIn(stored).filter((name) => !routines.some((routine) => routine.name === name))
      : [];
  if (plan.lacksSimd) notRun.push(`the SIMD back end (${plan.lacksSimd})`);
  return { suites, coverage: coverageOf(plan, options, suites), slack: slack ?? 0, notRun };
}
