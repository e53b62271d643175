import { relativeErrors, sample } from "../../measure/sample.js";
import { ErrorStatistics, type Sample } from "../../measure/statistics.js";
import { findMethod } from "../../numerics/methods/registry.js";
import { builtIn } from "../../routines/routine.js";
import { linear, logarithmic } from "../../support/spacing.js";

export type Verdict = "holds" | "holds for one reading" | "holds in part" | "does not hold" | "not tested";

export interface Claim {
  id: string;
  statement: string;
  claimed: string;
  measured: string;
  /** The domain, the measure, and what would count as holding. */
  basis: string;
  verdict: Verdict;
  /** Whether the verdict rests on times, and so on the machine. */
  isTimed?: boolean;
}

export const XS: Float64Array = linear(0, 25, 2501);
export const YS: Float64Array = logarithmic(1e-4, 100, 121);
export const STANDARD_DOMAIN = "x = 0, 0.01, …, 25 and 121 log-spaced y from 1e-4 to 100";

export const MATVEEV_READINGS: string[] = ["matveev", "matveev-unscaled", "matveev-printed"];

export function weightOf(method: string, y: number): number {
  return findMethod(method).lorentzWeight?.(y) ?? NaN;
}

export function holdsIf(condition: boolean): Verdict {
  return condition ? "holds" : "does not hold";
}

/** One flag for each reading of a formula or a measure. */
export function byReading(...holds: boolean[]): Verdict {
  return holds.every(Boolean) || !holds.some(Boolean) ? holdsIf(holds[0]) : "holds for one reading";
}

/** One flag for each part of a statement. */
export function byPart(...holds: boolean[]): Verdict {
  return holds.every(Boolean) || !holds.some(Boolean) ? holdsIf(holds[0]) : "holds in part";
}

/** For a figure that is quoted as approximate. */
export function isAbout(value: number, claimed: number, factor: number = 1.2): boolean {
  return value <= claimed * factor && value >= claimed / factor;
}

export function rowsFor(method: string, x: Float64Array = XS, ys: Iterable<number> = YS): Promise<Sample[]> {
  return sample(
    builtIn(findMethod(method)),
    Array.from(ys, (y) => ({ x, y })),
  );
}

export function statisticsOf(rows: Sample[]): ErrorStatistics {
  const total = new ErrorStatistics();
  for (const row of rows) {
    const tally = new ErrorStatistics();
    tally.add(row);
    total.merge(tally);
  }
  return total;
}

export async function errorsOf(method: string, x?: Float64Array, ys?: Iterable<number>): Promise<ErrorStatistics> {
  return statisticsOf(await rowsFor(method, x, ys));
}

export async function errorAt(method: string, x: number, y: number): Promise<number> {
  return (await errorsOf(method, Float64Array.of(x), [y])).largest;
}

export function errorField(rows: Sample[]): Float64Array[] {
  return rows.map(relativeErrors);
}

export function shareBelow(field: Float64Array[], limit: number): number {
  return field.reduce((sum, row) => sum + row.filter((error) => error < limit).length / row.length, 0) / field.length;
}

/** Runs the same measurement for several methods. */
export function forEach<T>(methods: string[], measure: (method: string) => Promise<T>): Promise<T[]> {
  return Promise.all(methods.map((method) => measure(method)));
}

export function paired(names: string[], figures: string[]): string {
  return names.map((name, i) => `${name} ${figures[i]}`).join(", ");
}
