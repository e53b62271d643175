import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { devNull } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { isPauseDue, pause, whenInterrupted } from "../../support/clean-up.js";
import { errorCode, fileCause } from "../../support/file-error.js";
import { InputError } from "../../support/input-error.js";
import { IS_WINDOWS } from "../../support/platform.js";

export type Chunk = string | Uint8Array;
export type Chunks = Iterable<Chunk> | AsyncIterable<Chunk>;

const STANDARD_STREAMS = ["/dev/stdin", "/dev/stdout", "/dev/stderr"];
const MOST_LINKS = 40;

/** Where a path leads: to an open stream's number, or past every link, even one to a file that is yet to be. */
function finalTarget(path: string): string | number {
  let target = resolve(path);
  for (let links = 0; links < MOST_LINKS; links++) {
    if (STANDARD_STREAMS.includes(target)) return STANDARD_STREAMS.indexOf(target);
    target = join(realpathSync(dirname(target)), basename(target));
    const stream = new RegExp(`^/(?:dev|proc/${process.pid}(?:/task/\\d+)?)/fd/(\\d+)$`).exec(target);
    if (stream) return Number(stream[1]);
    if (!lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()) return target;
    target = resolve(dirname(target), readlinkSync(target));
  }
  throw new Error("its links go round in a circle; name another file");
}

/** A file that is written whole or not at all. Making one checks that it can be written. */
export class WholeFile {
  readonly target: string | number;
  /** A device, a pipe or an open stream cannot be replaced, so it has none and is written directly. */
  private temporary?: string;
  private mode?: number;
  private descriptor?: number;
  private release?: () => void;

  constructor(
    private readonly path: string,
    private readonly flag: string,
  ) {
    try {
      if (path === "" || /[\\/]$/.test(path)) throw new Error("name a file");
      this.target = IS_WINDOWS && /^(nul:?|\/dev\/null)$/i.test(path) ? devNull : finalTarget(path);
      if (typeof this.target === "number" || this.target === devNull) return;
      const existing = statSync(this.target, { throwIfNoEntry: false });
      if (existing?.isDirectory()) throw new Error("it is a folder; name a file");
      if (existing) accessSync(this.target, constants.W_OK);
      if (existing && !existing.isFile()) return;
      this.mode = existing?.mode;
      this.temporary = join(dirname(this.target), `.pvoigt-${process.pid}.tmp`);
      closeSync(openSync(this.temporary, "wx"));
      rmSync(this.temporary);
    } catch (error) {
      throw this.refusal(error);
    }
  }

  /** Whether it is an ordinary file, which writing replaces. */
  get isReplaced(): boolean {
    return this.temporary !== undefined;
  }

  private refusal(error: unknown): InputError {
    return new InputError(`${this.flag}: cannot write ${this.path}: ${fileCause(error)}`);
  }

  private append(chunk: Chunk): void {
    const { target, temporary } = this;
    if (temporary) this.release ??= whenInterrupted(() => rmSync(temporary, { force: true }));
    this.descriptor ??= typeof target === "number" ? target : openSync(temporary ?? target, temporary ? "wx" : "a");
    writeFileSync(this.descriptor, chunk);
  }

  private close(isWhole: boolean): void {
    const { target, temporary, descriptor } = this;
    this.descriptor = undefined;
    if (descriptor === undefined || typeof target === "number") return;
    try {
      closeSync(descriptor);
      if (!temporary || !isWhole) return;
      if (this.mode !== undefined) chmodSync(temporary, this.mode);
      renameSync(temporary, target);
    } finally {
      if (temporary) rmSync(temporary, { force: true });
      this.release?.();
    }
  }

  /** For a process that is already ending. */
  writeNow(text: string): void {
    this.append(text);
    this.close(true);
  }

  async write(chunks: Chunks): Promise<void> {
    try {
      for await (const chunk of chunks) {
        this.append(chunk);
        if (isPauseDue()) await pause();
      }
      this.close(true);
    } catch (error) {
      this.close(false);
      throw /^E[A-Z]+$/.test(errorCode(error)) ? this.refusal(error) : error;
    }
  }
}
