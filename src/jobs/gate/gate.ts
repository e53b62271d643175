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
import type { Engine } from "./engine.js";
import { compareWithLimit } from "./limit.js";
import { type LimitCheck, withLeastLimit } from "./limit-check.js";
import { planOf } from "./plan.js";
import { compareReference, compareShapes } from "./reference.js";
import type { GateOptions } from "./subjects.js";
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

async function referenceSuites({ backend: chosen }: GateOptions): Promise<Suite[]> {
  const [values, slopes, shapes] = await Promise.all(
    ["faddeeva", "derivatives", "shapes"].map((name) => readText(packagePath(`src/jobs/gate/data/${name}.txt`))),
  );
  const suites: Suite[] = [];
  for (const backend of chosen ? [chosen] : backendsOf(reference)) {
    suites.push(
      await timed(() => [
        ...compareReference({ values, slopes }, backend),
        ...(backend === "js" ? compareShapes(shapes) : []),
      ]),
    );
  }
  return suites;
}

async function checkLimit(routine: Routine, engine: Engine, { maxError, refine }: GateOptions): Promise<LimitCheck[]> {
  if (maxError === undefined) return [];
  const { grid, axes } = await engine.area(routine);
  const domain = refine && axes ? domainOf(axes) : undefined;
  const check = await compareWithLimit(routine, grid, maxError, domain, startProgress("checking", grid.points));
  if (!routine.method && check.status === "pass" && axes?.x.label === ERROR_GRID.x)
    await warnOfMirror(routine, axes, maxError);
  return [check];
}

/** A routine against its stored errors. */
export async function checkStored(routine: Routine, engine: Engine, slack: number = 0): Promise<LimitCheck[]> {
  const { quantity } = routine.comparison;
  const checks = (await engine.compare(routine, slack)).map((check) => ({ ...check, quantity }));
  return routine.method ? checks : checks.map(withLeastLimit);
}

export async function runGate(options: GateOptions): Promise<GateRun> {
  const plan = await planOf(options);
  const suites = plan.hasReference ? await referenceSuites(options) : [];
  for (const { routine, engine } of plan.subjects) {
    const { quantity } = routine.comparison;
    suites.push(
      await timed(async () => [
        ...(await checkStored(routine, engine, options.slack)),
        ...(await checkLimit(routine, engine, options)).map((check) => ({ ...check, quantity })),
      ]),
    );
  }
  return { suites, coverage: await coverageOf(plan, options, suites), slack: options.slack ?? 0, notRun: plan.notRun };
}
