import { isAscii } from "node:buffer";
import { createReadStream } from "node:fs";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { fileCause } from "../../support/file-error.js";
import { InputError } from "../../support/input-error.js";
import { plain } from "../../support/numerals.js";

/** A text file being streamed. Its first lines are at hand, so that a reader can tell the format. */
export interface TextFile {
  path: string;
  head: string[];
  /** If something else has named the columns: their headings. Every line is then a row, with tabs between its cells. */
  headings?: string[];
  /** Visits every line once, from the first, with its number. */
  forEachLine(visit: (line: string, lineNumber: number) => void): Promise<void>;
}

export const STDIN = "-";

/** Just under the size at which V8 keeps a string apart, where it is slower to free. */
const READ_SIZE = 120 * 1024;
const HEAD_LINES = 2000;
const LONGEST_LINE = 8e6;
/** Comments and empty lines count too, so that no file can keep a reader busy. */
const MOST_LINES = 2e7;
/** For a file that is held in memory whole. */
const MOST_WHOLE_LINES = 1e6;
const CHARACTERS_A_LINE = 200;
const LINE_END = /\r{0,2}\n|\r/;

async function* prepend<T>(first: T, rest: AsyncIterator<T>): AsyncGenerator<T> {
  yield first;
  for (let next = await rest.next(); !next.done; next = await rest.next()) yield next.value;
}

async function* bytesOf(path: string): AsyncGenerator<Buffer> {
  const stream = path === STDIN ? process.stdin : createReadStream(path, { highWaterMark: READ_SIZE });
  const chunks: AsyncIterator<Buffer> = stream[Symbol.asyncIterator]();
  const first = await chunks.next();
  if (first.done) return;
  const all = prepend(first.value, chunks);
  const signature = first.value.toString("latin1", 0, 10);
  // A failure reaches the reader through the last stream, so the callback has nothing to do.
  if (signature.startsWith("\x1f\x8b"))
    yield* pipeline(Readable.from(all), createGunzip({ chunkSize: 65536 }), () => {});
  else if (/^BZh\d(1AY&SY|.rE8P)/s.test(signature)) yield* (await import("./bzip2.js")).unpacked(all);
  else yield* all;
}

function encodingOf(start: Buffer): string {
  const signature = start.toString("latin1", 0, 4);
  if (signature === "PK\x03\x04" || signature === "\xd0\xcf\x11\xe0") {
    throw new Error("it is a workbook or a zip archive; save it as CSV, or unpack it");
  }
  if (signature.startsWith("\xff\xfe") || (start[0] !== 0 && start[1] === 0)) return "utf-16le";
  if (signature.startsWith("\xfe\xff") || (start[0] === 0 && start[1] !== 0)) return "utf-16be";
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(start, { stream: true });
    return "utf-8";
  } catch {
    return "windows-1252";
  }
}

async function* textOf(path: string): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let isWhole = true;
  for await (const chunk of bytesOf(path)) {
    const isFirst = !decoder;
    decoder ??= new TextDecoder(encodingOf(chunk));
    const isPlain: boolean = isWhole && !decoder.encoding.startsWith("utf-16") && isAscii(chunk);
    isWhole = chunk[chunk.length - 1] < 128;
    // Files joined with `cat` keep a byte-order mark each.
    const text = isPlain ? chunk.toString("latin1") : decoder.decode(chunk, { stream: true }).replaceAll("\ufeff", "");
    if (isFirst && text.includes("\0")) throw new Error("it is not text; save it as UTF-8 text or CSV");
    yield text;
  }
  yield decoder?.decode() ?? "";
}

async function* linesOf(path: string, mostLines: number): AsyncGenerator<string[]> {
  let unfinished = "";
  let returns = "";
  let [count, size] = [0, 0];
  try {
    for await (const decoded of textOf(path)) {
      const text = returns + decoded;
      // A carriage return at the end may be half of a line end.
      returns = /\r{0,2}$/.exec(text.slice(-2))?.[0] ?? "";
      const lines = text.slice(0, text.length - returns.length).split(text.includes("\r") ? LINE_END : "\n");
      lines[0] = unfinished + lines[0];
      if (lines[0].length > LONGEST_LINE) {
        throw new Error(
          `line ${count + 1} is over the limit of ${plain(LONGEST_LINE)} characters; put one record on a line`,
        );
      }
      unfinished = lines.pop() ?? "";
      count += lines.length;
      size += decoded.length;
      if (count > mostLines || size > CHARACTERS_A_LINE * mostLines) {
        const limit =
          count > mostLines ? `${plain(mostLines)} lines` : `${plain(CHARACTERS_A_LINE * mostLines)} characters`;
        throw new Error(`it is over the limit of ${limit}; give a smaller file`);
      }
      yield lines;
    }
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${fileCause(error)}`);
  }
  // DOS programs end a file with Ctrl-Z.
  const last = unfinished.replaceAll("\x1a", "");
  if (last) yield [last];
}

/** Opens text in UTF-8, UTF-16 or a Western code page, with any line ends, plain or packed by gzip or bzip2. */
export async function openText(path: string, mostLines: number = MOST_LINES): Promise<TextFile> {
  const batches = linesOf(path, mostLines);
  let head: string[] = [];
  for (let size = 0; head.length < HEAD_LINES && size <= 2 * LONGEST_LINE; ) {
    const next = await batches.next();
    if (next.done) break;
    if (next.value.length > 0) head = head.concat(next.value);
    size += next.value.reduce((sum, line) => sum + line.length, 0);
  }
  return {
    path: path === STDIN ? "stdin" : path,
    head: head.slice(0, HEAD_LINES),
    async forEachLine(visit) {
      let lineNumber = 0;
      for await (const lines of prepend(head, batches)) for (const line of lines) visit(line, ++lineNumber);
    },
  };
}

export async function readText(path: string): Promise<string> {
  const lines: string[] = [];
  await (await openText(path, MOST_WHOLE_LINES)).forEachLine((line) => lines.push(line));
  return lines.join("\n");
}
