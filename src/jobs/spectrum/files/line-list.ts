import { resolve } from "node:path";
import { openText, STDIN } from "../../../io/input/text-file.js";
import { InputError } from "../../../support/input-error.js";
import { listed } from "../../../support/numerals.js";
import type { LineList } from "../lines.js";
import { SPECIES } from "../species.js";
import { readFixedWidth } from "./fixed-width.js";
import { headerBeside, readHapi } from "./hapi.js";
import { hasFurtherColumns, startsAsRecord } from "./hitran-record.js";
import { type LineListOptions, LineSink, MOST_LINES } from "./line-sink.js";
import { FORMATS, readLineTable, readRecordTable } from "./line-table.js";

const RECORD_COLUMN = /^\W{0,9}par_line"?\s?[,;\t]|[,;\t]\s?"?par_line\b/i;

/** Streams one or more line lists into one. The warnings say what was assumed. */
export async function readLineList(
  given: string | string[],
  options: LineListOptions = {},
): Promise<{ lines: LineList; warnings: string[] }> {
  const paths = [given].flat();
  const twice = paths.find((path, i) => paths.findIndex((other) => resolve(other) === resolve(path)) < i);
  if (twice) throw new InputError(`${twice} is named twice, which would double its lines; name it once`);
  const sink = new LineSink(options);
  const doubts: string[] = [];
  for (const path of paths) {
    const file = await openText(path, 2 * MOST_LINES);
    const before = sink.collector.count + sink.dropped;
    const header = headerBeside(path);
    if (header) doubts.push(...(await readHapi(file, header, sink)));
    else if (file.head.slice(0, 200).some((line) => RECORD_COLUMN.test(line))) await readRecordTable(file, sink);
    else if (file.head.some(startsAsRecord)) {
      await readFixedWidth(file, sink);
      if (file.head.some(hasFurtherColumns))
        doubts.push(
          `the records of ${file.path} have further columns, which were not read; if HAPI wrote it, put its .header beside it`,
        );
    } else doubts.push(...(await readLineTable(file, sink)));
    if (sink.collector.count + sink.dropped > before) continue;
    throw new InputError(`${file.path} holds no usable line${sink.bad > 0 ? ` (${sink.firstBad})` : ""}; ${FORMATS}`);
  }
  const lines = sink.collector.finish();
  const [subject, s] = paths.length > 1 ? ["the lists", ""] : [paths[0] === STDIN ? "stdin" : paths[0], "s"];
  if (lines.count === 0) throw new InputError(`${subject} hold${s} no line of that --molecule; choose another`);
  if (sink.lacksSelfWidth === lines.count) {
    throw new InputError(
      `--self-fraction: ${subject} give${s} no gamma_self, or only zeros; use a list with self widths`,
    );
  }
  const molecules = [...new Set(lines.species.map((index) => SPECIES[index].name))];
  const mixed =
    `${subject} mix${s && "es"} the molecules ${listed(molecules)}; their cross sections were added with equal weight, ` +
    "each with its own mass and partition sum. Choose one with --molecule";
  return { lines, warnings: [...sink.warnings, ...doubts, ...(molecules.length > 1 ? [mixed] : [])] };
}
