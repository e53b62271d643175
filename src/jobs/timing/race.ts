// The gate for speed. A ratio is taken between short neighbouring turns, of which other work can only lengthen a part.
// A process keeps the luck of its memory and its core, so the turns come in heats, each with new processes.

import { median, quantile, summarize, type Timing } from "./statistics.js";
import type { Timer } from "./stopwatch.js";

/** A routine's time as a multiple of the first one's, with the range that the noise leaves. */
export interface Ratio {
  ratio: number;
  least: number;
  most: number;
}

const TURNS_A_HEAT = 6;
const HEATS = { fewest: 5, most: 30 };
/** Standard errors. A verdict is sought after every heat, so it takes many. */
const SURE = 4;
/** Heats that happen to agree do not make a clock better than this. */
const LEAST_SCATTER = 0.01;
const UNDISTURBED = 0.1;

function ratioOf(logarithms: number[]): Ratio {
  const middle = median(logarithms);
  const scatter = Math.max(LEAST_SCATTER, 1.48 * median(logarithms.map((value) => Math.abs(value - middle))));
  const play = (SURE * 1.25 * scatter) / Math.sqrt(logarithms.length);
  return { ratio: Math.exp(middle), least: Math.exp(middle - play), most: Math.exp(middle + play) };
}

/** Runs heats until every ratio is clear of the limit, on either side. */
export async function race(timers: Timer[], milliseconds: number, limit: number): Promise<(Timing & Ratio)[]> {
  const samples: number[][][] = timers.map(() => []);
  const heats: number[][] = timers.map(() => []);
  const isOpen = ({ least, most }: Ratio): boolean => least <= limit && most > limit;
  const hasVerdict = (): boolean => heats[0].length >= HEATS.fewest && !heats.slice(1).map(ratioOf).some(isOpen);
  while (heats[0].length < HEATS.most && !hasVerdict()) {
    const turns: number[][] = timers.map(() => []);
    try {
      for (let turn = 0; turn < TURNS_A_HEAT; turn++) {
        const order = [...timers.keys()];
        for (const i of turn % 2 ? order.reverse() : order) {
          const times = await timers[i].time(milliseconds / HEATS.fewest / TURNS_A_HEAT);
          samples[i].push(times);
          turns[i].push(quantile(times, UNDISTURBED));
        }
      }
    } finally {
      for (const timer of timers) timer.close?.();
    }
    for (const [i, own] of turns.entries()) heats[i].push(median(own.map((time, k) => Math.log(time / turns[0][k]))));
  }
  return timers.map((_timer, i) => ({ ...summarize(samples[i].flat()), ...ratioOf(heats[i]) }));
}
