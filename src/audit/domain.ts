import { axisText } from "../accuracy/box.js";
import type { Range } from "../accuracy/lattice.js";
import { DENSE_POINTS } from "../accuracy/refine.js";
import { whereItRuns } from "../accuracy/runnable.js";
import type { Domain } from "../accuracy/search.js";
import { domainOf, rangeAround, search } from "../accuracy/search.js";
import { chosenAxes, domainInWords, type GridOptions, ownGrid } from "../routine/axes.js";
import { describeYardstick, type Routine, RoutineError, TimeoutError } from "../routine/routine.js";
import { PAPER_CRITERION } from "../support/constants.js";
import { InputError } from "../support/input-error.js";
import { plain } from "../support/numerals.js";
import { extent } from "../support/spacing.js";
import type { Audit } from "./audit.js";
import { audit } from "./audit.js";
import { limitText } from "./words.js";

export interface AuditOptions extends GridOptions {
  tolerance?: number;
  scale?: Range;
}

export const AUDIT_DOMAIN = {
  x: "log:-1e5:-25:100,lin:-25:25:1001,log:25:1e5:100",
  y: "1e-8:1e4",
  xCount: 501,
  yCount: 49,
};
const SCALES: Range = [1e-12, 1e12];
/** The audit keeps every point that it asks for, and adds up to DENSE_POINTS to each row. */
const MOST_SWEEP_POINTS = 1e7;

/** Adds a smaller domain to the message of a crash, once the routine has come through the whole search of it. */
async function withDomainThatRuns(
  crash: RoutineError,
  routine: Routine,
  options: GridOptions,
  domain: Domain,
): Promise<RoutineError> {
  const whole = {
    x: extent(domain.xs),
    y: extent(domain.ys),
    ys: domain.yRanges.length > 0 ? undefined : [...domain.ys],
  };
  const found = await whereItRuns(routine, whole, crash, async ({ x, y, ys }) => {
    const changed = {
      ...(String(x) !== String(whole.x) && { x: axisText(x) }),
      ...(String(y) !== String(whole.y) && { y: axisText(y, ys) }),
    };
    await search(routine, domainOf(await chosenAxes({ ...options, ...changed }, AUDIT_DOMAIN, [routine])));
    return changed;
  });
  if (!found) return crash;
  const flags = found.result;
  const words = Object.entries(flags).map(([axis, text]) => `--${axis}${text.startsWith("-") ? "=" : " "}${text}`);
  return new RoutineError(`${crash.message}; it runs with ${words.join(" ")}`, crash.excerpt);
}

/** Audits a routine on the domain that the flags give. */
export async function runAudit(routine: Routine, options: AuditOptions): Promise<Audit> {
  const { tolerance = PAPER_CRITERION, scale } = options;
  if (scale && !routine.scales)
    throw new InputError("--scale: K(x, y) has no units to change; it goes with a profile of an offset and two widths");
  const tabulated = ownGrid(options, [routine]);
  const axes = await chosenAxes(options, AUDIT_DOMAIN, [routine]);
  const domain = { ...domainOf(axes), isXNarrowed: options.x !== undefined, isYNarrowed: options.y !== undefined };
  if ((domain.xs.length + DENSE_POINTS) * domain.ys.length > MOST_SWEEP_POINTS) {
    throw new InputError("--x and --y make more than the 1e7 points that an audit takes; give ranges such as 0:25");
  }
  const found = await audit(routine, { ...domain, tolerance, scales: scale ?? SCALES }).catch(
    async (error: unknown) => {
      throw error instanceof RoutineError && !(error instanceof TimeoutError)
        ? await withDomainThatRuns(error, routine, options, domain)
        : error;
    },
  );
  const { findings, standing } = found;
  if (findings[0].status === "skip" && findings.every(({ status }) => status !== "fail")) {
    throw new InputError(
      "the right value underflows on the whole domain, which leaves nothing to judge; choose other --x or --y",
    );
  }
  const where = tabulated ? `on ${tabulated.label}` : `for ${domainInWords(axes)}`;
  const [best] = standing.regions;
  if (best)
    Object.assign(findings[0], {
      good_x: axisText(best.x),
      good_y: axisText(best.y, best.ys),
      good_tolerance: best.tolerance,
    });
  else if (findings[0].status === "pass" && !tabulated) {
    const ys = [
      ...domain.yRanges.map((range) => axisText(range)),
      ...Array.from(
        domain.ys.filter((y) => !rangeAround(domain, y)),
        limitText,
      ),
    ];
    Object.assign(findings[0], {
      good_x: axisText(extent(domain.xs)),
      good_y: ys.join(","),
      good_tolerance: tolerance,
    });
  }
  return {
    ...found,
    scope: `a tolerance of ${plain(tolerance)}${describeYardstick(routine.yardstick)}, ${where}`,
  };
}
