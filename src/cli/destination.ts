import { once } from "node:events";
import { statSync } from "node:fs";
import { extname } from "node:path";
import { type Command, Option } from "commander";
import type { Result } from "../output/document.js";
import { renderTerminal } from "../output/terminal.js";
import { InputError } from "../support/input-error.js";
import { clearProgress } from "./messages.js";

export type Format = "table" | "csv" | "json" | "markdown" | "junit" | "svg" | "png" | "html";
type Chunk = string | Uint8Array;

export interface OutputOptions {
  format?: Format;
  output?: string;
}

export interface Destination {
  format: Format;
  write(chunks: Iterable<Chunk> | AsyncIterable<Chunk>): Promise<void>;
  /** Renders a result in one of the record formats. */
  send(result: Result): Promise<void>;
}

export const RECORD_FORMATS: Format[] = ["table", "csv", "json", "markdown"];

const EXTENSIONS: Record<Format, string[]> = {
  table: [".txt"],
  csv: [".csv"],
  json: [".json"],
  markdown: [".md", ".markdown"],
  junit: [".xml"],
  svg: [".svg"],
  png: [".png"],
  html: [".html", ".htm"],
};

/** Output is held back up to this size, so that an early failure prints its message and nothing else. */
const WRITE_SIZE = 1 << 16;

export function addOutputOptions(command: Command, formats: Format[] = RECORD_FORMATS): void {
  const extensions = formats.map((format) => EXTENSIONS[format][0]).join(" ");
  command
    .optionsGroup("Output:")
    .addOption(new Option("--format <format>", `output format (default: ${formats[0]})`).choices(formats))
    .option("-o, --output <file>", `write to a file, whose extension sets the format: ${extensions}`);
}

async function* gathered(chunks: Iterable<Chunk> | AsyncIterable<Chunk>): AsyncGenerator<Chunk> {
  let text = "";
  for await (const chunk of chunks) {
    if (typeof chunk === "string") text += chunk;
    else yield chunk;
    if (text.length < WRITE_SIZE) continue;
    yield text;
    text = "";
  }
  yield text;
}

async function toStdout(chunks: AsyncIterable<Chunk>): Promise<void> {
  for await (const chunk of chunks) {
    if (process.stdout.isTTY) clearProgress();
    if (!process.stdout.write(chunk)) await once(process.stdout, "drain");
  }
}

async function render(result: Result, format: Format, colour: boolean): Promise<AsyncIterable<string>> {
  if (format === "csv") return (await import("../output/csv.js")).renderCsv(result);
  if (format === "json") return (await import("../output/json.js")).renderJson(result);
  if (format === "markdown") return (await import("../output/markdown.js")).renderMarkdown(result);
  return renderTerminal(result, colour);
}

function formatOf({ format, output }: OutputOptions, formats: Format[]): Format {
  const extension = extname(output ?? "").toLowerCase();
  if (format || !extension) return format ?? formats[0];
  const implied = formats.find((known) => EXTENSIONS[known].includes(extension));
  if (implied) return implied;
  const extensions = formats.map((known) => EXTENSIONS[known][0]).join(", ");
  throw new InputError(`-o: this command does not write ${extension}; use ${extensions}, or give --format`);
}

function identity(path: string): string | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** Refuses to write over a file that another flag reads. */
export function refuseToReplaceInput(path: string, flag: string, otherOptions: object): void {
  const written = identity(path);
  if (!written) return;
  const texts = Object.values(otherOptions).filter((value) => typeof value === "string");
  const named = texts.flatMap((text) => [text, text.replace(/#[^#]*$/, ""), ...text.split(/^@|,@?|\s+/)]);
  if (named.some((other) => identity(other) === written)) {
    throw new InputError(`${flag}: ${path} is also an input of this command; write to another file`);
  }
}

/** Settles the format and checks the file before any work is done. */
export async function openDestination(
  options: OutputOptions,
  formats: Format[] = RECORD_FORMATS,
): Promise<Destination> {
  const { output, format: _format, ...others } = options;
  const format = formatOf(options, formats);
  if (output !== undefined) refuseToReplaceInput(output, "-o", others);
  const sink =
    output === undefined ? toStdout : (await import("../output/whole-file.js")).wholeFileWriter(output, "-o");
  const colour = output === undefined && process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  const write: Destination["write"] = (chunks) => sink(gathered(chunks));
  return { format, write, send: async (result) => write(await render(result, format, colour)) };
}
