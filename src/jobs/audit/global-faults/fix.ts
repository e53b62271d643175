// What the fixes share: writing in the call's own language, and correcting a routine from outside.

import { LORENTZIAN_NAMES, readExpression, replaceVariables } from "../../../routines/external/expression.js";
import type { CallOrigin, Spelling } from "../../../routines/language.js";
import type { OutputRow, Routine, Row } from "../../../routines/routine.js";
import { isSame, knownConstant } from "../measure/convention/constants.js";

const OUTPUT_NAMES = ["out", "re", "im"];
const INNERMOST_PARENTHESES = /\([^()]*\)/g;
/** Names, numbers, products and quotients, which a further factor may follow as they are. */
const PRODUCT = /^[\w.*/: ]*$/;
const LOOSER_THAN_PRODUCT = / (if|and|or) /;

export function spellingOf(origin: CallOrigin): Spelling {
  return origin.language.spelling(origin);
}

export function literal(value: number, origin: CallOrigin): string {
  // A rounding in the last bit must not bring a tail of nines.
  const short = Number(value.toPrecision(12));
  const text = String(Math.abs(short - value) < 1e-15 * Math.abs(value) ? short : Number(value.toPrecision(16)));
  return spellingOf(origin).number?.(text) ?? text;
}

/** A positive number, by its name if it has one. */
export function constantIn(origin: CallOrigin, value: number): string {
  return knownConstant(value)?.code ?? literal(value, origin);
}

/** `term` times a factor, by whichever of the factor and its inverse reads better. It may need parentheses. */
export function product(term: string, factor: number, origin: CallOrigin): string {
  if (factor < 0) return `-${times(term, -factor, origin)}`;
  if (isSame(factor, 1)) return term;
  const lengthOf = (value: number): number =>
    knownConstant(value)?.code ? 0 : String(Number(value.toPrecision(14))).length;
  return lengthOf(1 / factor) < lengthOf(factor)
    ? `${term}/${constantIn(origin, 1 / factor)}`
    : `${term}*${constantIn(origin, factor)}`;
}

/** The same, safe to stand anywhere. */
export function times(term: string, factor: number, origin: CallOrigin): string {
  return isSame(factor, 1) ? term : `(${product(term, factor, origin)})`;
}

function isProduct(code: string): boolean {
  const outer = code.replace(INNERMOST_PARENTHESES, "");
  return outer === code ? PRODUCT.test(code) && !LOOSER_THAN_PRODUCT.test(code) : isProduct(outer);
}

/** The call with its result changed: its value, or else each output, in a further statement. */
export function withResult(origin: CallOrigin, change: (result: string) => string): string | undefined {
  const { text, form, names } = readExpression(origin);
  const { hasArrayArithmetic, assignment = "=" } = spellingOf(origin);
  if (form === "value") return change(isProduct(text) ? text : `(${text})`);
  if (form === "row" && !hasArrayArithmetic) return undefined;
  const outputs = names.filter((name) => OUTPUT_NAMES.includes(name));
  return [text, ...outputs.map((name) => `${name} ${assignment} ${change(name)}`)].join("; ");
}

type Rewrite = (name: string) => string;

/** The call with x, or the offset, and y changed, in z too. */
export function withInput(origin: CallOrigin, { x = String, y = String }: { x?: Rewrite; y?: Rewrite }): string {
  return replaceVariables(origin, (name) => {
    if (name === "z") return spellingOf(origin).complex(x("x"), y("y"));
    if (name === "x" || name === "offset") return x(name);
    return name === "y" || Object.hasOwn(LORENTZIAN_NAMES, name) ? y(name) : undefined;
  });
}

export interface RowChange {
  /** The row to ask for instead. */
  asked?: Row;
  /** Both parts of the corrected value at x. */
  result?(re: number, im: number, x: number): number[];
}

/** A routine that asks this one for other rows, and changes its results. */
export function withChangedRows(routine: Routine, changeOf: (row: Row) => RowChange): Routine {
  // One part of a complex result may need the other, also where only one is asked for.
  const isComplex = routine.comparison.quantity === "complex";
  const fill: Routine["fill"] = async (rows) => {
    const changes = rows.map(changeOf);
    const requests = rows.map((row, k) => {
      const { x, y, unit } = changes[k].asked ?? row;
      const spare = isComplex ? { out: new Float64Array(x.length) } : undefined;
      return { ...row, x, y, unit, imag: row.imag ?? spare };
    });
    await routine.fill(requests);
    for (const [k, request] of requests.entries()) changeResults(request, rows[k].x, changes[k]);
  };
  return { ...routine, fill };
}

function changeResults({ out, imag }: OutputRow, xs: Float64Array, { result }: RowChange): void {
  for (let i = 0; result && i < xs.length; i++) {
    const [re, im] = result(out[i], imag?.out[i] ?? 0, xs[i]);
    out[i] = re;
    if (imag) imag.out[i] = im;
  }
}
