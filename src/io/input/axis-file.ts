import { counted } from "../../support/numerals.js";
import { warn } from "../../support/progress.js";
import { holdsNoData, withoutComment } from "./cells.js";
import { Column } from "./column.js";
import type { ColumnSpec } from "./headings.js";
import { readTable, requireFinite } from "./table.js";
import { openText, type TextFile } from "./text-file.js";

/** A file whose only numbers stand side by side on one line is read as if they stood one below the other. */
function unfolded(file: TextFile): TextFile {
  const content = file.head.filter((line) => !holdsNoData(line));
  if (content.length !== 1) return file;
  const line = withoutComment(content[0]).trim();
  const commasSeparate = !/[;\t]|\d\s+[+-]?\d/.test(line) && /\.|,\s|,.*,/.test(line);
  const head = line.split(commasSeparate ? "," : / *[;\t] *|\s+/);
  if (head.filter((cell) => cell.trim()).length < 2 || !/^["+-]*\.?\d/.test(line)) return file;
  const lineNumber = file.head.indexOf(content[0]) + 1;
  const forEachLine: TextFile["forEachLine"] = async (visit) => {
    for (const cell of head) visit(cell, lineNumber);
  };
  return { path: file.path, head: head.slice(0, 2000), forEachLine };
}

/** The values of `@FILE`: its only column, its only row, or the column with the axis's heading. */
export async function readAxisFile(
  path: string,
  column: ColumnSpec,
  mostRows: number,
): Promise<{ values: Float64Array; heading: string }> {
  const values = new Column();
  const spec = { columns: [column], headerOptional: true, mostRows };
  const { headings, gap } = await readTable(unfolded(await openText(path)), spec, (row) =>
    values.push(requireFinite(row[0], column.name)),
  );
  if (gap)
    warn(
      `${path}, line ${gap}: an empty cell lies between the values; it was skipped, so the grid has ${counted(values.length, "point")}`,
    );
  return { values: values.toArray(), heading: headings[0] };
}
