// The gate for speed. A ratio is taken between short samples that follow each other, so that a drift of the machine
// falls on both. A process keeps the luck of its memory and its core, so the samples come in rounds, each with new
// processes.

import { median, quantile, summarize, type Timing } from "./statistics.js";
import type { Timer } from "./stopwatch.js";

/** A routine's time as a multiple of the first one's, with the range that the noise leaves. */
export interface Ratio {
  ratio: number;
  least: number;
  most: number;
}

const SAMPLES_A_ROUND = 6;
const ROUNDS = { fewest: 5, most: 30 };
/** A verdict is sought after every round, so chance gets many tries. The trial `race-rates` measures what that costs. */
const STANDARD_ERRORS = 4;
/** Rounds that happen to agree do not make a clock better than this. */
const LEAST_SCATTER = 0.01;
/** Other work only lengthens a pass, so a low quantile stands for the routine's own time. */
const UNDISTURBED = 0.1;

function ratioOf(logarithms: number[]): Ratio {
  const middle = median(logarithms);
  const scatter = Math.max(LEAST_SCATTER, 1.48 * median(logarithms.map((value) => Math.abs(value - middle))));
  const margin = (STANDARD_ERRORS * 1.25 * scatter) / Math.sqrt(logarithms.length);
  return { ratio: Math.exp(middle), least: Math.exp(middle - margin), most: Math.exp(middle + margin) };
}

/** Runs rounds until every ratio is clear of the limit, on either side. */
export async function race(timers: Timer[], milliseconds: number, limit: number): Promise<(Timing & Ratio)[]> {
  const passes: number[][][] = timers.map(() => []);
  const rounds: number[][] = timers.map(() => []);
  const isOpen = ({ least, most }: Ratio): boolean => least <= limit && most > limit;
  const hasVerdict = (): boolean => rounds[0].length >= ROUNDS.fewest && !rounds.slice(1).map(ratioOf).some(isOpen);
  while (rounds[0].length < ROUNDS.most && !hasVerdict()) {
    const samples: number[][] = timers.map(() => []);
    try {
      for (let sample = 0; sample < SAMPLES_A_ROUND; sample++) {
        const order = [...timers.keys()];
        for (const i of sample % 2 ? order.reverse() : order) {
          const times = await timers[i].time(milliseconds / ROUNDS.fewest / SAMPLES_A_ROUND);
          passes[i].push(times);
          samples[i].push(quantile(times, UNDISTURBED));
        }
      }
    } finally {
      for (const timer of timers) timer.close?.();
    }
    for (const [i, own] of samples.entries())
      rounds[i].push(median(own.map((time, k) => Math.log(time / samples[0][k]))));
  }
  return timers.map((_timer, i) => ({ ...summarize(passes[i].flat()), ...ratioOf(rounds[i]) }));
}
