import { createRequire } from "node:module";
import type { SingleBar } from "cli-progress";
import { printable } from "../io/output/escape.js";
import type { Progress, Watcher } from "../support/progress.js";

/** Shorter jobs end before a bar could be read. */
const BAR_DELAY_MS = 300;

let bar: SingleBar | undefined;

export function clearProgress(): void {
  bar?.stop();
  bar = undefined;
}

/** A progress bar on stderr, if that is a terminal. */
function progressBar(label: string, total: number): Progress {
  clearProgress();
  const shownFrom = Date.now() + BAR_DELAY_MS;
  let done = 0;
  return (steps) => {
    done += steps;
    if (Date.now() < shownFrom || !stderr().isTTY) return;
    if (!bar) {
      // Loaded here and synchronously: most runs never need it, and the caller may not yield.
      const { Presets, SingleBar }: typeof import("cli-progress") = createRequire(import.meta.url)("cli-progress");
      const format = `${label} {bar} {percentage} %`;
      bar = new SingleBar({ format, clearOnComplete: true, linewrap: true }, Presets.shades_classic);
      bar.start(total, done);
    }
    bar.update(done);
  };
}

/** A message that cannot be written is lost; it must not change the exit code. */
function stderr(): NodeJS.WriteStream {
  if (process.stderr.listenerCount("error") === 0) process.stderr.on("error", () => {});
  return process.stderr;
}

export function tell(message: string): void {
  clearProgress();
  stderr().write(`${printable(message)}\n`);
}

const told = new Set<string>();

function tellOnce(message: string): void {
  if (!told.has(message)) tell(message);
  told.add(message);
}

export const terminalWatcher: Watcher = {
  warn: (message) => tellOnce(`warning: ${message}`),
  note: (message) => tellOnce(`note: ${message}`),
  startProgress: progressBar,
};
