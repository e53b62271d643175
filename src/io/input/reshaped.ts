// Tables that are not one number a cell and one point a row, rewritten line by line so that they are.

import { InputError } from "../../support/input-error.js";
import { DELIMITERS, holdsNoData, looksNumeric, splitCells, withoutComment } from "./cells.js";
import { headingsOf } from "./headings.js";
import type { TextFile } from "./text-file.js";

function rewritten(file: TextFile, rewrite: (line: string, lineNumber: number) => string[]): TextFile {
  return {
    path: file.path,
    head: file.head.flatMap((line, i) => rewrite(line, i + 1).slice(0, 1)),
    forEachLine: (visit) =>
      file.forEachLine((line, lineNumber) => {
        for (const each of rewrite(line, lineNumber)) visit(each, lineNumber);
      }),
  };
}

const SIZE = String.raw`(?:(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?|nan|inf)`;
/** As Python, R, MATLAB and Julia write one, and as Fortran and C++ do. */
const COMPLEX = new RegExp(
  String.raw`(?<![\w.])"?(?:\(?(?:([-+]?${SIZE}) ?([-+]) ?)?([-+]?${SIZE})\*?(?:im|[ij])\b\)?|\( *([-+]?${SIZE}) *, *([-+]?${SIZE}) *\))"?`,
  "gi",
);

/** Each column of complex numbers becomes two: z_re and z_im for z, and w_re and w_im for the only other. */
export function withComplexSplit(file: TextFile): TextFile {
  const isRow = (line: string): boolean => !holdsNoData(line) && line.length < 1e4 && line.search(COMPLEX) >= 0;
  const first = file.head.findIndex(isRow);
  const masked = withoutComment(file.head[first] ?? "").replace(COMPLEX, "@");
  const delimiter = DELIMITERS.find((mark) => masked.includes(mark)) ?? " ";
  const cells = splitCells(masked, delimiter)?.map((cell) => cell.trim()) ?? [];
  if (!cells.includes("@")) return file;
  const namesIn = (line: string): string[] => headingsOf(line, delimiter).map(({ name }) => name);
  const top = file.head.slice(0, first).findLastIndex((line) => namesIn(line).some((name) => /^[xz]$/.test(name)));
  const above = namesIn(file.head[top] ?? "");
  // R heads no column of row names.
  const unheaded = file.head[top]?.trimEnd().endsWith(delimiter) ? 0 : cells.length - above.length;
  const isComplex = (place: number): boolean => cells[place + unheaded] === "@";
  const hasHeader = top >= 0 && [0, 1].includes(unheaded);
  const values = above.filter((name, place) => isComplex(place) && !/^[xyz]$/.test(name));
  const header = above.flatMap((name, place) => {
    if (!isComplex(place)) return name;
    const stem = values.length === 1 && name === values[0] ? "w" : name;
    return /^[xy]$/.test(name) ? [name, `imaginary_${name}`] : [`${stem}_re`, `${stem}_im`];
  });
  const split = (_all: string, re = "0", sign = "+", im = "", first?: string, second?: string): string =>
    first ? `${first}${delimiter}${second}` : `${re}${delimiter}${`${sign}${im}`.replace(/^\+/, "")}`;
  const splitIn = (line: string): string => (holdsNoData(line) ? line : line.replace(COMPLEX, split));
  return rewritten(file, (line, lineNumber) => [
    lineNumber === top + 1 && hasHeader ? header.join(delimiter) : splitIn(line),
  ]);
}

/** A matrix becomes rows of x, y and value. Its corner says which runs down: `x\y`, or just `x`. */
export function withMatrixListed(file: TextFile): TextFile {
  const top = file.head.findIndex((line) =>
    /^[\s#%"]*(?:[xy](?: ?[\\/] ?[xy])?"?[\s,;|]|[,;\t])[\s,;|"]*(?:[xy] ?= ?)?[-+.]?\d/i.test(line),
  );
  const line = (file.head[top] ?? "").replace(/^[#% ]+/, "").replace(/ ?([\\/=]) ?/g, "$1");
  const delimiter = DELIMITERS.find((mark) => line.includes(mark)) ?? " ";
  const [corner = "", ...labels] = splitCells(line, delimiter) ?? [];
  const across = labels.map((label) => label.replace(/^\s*[xy]=/i, ""));
  const [second = "", third = ""] = file.head.filter((text, i) => i > top && !holdsNoData(text));
  // pandas' pivot names what runs across in the corner, and what runs down on a line of its own.
  const namedBelow = /^[\s"]*([xy])[\s",;|]*$/i.exec(second)?.[1].toLowerCase();
  const next = splitCells(namedBelow ? third : second, delimiter) ?? [];
  const isFirst = file.head.slice(0, top).every((text) => holdsNoData(text) || !/^[\s"]*[-+.]?\d/.test(text));
  if (!isFirst || across.length === 0 || !across.every(looksNumeric) || next.length !== across.length + 1) return file;
  // pandas numbers the columns that have no names.
  if (!corner && !namedBelow && across.every((label, i) => label === String(i))) return file;
  const down =
    namedBelow ?? /[xy]/i.exec(corner)?.[0].toLowerCase() ?? { x: "y", y: "x" }[labels[0].trim()[0].toLowerCase()];
  // Under a header, that is a row whose first cell is empty.
  if (!down && file.head.slice(0, top).some((text) => !holdsNoData(text))) return file;
  if (!down)
    throw new InputError(
      `${file.path}, line ${top + 1}: this looks like a matrix; write x\\y in its corner if x runs down, or else y\\x`,
    );
  // Tabs, since a cell may hold a decimal comma.
  return rewritten(file, (text, lineNumber) => {
    if (lineNumber === top + 1) return [`${down}\t${down === "x" ? "y" : "x"}\tvalue`];
    if (lineNumber <= top || holdsNoData(text) || (namedBelow && text === second)) return [""];
    const [label, ...values] = splitCells(withoutComment(text), delimiter) ?? [];
    if (values.length !== across.length)
      throw new InputError(
        `${file.path}, line ${lineNumber}: the row has ${values.length} values where ${across.length} are expected; mend or remove it`,
      );
    return values.map((value, i) => `${label}\t${across[i]}\t${value}`);
  });
}
