import { BadRecord, holdsNoData } from "../../../io/input/cells.js";
import { reportBadRecord } from "../../../io/input/table.js";
import type { TextFile } from "../../../io/input/text-file.js";
import { fullLength, parseRecord, selfWidthIn, startsAsRecord } from "./hitran-record.js";
import type { Extras, LineSink } from "./line-sink.js";

/** In AER's lists, a negative flag in columns 99 and 100 announces records of line coupling. */
const ANNOUNCES_COUPLING = /^.{98}-\d\s*$/;
const COUPLING = /^[ \d]\d[ -]{1,4}\d?\.\d+[EeDd][+-]\d/;
const END_OF_AER_HEADER = /^%{4}/;

function couplingLeftOut(lines: string): string {
  return `the line-coupling records were left out (${lines}); these are plain Voigt lines`;
}

/** Words above the first record. A spoilt record has digits where it should, and is no title. */
function isTitle(line: string): boolean {
  return /^\s*>/.test(line) || (/[A-Za-z]{2}/.test(line) && !/\.\d{6}|\d\.\d{3}[EeDd]?[+-]\d/.test(line));
}

function selfExtras(record: string): Extras {
  return { selfWidth: selfWidthIn(record), selfExponent: NaN, selfShift: 0, airShiftSlope: 0, selfShiftSlope: 0 };
}

/** HITRAN's records, also as HAPI and AER keep them. */
export function readFixedWidth(file: TextFile, sink: LineSink): Promise<void> {
  const length = fullLength(file.head);
  const firstRecord = 1 + file.head.findIndex(startsAsRecord);
  const headerEnd = 1 + file.head.slice(0, firstRecord).findLastIndex((line) => END_OF_AER_HEADER.test(line));
  let previous = "";
  return file.forEachLine((record, lineNumber) => {
    if (lineNumber <= headerEnd || (lineNumber < firstRecord && isTitle(record))) return;
    // Nearly every line is a record, with a digit in its second column, and needs no closer look.
    const second = record.charCodeAt(1);
    const looksUsual = second >= 48 && second <= 57 && record.charCodeAt(2) > 45;
    if (!looksUsual && holdsNoData(record)) return;
    if (!looksUsual && COUPLING.test(record) && ANNOUNCES_COUPLING.test(previous)) return sink.note(couplingLeftOut);
    previous = record;
    try {
      sink.add(parseRecord(record, length), sink.selfFraction > 0 ? selfExtras(record) : undefined);
    } catch (error) {
      if (!(error instanceof BadRecord && holdsNoData(record)))
        reportBadRecord(error, file.path, lineNumber, sink.onBad);
    }
  });
}
