// HAPI keeps a table as NAME.data, and describes its columns in NAME.header.

import { existsSync } from "node:fs";
import * as v from "valibot";
import { BadRecord, holdsNoData } from "../../../io/input/cells.js";
import { reportBadRecord } from "../../../io/input/table.js";
import { readText, type TextFile } from "../../../io/input/text-file.js";
import { InputError, messageOf, quote } from "../../../support/input-error.js";
import { counted, listed } from "../../../support/numerals.js";
import { note } from "../../../support/progress.js";
import { readFixedWidth } from "./fixed-width.js";
import type { LineSink } from "./line-sink.js";
import { readLineTable, usedColumns } from "./line-table.js";

/** A column: a stretch of the record, or else one of the cells after the last stretch. */
interface Field {
  name: string;
  start?: number;
  end?: number;
}

const NAMES = v.optional(v.array(v.string()), []);
const HEADER = v.object({
  order: NAMES,
  format: v.optional(v.record(v.string(), v.string()), {}),
  position: v.optional(v.record(v.string(), v.pipe(v.number(), v.integer(), v.minValue(0))), {}),
  extra: NAMES,
  extra_separator: v.optional(v.pipe(v.string(), v.nonEmpty()), ","),
});
const HITRAN_PLACES =
  "molec_id 0 2,local_iso_id 2 3,nu 3 15,sw 15 25,gamma_air 35 40,gamma_self 40 45,elower 45 55,n_air 55 59,delta_air 59 67".split(
    ",",
  );

export function headerBeside(path: string): string | undefined {
  const header = `${path.replace(/\.(gz|bz2)$/i, "").replace(/\.(data|par)$/i, "")}.header`;
  return existsSync(header) ? header : undefined;
}

async function readHeader(path: string): Promise<{ fixed: Required<Field>[]; extra: Field[]; separator: string }> {
  const text = await readText(path);
  try {
    const { order, format, position, extra, extra_separator } = v.parse(HEADER, JSON.parse(text));
    let end = 0;
    const fixed = order.map((name) => {
      const width = Number(/^%-?(\d+)/.exec(format[name] ?? "")?.[1]);
      if (!width) throw new Error(`it gives no width for ${quote(name)}`);
      const start = position[name] ?? end;
      end = start + width;
      return { name: name.toLowerCase(), start, end };
    });
    if (order.length + extra.length === 0) throw new Error("it names no columns");
    return { fixed, extra: extra.map((name) => ({ name: name.toLowerCase() })), separator: extra_separator };
  } catch (error) {
    throw new InputError(`${path} is not a usable HAPI header: ${messageOf(error)}; mend it, or move it away`);
  }
}

/** Reads a list by its header, and says what that gave. The columns become a table, unless they are HITRAN's own. */
export async function readHapi(file: TextFile, headerPath: string, sink: LineSink): Promise<string[]> {
  const { fixed, extra, separator } = await readHeader(headerPath);
  const columns = usedColumns(sink);
  const isUsed = ({ name }: Field): boolean => columns.some((column) => column.name === name);
  const used: Field[] = [...fixed, ...extra].filter(isUsed);
  const places = used.map(({ name, start, end }) => `${name} ${start} ${end}`);
  const isUsual = HITRAN_PLACES.every(
    (place) => places.includes(place) || (place.startsWith("gamma_self") && sink.selfFraction === 0),
  );
  const further = used.filter((_field, i) => !HITRAN_PLACES.includes(places[i])).map(({ name }) => name);
  const lacking = columns.flatMap(({ name, optional }) =>
    optional || used.some((field) => field.name === name) ? [] : name,
  );
  if (lacking.length > 0)
    throw new InputError(`${headerPath} names no ${listed(lacking)}; fetch or select the table with HITRAN's columns`);

  const length = Math.max(0, ...fixed.map(({ end }) => end));
  const needed = Math.max(0, ...used.map(({ end = 0 }) => end));
  const rowOf = (record: string): string => {
    if (record.length < needed)
      throw new BadRecord(`the record is cut off at ${record.length} of ${length} characters`);
    const cells = record
      .slice(length)
      .split(separator)
      .slice(length > 0 ? 1 : 0);
    if (extra.length > 0 && cells.length !== extra.length)
      throw new BadRecord(
        `the record has ${counted(cells.length, "further column")}, and ${headerPath} names ${extra.length}`,
      );
    const cellOf = (field: Field): string =>
      field.end ? record.slice(field.start, field.end) : cells[extra.indexOf(field)];
    // HAPI writes a masked value as # or nan.
    return used
      .map((field) =>
        cellOf(field)
          .trim()
          .replace(/^(nan|--|)$/i, "#"),
      )
      .join("\t");
  };
  const table: TextFile = {
    path: file.path,
    head: [],
    headings: used.map(({ name }) => name),
    forEachLine: (visit) =>
      file.forEachLine((record, lineNumber) => {
        try {
          if (!holdsNoData(record) || /^\s*#,/.test(record)) visit(rowOf(record), lineNumber);
        } catch (error) {
          reportBadRecord(error, file.path, lineNumber, sink.onBad);
        }
      }),
  };
  const doubts = isUsual && further.length === 0 ? await readFixedWidth(file, sink) : await readLineTable(table, sink);

  const unused = extra.filter((field) => !isUsed(field)).map(({ name }) => name);
  const taken = isUsual
    ? listed(["HITRAN's usual columns", ...further])
    : `the places of ${listed(used.map(({ name }) => name))}`;
  const isLonger =
    extra.length === 0 && file.head.some((record) => !holdsNoData(record) && record.slice(length).trim());
  note(
    `${headerPath} was read, and gave ${taken}${unused.length > 0 ? `; this sum does not use ${listed(unused)}` : ""}`,
  );
  return [
    ...(isLonger ? [`the records of ${file.path} are longer than ${headerPath} says; the rest was not read`] : []),
    ...(doubts ?? []),
  ];
}
