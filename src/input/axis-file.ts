import { holdsNoData, withoutComment } from "./cells.js";
import { readTable, requireFinite } from "./table.js";
import { openText, type TextFile } from "./text-file.js";

const HEADINGS: Record<string, RegExp> = { x: /^x$/, y: /^y$/, nu: /^(nu|ν|wavenumber)(_cm_1)?$/ };

/** A file whose only numbers stand side by side on one line is read as if they stood one below the other. */
function unfolded(file: TextFile): TextFile {
  const content = file.head.filter((line) => !holdsNoData(line));
  if (content.length !== 1) return file;
  const line = withoutComment(content[0]).trim();
  const commasSeparate = !/[;\t]|\d\s+[+-]?\d/.test(line) && /\.|,\s|,.*,/.test(line);
  const head = line.split(commasSeparate ? "," : /[;\s]+/).filter((cell) => cell.trim());
  if (head.length < 2 || !/^["+-]*\.?\d/.test(line)) return file;
  const lineNumber = file.head.indexOf(content[0]) + 1;
  const forEachLine: TextFile["forEachLine"] = async (visit) => {
    for (const cell of head) visit(cell, lineNumber);
  };
  return { path: file.path, head, forEachLine };
}

/** The values of `@FILE`: its only column, its only row, or the column headed with the axis's name. */
export async function readAxisFile(path: string, axis: string): Promise<number[]> {
  const values: number[] = [];
  const spec = { columns: [{ name: axis, heading: HEADINGS[axis] }], headerOptional: true };
  await readTable(unfolded(await openText(path)), spec, ([value]) => values.push(requireFinite(value, axis)));
  return values;
}
