// A comment that names the columns, in another form than the rows have.

import { InputError, quote } from "../../support/input-error.js";
import { COMMENT_START, type Delimiter } from "./cells.js";
import { type ColumnSpec, headingsOf, matchColumns, normalized } from "./headings.js";

const NUMBERED =
  /(?:\bcol(?:umn)?s?\.? ?#?|^\W*|[,;] *| )\(?(\d{1,2})(?:[:=.)]|(?<=\D{3} ?\d+) | ?[-:=] ?)\s*([^\s,;:=\d][^\s,;([]*(?: ?[([][^)\]]*[)\]])?)/gi;

/** "columns: y, x, K", or "column 1: y" and so on, in one line or several. */
function listsIn(comments: string[], width: number): string[][] {
  const numbered = comments.flatMap((line) => [...line.matchAll(NUMBERED)]);
  const isCounted = numbered.every(([, number], i) => Number(number) === Number(numbered[0][1]) + i);
  const plain = comments.toReversed().flatMap((line) => {
    const list = line.replace(/^.*[:=]|^\s*(?:the )?(?:col(?:umn)?s|fields|format)(?: are)?\b/i, "");
    const inner = list.replace(/^\s*[([](.*)[)\]]\s*$/, "$1");
    return [inner.match(/(?:[^\s,;|([]|\s?[([][^)\]]*[)\]])+/g)?.filter((word) => word !== "and") ?? []];
  });
  return [isCounted ? numbered.map(([, , name]) => name) : [], ...plain].filter(({ length }) => length === width);
}

/** The header that the comments above a table amount to, if any. One that may mean another order is refused. */
export function headerInComments(
  path: string,
  above: string[],
  width: number,
  delimiter: Delimiter,
  columns: ColumnSpec[],
): string | undefined {
  const comments = above.flatMap((line) => (COMMENT_START.test(line) ? line.replace(COMMENT_START, "") : []));
  const placesIn = (line: string, mark: Delimiter): number[] =>
    matchColumns(headingsOf(line, mark), columns).flatMap((places, i) =>
      columns[i].optional ? [] : (places[0] ?? -1),
    );
  const unclear = (comment: string): InputError =>
    new InputError(
      `${path}: cannot tell from ${quote(comment.trim())} which column is which; head them ${columns.map(({ name }) => name).join(", ")}`,
    );
  const headers = listsIn(comments, width).map((names) => names.join(delimiter));
  const header = headers.find((line) => !placesIn(line, delimiter).includes(-1));
  if (header) return header;
  // A list of other names may still show that y comes first.
  const isMisleading = (names: string[]): boolean => {
    const places = columns
      .flatMap(({ name }) => names.findIndex((word) => normalized(word).split("_").includes(name)))
      .filter((place) => place >= 0);
    return places.some((place, i) => place < places[i - 1]);
  };
  const misleading = listsIn(comments.slice(-1), width).find(isMisleading);
  if (misleading) throw unclear(misleading.join(" "));
  for (const comment of comments.filter((line) => /\b(col(umn)?s?|fields|order)\b/i.test(line))) {
    const places = placesIn(comment.replace(/[,;:|=.]/g, " "), " ").filter((place) => place >= 0);
    if (places.some((place, i) => place < places[i - 1])) throw unclear(comment);
  }
  return undefined;
}
