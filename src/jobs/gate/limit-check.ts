import type { Box } from "../../measure/box.js";
import type { Quantity } from "../../numerics/methods/quantity.js";
import { NOISE_MARGIN } from "./noise.js";

/** One check. `was` is the recorded figure, or null where a fixed limit applies. */
export interface LimitCheck {
  method: string;
  backend: string;
  y: number;
  region: string;
  x: number | null;
  measure: string;
  /** A count of values; the largest or the mean error of many points; or one point's error, whose `was` is only a bound. */
  kind: "count" | "max" | "mean" | "point";
  quantity?: Quantity;
  was: number | null;
  now: number;
  limit: number;
  status: "pass" | "fail";
  /** The points behind the figure, and how many more had no relative error to give. */
  points: number;
  passed_over: number;
  /** The point in the routine's own terms, where x and y would not tell them. */
  input?: string;
  /** Why an error is infinite, or what else it takes to repeat it. */
  remark?: string;
  /** The cell, where it is one of the plane's. */
  box?: Box;
}

/** Rounding that may differ between platforms: a few ulps of the value, and the stored digits of the error. */
const RELATIVE_SLACK = 1e-6;
const ABSOLUTE_SLACK = 1e-14;

/** The most that an error may become. */
export function limitFor(was: number, noise: number = 0): number {
  return was * (1 + RELATIVE_SLACK) + ABSOLUTE_SLACK + NOISE_MARGIN * noise;
}

export function judged(check: Omit<LimitCheck, "status">): LimitCheck {
  return { ...check, status: check.now <= check.limit ? "pass" : "fail" };
}

/** SciPy's wofz, the usual choice, is this far off in places. A user's routine that changes to it has not got worse. */
const ALWAYS_ALLOWED = { real: 1e-13, other: 5e-13 };

export function withLeastLimit(check: LimitCheck): LimitCheck {
  const least = check.quantity === "real" ? ALWAYS_ALLOWED.real : ALWAYS_ALLOWED.other;
  return check.kind === "count" ? check : judged({ ...check, limit: Math.max(check.limit, least) });
}

/** How far a failure is over its limit. No slack allows one more non-finite value. */
export function excessOf({ now, limit, kind }: LimitCheck): number {
  return kind === "count" ? Infinity : now - limit;
}

/** The worst first. A cell's largest error says more than a probe that fails by about as much. */
export function failuresIn(checks: LimitCheck[]): LimitCheck[] {
  const rank = (check: LimitCheck): number => excessOf(check) / (check.kind === "point" ? 2 : 1);
  return checks.filter(({ status }) => status === "fail").sort((a, b) => rank(b) - rank(a) || 0);
}
