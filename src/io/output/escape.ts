// Control characters, and the marks that reorder text.
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** Text with nothing in it that a terminal obeys or XML forbids. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (mark) =>
    /\s/.test(mark) ? " " : `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

/** For HTML, SVG and XML, in text and in attributes. */
export function escapeMarkup(text: string): string {
  return printable(text).replace(/[&<>"']/g, (mark) => ENTITIES[mark]);
}

export function escapeMarkdown(text: string): string {
  return printable(text).replace(/[\\`*[\]|~$]|<(?! )|&(?! )|^[#>]|\b_|_\b/g, "\\$&");
}

/** Keeps a spreadsheet from running a cell as a formula. */
export function escapeFormula(text: string): string {
  return printable(text).replace(/^\s*[=+@-]/, "'$&");
}
