import { createRequire } from "node:module";
import type { SingleBar } from "cli-progress";
import type { Progress } from "../accuracy/sample.js";
import { printable } from "../output/escape.js";

/** Shorter jobs end before a bar could be read. */
const BAR_DELAY_MS = 300;

let bar: SingleBar | undefined;

export function clearProgress(): void {
  bar?.stop();
  bar = undefined;
}

/** A progress bar on stderr, if that is a terminal. */
export function progressBar(label: string, total: number): Progress {
  clearProgress();
  const shownFrom = Date.now() + BAR_DELAY_MS;
  let done = 0;
  return (steps) => {
    done += steps;
    if (Date.now() < shownFrom || !process.stderr.isTTY) return;
    if (!bar) {
      // Loaded here and synchronously: most runs never need it, and the caller may not yield.
      const bars: typeof import("cli-progress") = createRequire(import.meta.url)("cli-progress");
      const format = `${label} {bar} {percentage} %`;
      bar = new bars.SingleBar({ format, clearOnComplete: true, linewrap: true }, bars.Presets.shades_classic);
      bar.start(total, done);
    }
    bar.update(done);
  };
}

export function tell(message: string): void {
  clearProgress();
  process.stderr.write(`${printable(message)}\n`);
}

export function warn(message: string): void {
  tell(`warning: ${message}`);
}
