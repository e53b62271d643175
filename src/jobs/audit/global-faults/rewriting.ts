// What the corrections share: writing in the call's own language, and mending a routine from outside.

import { LORENTZIAN_NAMES, readExpression, replaceVariables } from "../../../routines/external/expression.js";
import type { CallOrigin, Spelling } from "../../../routines/language.js";
import type { Routine, Row } from "../../../routines/routine.js";

export function spellingOf(origin: CallOrigin): Spelling {
  return origin.language.spelling(origin);
}

export function complexOf(origin: CallOrigin, re: string, im: string): string {
  return spellingOf(origin).complex(re, im);
}

export function literal(value: number, origin: CallOrigin): string {
  // A rounding in the last bit must not bring a tail of nines.
  const short = Number(value.toPrecision(12));
  const text = String(Math.abs(short - value) < 1e-15 * Math.abs(value) ? short : Number(value.toPrecision(16)));
  return spellingOf(origin).number?.(text) ?? text;
}

/** The call with its result changed: its value, or else each output, in a further statement. */
export function withResult(origin: CallOrigin, change: (result: string) => string): string | undefined {
  const { text, form, names } = readExpression(origin);
  if (form === "row" && !spellingOf(origin).hasArrayArithmetic) return undefined;
  const outputs = names.filter((name) => ["out", "re", "im"].includes(name));
  if (form !== "value")
    return [text, ...outputs.map((name) => `${name} ${spellingOf(origin).assignment ?? "="} ${change(name)}`)].join(
      "; ",
    );
  let outer = text;
  while (/\([^()]*\)/.test(outer)) outer = outer.replace(/\([^()]*\)/g, "");
  return change(/[^\w.*/:]/.test(outer.replaceAll(" ", "_").replace(/_(if|and|or)_/, "?")) ? `(${text})` : text);
}

/** The call with x, or the offset, and y changed, in z too. */
export function withInput(
  origin: CallOrigin,
  changeX: (name: string) => string,
  changeY: (name: string) => string,
): string {
  return replaceVariables(origin, (name) => {
    if (name === "z") return complexOf(origin, changeX("x"), changeY("y"));
    if (name === "x" || name === "offset") return changeX(name);
    return name === "y" || Object.hasOwn(LORENTZIAN_NAMES, name) ? changeY(name) : undefined;
  });
}

type Change = (row: Row) => [asked: Row, result: (re: number, im: number, x: number) => number[]];

/** `outer`, computed by asking `inner` for other rows and changing its results. */
export function changedRows(outer: Routine, inner: Routine, change: Change): Routine {
  const fill: Routine["fill"] = async (rows) => {
    const changes = rows.map(change);
    // One part of a complex result may need the other, also where only one is asked for.
    const isComplex = inner.comparison.quantity === "complex";
    const filled = rows.map((row) => ({
      ...row,
      imag: row.imag ?? (isComplex ? { out: new Float64Array(row.x.length) } : undefined),
    }));
    await inner.fill(
      filled.map((row, k) => ({ ...row, x: changes[k][0].x, y: changes[k][0].y, unit: changes[k][0].unit })),
    );
    for (const [k, { x, out, imag }] of filled.entries()) {
      for (let i = 0; i < x.length; i++) {
        const parts = changes[k][1](out[i], imag?.out[i] ?? 0, x[i]);
        out[i] = parts[0];
        if (imag) imag.out[i] = parts[1];
      }
    }
  };
  return { ...outer, fill };
}
