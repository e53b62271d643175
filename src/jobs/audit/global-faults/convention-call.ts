// Writes the user's call anew, so that a routine that follows an argument model gets what it expects.

import { isRatio } from "../../../numerics/faddeeva/shape.js";
import {
  GAUSSIAN_NAMES,
  LORENTZIAN_NAMES,
  readExpression,
  replaceVariables,
} from "../../../routines/external/expression.js";
import type { CallOrigin, Expression } from "../../../routines/language.js";
import { type ArgumentModel, equals } from "../measure/convention/argument-model.js";
import { isSame } from "../measure/convention/constants.js";
import { literal, product, spellingOf, times, withResult } from "./fix.js";

const [OFFSET, GAUSSIAN, LORENTZIAN] = [0, 1, 2];

class CallWriter {
  private readonly expression: Expression;

  constructor(
    private readonly origin: CallOrigin,
    private readonly model: ArgumentModel,
  ) {
    this.expression = readExpression(origin);
  }

  private times(term: string, factor: number): string {
    return times(term, factor, this.origin);
  }

  private offset(factor: number): string {
    const { along, scales } = this.expression;
    const { shift, gaussian } = this.model;
    const stretched = this.times(along, scales ? 1 : gaussian.factor);
    const moved = `(${stretched} ${shift.factor < 0 ? "-" : "+"} ${literal(Math.abs(shift.factor), this.origin)})`;
    return this.times(equals(shift, 0) ? stretched : moved, factor);
  }

  /** By another of our names for that width, if one has the right size. */
  private width(role: number, factor: number): string {
    const { scalars, scales } = this.expression;
    const { gaussian, lorentzian } = this.model;
    if (!scales) return this.times("y", gaussian.factor / lorentzian.factor);
    const names = role === GAUSSIAN ? GAUSSIAN_NAMES : LORENTZIAN_NAMES;
    const scale = role === GAUSSIAN ? scales.gaussian * gaussian.factor : scales.lorentzian * lorentzian.factor;
    const used = scalars.find(({ name, place }) => place === role - 1 && !isRatio(name))?.name ?? Object.keys(names)[0];
    const fitting = [used, ...Object.keys(names)].find((name) => isSame(names[name], scale / factor));
    return fitting ?? this.times(used, (factor * names[used]) / scale);
  }

  /** What must stand, times `factor`, where the call has its offset, its Gaussian width or its Lorentzian width. */
  private inPlaceOf(declaredRole: number, factor: number = 1): string {
    const role = this.model.order.indexOf(declaredRole);
    return role === OFFSET ? this.offset(factor) : this.width(role, factor);
  }

  private z(): string {
    const { order, shift, gaussian, lorentzian } = this.model;
    const { conjugate, complex } = spellingOf(this.origin);
    const hasComplexArithmetic = conjugate !== undefined;
    const isStretch = order[0] === OFFSET && equals(shift, 0) && equals(lorentzian, 1);
    if (isStretch && (hasComplexArithmetic || equals(gaussian, 1))) return this.times("z", gaussian.factor);
    return complex(this.inPlaceOf(OFFSET), this.inPlaceOf(LORENTZIAN));
  }

  /** A pseudo-Voigt's one width follows both of the line's, so it can undo only what they share. */
  private mixtureName(name: string): string | undefined {
    const { gaussian } = this.model;
    if (name === "eta") return undefined;
    if (name === "fwhm" && equals(gaussian, 2)) return "hwhm";
    return name === "hwhm" && equals(gaussian, 0.5) ? "fwhm" : this.times(name, 1 / gaussian.factor);
  }

  private variable(name: string): string | undefined {
    const { along, scalars, scales } = this.expression;
    const { gaussian, lorentzian } = this.model;
    if (name === along) return this.inPlaceOf(OFFSET);
    if (name === "z") return this.z();
    if (isRatio(name)) return this.times(name, (scales ? 1 : gaussian.factor) / lorentzian.factor);
    const scalar = scalars.find((known) => known.name === name);
    if (scalar?.derive) return this.mixtureName(name);
    return scalar && this.inPlaceOf(scales ? scalar.place + 1 : LORENTZIAN, scalar.factor);
  }

  /** As in "/gamma", which takes a power of a width out of the height. */
  private withoutPower(role: number, power: number): string {
    const width = Math.abs(power) === 0.5 ? `sqrt(${this.inPlaceOf(role)})` : this.inPlaceOf(role);
    return `${power > 0 ? "/" : "*"}${width}`.repeat(Math.ceil(Math.abs(power)));
  }

  write(): string | undefined {
    const { origin, expression } = this;
    const { order, shift, gaussian, height } = this.model;
    const changesRow = order[0] !== OFFSET || !equals(shift, 0) || (!expression.scales && !equals(gaussian, 1));
    if (expression.form === "row" && changesRow && !spellingOf(origin).hasArrayArithmetic) return undefined;
    const text = replaceVariables(origin, (name) => this.variable(name));
    if (equals(height, 1)) return text;
    const widths = this.withoutPower(GAUSSIAN, height.g) + this.withoutPower(LORENTZIAN, height.l);
    return withResult({ ...origin, text }, (result) => product(result, 1 / height.factor, origin) + widths);
  }
}

/** Undefined if the correction cannot be written in the call's language. */
export function correctedCall(origin: CallOrigin, model: ArgumentModel): string | undefined {
  return new CallWriter(origin, model).write();
}
