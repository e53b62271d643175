// How often the speed gate fails a routine, on a simulated machine: its speed drifts, other work lengthens two passes
// in five, and each new process is faster or slower by its own luck.

import { race } from "../../jobs/timing/race.js";
import type { Timer } from "../../jobs/timing/stopwatch.js";
import { type Random, seeded } from "./random.js";

const LIMIT = 1.1;
const TRUE_RATIOS = [1, 1.05, 1.1, 1.15, 1.2, 1.3];
/** The standard deviation of a process's luck. */
const SCATTERS = [0.02, 0.05, 0.1];

function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(random.between(0, 1))) * Math.cos(random.between(0, 2 * Math.PI));
}

function timers(random: Random, times: number[], scatter: number): Timer[] {
  let speed = 1;
  return times.map((time) => {
    let luck: number | undefined;
    return {
      async time() {
        luck ??= Math.exp(scatter * normal(random));
        speed *= random.between(0.97, 1.03);
        const usual = time * speed * luck;
        return Array.from({ length: 20 }, () => usual * (random.chance(0.4) ? random.between(1, 4) : 1));
      },
      close() {
        luck = undefined;
      },
    };
  });
}

export async function main([count = "2000"]: string[]): Promise<boolean> {
  const random = seeded(1);
  console.log(`The share of runs that fail --max-ratio ${LIMIT}, at the true ratios ${TRUE_RATIOS.join(", ")}:`);
  for (const scatter of SCATTERS) {
    const shares: string[] = [];
    for (const ratio of TRUE_RATIOS) {
      let failures = 0;
      for (let run = 0; run < Number(count); run++) {
        const [, { least }] = await race(timers(random, [1, ratio], scatter), 1, LIMIT);
        if (least > LIMIT) failures++;
      }
      shares.push(`${((100 * failures) / Number(count)).toFixed(1)} %`);
    }
    console.log(`processes that scatter by ${100 * scatter} %: ${shares.join(", ")}`);
  }
  return true;
}
