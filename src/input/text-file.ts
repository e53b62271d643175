import { createReadStream } from "node:fs";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { fileCause } from "../support/file-error.js";
import { InputError } from "../support/input-error.js";

/** A text file being streamed. Its first lines are at hand, so that a reader can tell the format. */
export interface TextFile {
  path: string;
  head: string[];
  /** Visits every line once, from the first, with its number. */
  forEachLine(visit: (line: string, lineNumber: number) => void): Promise<void>;
}

const HEAD_LINES = 2000;
const LINE_END = /\r*\n|\r/;

async function* prepend<T>(first: T, rest: AsyncIterator<T>): AsyncGenerator<T> {
  yield first;
  for (let next = await rest.next(); !next.done; next = await rest.next()) yield next.value;
}

async function* bytesOf(path: string): AsyncGenerator<Buffer> {
  const chunks: AsyncIterator<Buffer> = createReadStream(path)[Symbol.asyncIterator]();
  const first = await chunks.next();
  if (first.done) return;
  const all = prepend(first.value, chunks);
  const isGzip = first.value[0] === 0x1f && first.value[1] === 0x8b;
  // A failure reaches the reader through the last stream, so the callback has nothing to do.
  yield* isGzip ? pipeline(Readable.from(all), createGunzip({ chunkSize: 65536 }), () => {}) : all;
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

async function* linesOf(path: string): AsyncGenerator<string[]> {
  let decoder: TextDecoder | undefined;
  let unfinished = "";
  try {
    for await (const chunk of bytesOf(path)) {
      const isFirst = !decoder;
      decoder ??= new TextDecoder(encodingOf(chunk));
      // Files joined with `cat` keep a byte-order mark each.
      const decoded = decoder.decode(chunk, { stream: true }).replaceAll("\ufeff", "");
      if (isFirst && decoded.includes("\0")) throw new Error("it is not text; save it as UTF-8 text or CSV");
      const text = unfinished + decoded;
      // A carriage return at the end may be half of a line end.
      let end = text.length;
      while (text[end - 1] === "\r") end--;
      const lines = text.slice(0, end).split(LINE_END);
      unfinished = lines.pop() + text.slice(end);
      yield lines;
    }
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${fileCause(error)}`);
  }
  // DOS programs end a file with Ctrl-Z.
  const last = (unfinished + (decoder?.decode() ?? "")).replaceAll("\x1a", "");
  if (last) yield last.split(LINE_END);
}

/** Opens plain or gzipped text in UTF-8, UTF-16 or a Western code page, with any line ends. */
export async function openText(path: string): Promise<TextFile> {
  const batches = linesOf(path);
  let head: string[] = [];
  while (head.length < HEAD_LINES) {
    const next = await batches.next();
    if (next.done) break;
    head = head.concat(next.value);
  }
  return {
    path,
    head,
    async forEachLine(visit) {
      let lineNumber = 0;
      for await (const lines of prepend(head, batches)) for (const line of lines) visit(line, ++lineNumber);
    },
  };
}

export async function readText(path: string): Promise<string> {
  const lines: string[] = [];
  await (await openText(path)).forEachLine((line) => lines.push(line));
  return lines.join("\n");
}
