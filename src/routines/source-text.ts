// The one place that tells code from comments and strings. A string may hold the mark of a comment, and a comment a
// quote, so both are found in one pass.

import { SLASH_COMMENTS, type Syntax } from "./language.js";

/** In single or double quotes, with backslash escapes. */
export const USUAL_STRING: string = String.raw`"(?:\\[\s\S]|[^"\\\n])*"|'(?:\\[\s\S]|[^'\\\n])*'`;

/** With the raw strings of C++. The name in an `#include` is no string. */
export const C_SYNTAX: Syntax = {
  comment: SLASH_COMMENTS,
  string: String.raw`\bR"(?<mark>\w*)\([\s\S]*?\)\k<mark>"|${USUAL_STRING}`,
  verbatim: String.raw`#[ \t]*include[ \t]*(?:"[^"\n]*"|<[^>\n]*>)`,
};

export const FORTRAN_SYNTAX: Syntax = {
  comment: "!.*",
  string: String.raw`"[^"\n]*"|'[^'\n]*'`,
  ignoresCase: true,
  indexesWithParentheses: true,
};

function rewritten(
  text: string,
  { comment, string = USUAL_STRING, verbatim = "(?!)" }: Syntax,
  ofString: (text: string) => string,
): string {
  const parts = new RegExp(`(${verbatim})|(${comment})|${string}`, "g");
  return text.replace(parts, (part, kept?: string, commented?: string) => {
    if (kept) return kept;
    return commented ? commented.replace(/[^\n]+/g, " ") : ofString(part);
  });
}

export function withoutComments(text: string, syntax: Syntax): string {
  return rewritten(text, syntax, (string) => string);
}

/** Each string becomes an empty one. */
export function withoutCommentsAndStrings(text: string, syntax: Syntax): string {
  return rewritten(text, syntax, () => '""');
}
