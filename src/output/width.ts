import stringWidth from "string-width";

/** The cells that text takes on a terminal. Latin, Greek, mathematics and blocks take one each, which spares a slow look-up. */
export function widthOf(text: string): number {
  return /[^ -~\u00b0-\u00ff\u0391-\u03c9\u2070-\u22ff\u2500-\u259f]/.test(text) ? stringWidth(text) : text.length;
}
