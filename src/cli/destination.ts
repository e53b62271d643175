import { extname } from "node:path";
import type { Result } from "../io/output/document.js";
import { renderJunit } from "../io/output/junit.js";
import { refuseToReplaceInput } from "../io/output/replaced-input.js";
import { renderTerminal, type Screen } from "../io/output/terminal.js";
import type { Chunk, Chunks } from "../io/output/whole-file.js";
import { isPauseDue, pause } from "../support/clean-up.js";
import { InputError } from "../support/input-error.js";
import { EXTENSIONS, type Format, type OutputOptions, RECORD_FORMATS } from "./options/output.js";
import type { Terminal } from "./terminal.js";

export interface Destination {
  format: Format;
  /** The terminal's width, if a table goes to one. */
  screenWidth?: number;
  write(chunks: Chunks): Promise<void>;
  /** Renders a result in one of the record formats. */
  send(result: Result): Promise<void>;
}

/** Output is held back up to this size, so that an early failure prints its message and nothing else. */
const WRITE_SIZE = 1 << 16;

async function* gathered(chunks: Chunks): AsyncGenerator<Chunk> {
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

/** Stops quietly if the reader has closed the pipe, as `head` does. The verdict's exit code stands. */
async function toStdout(chunks: Chunks, terminal: Terminal): Promise<void> {
  const { stdout } = terminal;
  for await (const chunk of chunks) {
    if (stdout.isTTY) terminal.clearProgress();
    const error = await new Promise((resolve) => stdout.write(chunk, resolve));
    if (error) return;
    if (isPauseDue()) await pause();
  }
}

async function render(result: Result, format: Format, screen: Screen): Promise<Chunks> {
  if (format === "csv") return (await import("../io/output/csv.js")).renderCsv(result);
  if (format === "json") return (await import("../io/output/json.js")).renderJson(result);
  if (format === "markdown") return (await import("../io/output/markdown.js")).renderMarkdown(result);
  if (format === "junit" && result.suite) return [renderJunit(result.suite)];
  return renderTerminal(result, screen);
}

function formatOf({ format, output }: OutputOptions, formats: Format[]): Format {
  const extension = extname(output ?? "").toLowerCase();
  if (format || !extension) return format ?? formats[0];
  const implied = formats.find((known) => EXTENSIONS[known].includes(extension));
  if (implied) return implied;
  const extensions = formats.map((known) => EXTENSIONS[known][0]).join(", ");
  throw new InputError(`-o: this command does not write ${extension}; use ${extensions}, or give --format`);
}

/** Settles the format and checks the file before any work is done. */
export async function openDestination(
  options: OutputOptions,
  terminal: Terminal,
  formats: Format[] = RECORD_FORMATS,
): Promise<Destination> {
  const { output, format: _format, ...others } = options;
  const format = formatOf(options, formats);
  if (output !== undefined) refuseToReplaceInput(output, "-o", others);
  const file =
    output === undefined ? undefined : new (await import("../io/output/whole-file.js")).WholeFile(output, "-o");
  const write: Destination["write"] = (chunks) =>
    file && file.target !== 1 ? file.write(gathered(chunks)) : toStdout(gathered(chunks), terminal);
  const isScreen = !file && terminal.stdout.isTTY === true && process.env.TERM !== "dumb";
  const screen = {
    colour: isScreen && !process.env.NO_COLOR,
    width: isScreen ? terminal.stdout.columns || 80 : undefined,
  };
  return {
    format,
    screenWidth: format === "table" ? screen.width : undefined,
    write,
    send: async (result) => write(await render(result, format, screen)),
  };
}
