import type { Box } from "../../measure/box.js";
import { NOISE_MARGIN } from "./noise.js";

/** One check. `was` is the recorded figure, or null where a fixed limit applies. */
export interface LimitCheck {
  method: string;
  backend: string;
  y: number;
  region: string;
  x: number | null;
  measure: string;
  was: number | null;
  now: number;
  limit: number;
  status: "pass" | "fail";
  /** The points behind the figure, and how many more had no relative error to give. */
  points: number;
  passed_over: number;
  /** Why an error is infinite. */
  remark?: string;
  /** The cell, where it is one of the plane's. */
  box?: Box;
  /** Whether the figure is a count of values; or whether `was` is only a bound on the recorded one. */
  isCount?: boolean;
  isBound?: boolean;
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

/** How far a failure is over its limit. No slack allows one more lost value. */
export function excessOf({ now, limit, isCount }: LimitCheck): number {
  return isCount ? Infinity : now - limit;
}

/** The worst first. A cell's largest error says more than a probe that fails by about as much. */
export function failuresIn(checks: LimitCheck[]): LimitCheck[] {
  const rank = (check: LimitCheck): number => excessOf(check) / (check.isBound ? 2 : 1);
  return checks.filter(({ status }) => status === "fail").sort((a, b) => rank(b) - rank(a) || 0);
}
