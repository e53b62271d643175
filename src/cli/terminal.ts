import { createRequire } from "node:module";
import type { SingleBar } from "cli-progress";
import { printable } from "../io/output/escape.js";
import type { Progress, Watcher } from "../support/progress.js";

export type Stream = NodeJS.WritableStream & { isTTY?: boolean; columns?: number };

export interface Streams {
  stdout: Stream;
  stderr: Stream;
}

/** Shorter jobs end before a bar could be read. */
const BAR_DELAY_MS = 300;

/** Where one run of a command prints. Data goes to stdout; messages and progress go to stderr. */
export class Terminal implements Watcher {
  private bar?: SingleBar;
  private readonly told = new Set<string>();

  constructor(private readonly streams: Streams) {}

  get stdout(): Stream {
    return this.streams.stdout;
  }

  tell(message: string): void {
    this.clearProgress();
    this.streams.stderr.write(`${printable(message)}\n`);
  }

  warn(message: string): void {
    this.tellOnce(`warning: ${message}`);
  }

  note(message: string): void {
    this.tellOnce(`note: ${message}`);
  }

  private tellOnce(message: string): void {
    if (!this.told.has(message)) this.tell(message);
    this.told.add(message);
  }

  clearProgress(): void {
    this.bar?.stop();
    this.bar = undefined;
  }

  /** A progress bar, if stderr is a terminal. */
  startProgress(label: string, total: number): Progress {
    this.clearProgress();
    const shownFrom = Date.now() + BAR_DELAY_MS;
    let done = 0;
    return (steps) => {
      done += steps;
      if (Date.now() < shownFrom || !this.streams.stderr.isTTY) return;
      if (!this.bar) {
        this.bar = this.newBar(label);
        this.bar.start(total, done);
      }
      this.bar.update(done);
    };
  }

  private newBar(label: string): SingleBar {
    // Loaded here and synchronously: most runs never need it, and the caller may not yield.
    const { Presets, SingleBar }: typeof import("cli-progress") = createRequire(import.meta.url)("cli-progress");
    const format = `${label} {bar} {percentage} %`;
    const options = { format, clearOnComplete: true, linewrap: true, stream: this.streams.stderr };
    return new SingleBar(options, Presets.shades_classic);
  }
}
