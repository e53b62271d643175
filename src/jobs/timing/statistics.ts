import { interpolated } from "../../support/spacing.js";

/** Times of one pass over the points, in µs. */
export interface Timing {
  median_us: number;
  mean_us: number;
  sd_us: number;
  /** Half the distance between the quartiles: the spread that goes with the median. */
  spread_us: number;
  samples: number;
}

/** Above this share of the median, the spread could change a ranking. */
const NOISY_SPREAD = 0.1;

export function quantile(values: readonly number[], share: number): number {
  return interpolated(Float64Array.from(values).sort(), share * (values.length - 1));
}

export function median(values: readonly number[]): number {
  return quantile(values, 0.5);
}

export function summarize(microseconds: readonly number[]): Timing {
  const sorted = Float64Array.from(microseconds).sort();
  const samples = sorted.length;
  const at = (share: number): number => interpolated(sorted, share * (samples - 1));
  const mean = sorted.reduce((sum, time) => sum + time, 0) / samples;
  const squares = sorted.reduce((sum, time) => sum + (time - mean) ** 2, 0);
  return {
    median_us: at(0.5),
    mean_us: mean,
    sd_us: Math.sqrt(squares / Math.max(1, samples - 1)),
    spread_us: (at(0.75) - at(0.25)) / 2,
    samples,
  };
}

/** A wide spread means changing speed; a mean far above the median means that other work took turns. */
export function isNoisy({ median_us, mean_us, spread_us }: Timing): boolean {
  return spread_us > NOISY_SPREAD * median_us || mean_us > 1.3 * median_us;
}

/** Medians closer than this factor can change places from run to run. */
export const TIE_RATIO = 1.05;

/** Whether two times lie within the noise of each other. */
export function isTie(first: Timing, second: Timing): boolean {
  const gap = Math.abs(first.median_us - second.median_us);
  return (
    gap <= Math.max(first.spread_us + second.spread_us, (TIE_RATIO - 1) * Math.min(first.median_us, second.median_us))
  );
}
