import { type Shape, shapeText } from "../numerics/faddeeva/shape.js";
import type { Backend, Method } from "../numerics/methods/method.js";
import {
  backendFor,
  type Part,
  pairKernel,
  partKernel,
  QUANTITY_NAMES,
  type Quantity,
} from "../numerics/methods/quantity.js";
import { reference } from "../numerics/methods/reference.js";
import { isPauseDue, pause } from "../support/clean-up.js";
import { InputError } from "../support/input-error.js";
import type { Call, Convention, Scales } from "./convention.js";
import { toStandard } from "./convention.js";
import type { Grid, Row } from "./grid.js";
import type { CallOrigin, Revision } from "./language.js";

export type { Row };

export interface OutputRow extends Row {
  out: Float64Array;
  /** Under the quantity `complex`, `out` takes the real part and this the other. */
  imag?: { out: Float64Array };
}

/** What a routine's values are, what they are compared with, and what their error is a fraction of. */
export interface Comparison {
  quantity: Quantity;
  method: Method;
  measure: "relative" | "peak";
  /** A saved routine, whose values count as the right ones in place of the method's. */
  rival?: Routine;
}

export const PLAIN_COMPARISON: Comparison = { quantity: "real", method: reference, measure: "relative" };

export interface Answer {
  values: Float64Array;
  /** Present if the routine's results are complex. */
  imag?: Float64Array;
  /** The routine's own time for each pass over the input, if it was asked for and given. */
  seconds: number[];
}

/** Calls a user's routine with its own arguments, and then, if asked, times it for a while. */
export type Caller = (calls: Call[], timingSeconds?: number) => Promise<Answer>;

/** Where a routine comes from. A method's can be sent to a worker thread. */
export type Origin =
  | { kind: "method"; name: string; backend: Backend; shape?: Shape; quantity?: Quantity }
  | {
      kind: "module";
      specifier: string;
      convention: Convention;
      folders: string[];
      timeoutSeconds: number;
      revision?: Revision;
    }
  | {
      kind: "exec";
      command: string;
      convention: Convention;
      folder?: string;
      timeoutSeconds: number;
      revision?: Revision;
    }
  | { kind: "values"; path: string; convention?: Convention; takesNegativeY?: boolean }
  | CallOrigin;

/** How a routine is called, once that is settled for the run. */
export interface Calling {
  words?: string;
  /** Why it gets single points, though it takes some arrays. */
  fault?: Failure;
  /** The flags that had to be added for it to run. */
  added: string;
  /** From now on sends it many rows in one call, if that gives the same values for these calls as sending each alone. */
  tryPacking(calls: Call[]): Promise<void>;
  /** The array frameworks that its process has loaded so far, such as "jax". */
  frameworks(): string[];
  /** Ends its process. The next request starts a new one. */
  stop(): void;
}

export interface Identity {
  /** Whether the user chose its name. */
  isNamed: boolean;
  /** The files of its code, first those that define what it calls, in an order that the flags cannot change. */
  files: string[];
  /** The function, export or column that is used there. */
  member?: string;
  /** Its call or command, with its setup and flags. */
  text: string;
  /** The file from which it was read, or to which it was saved. */
  savedIn?: string;
  /** What that file says that it returns. */
  quantity?: Quantity;
}

/** Anything that gives K(x, y) or another part of w: a registry entry on one back end, or a user's routine. */
export interface Routine {
  name: string;
  /** What prose calls it, where that is not its name: the function that a call uses. */
  title?: string;
  /** For a user's routine: what tells it from others in a baseline. */
  identity?: Identity;
  origin: Origin;
  comparison: Comparison;
  /** Takes many rows at once, since each call may cost the launch of a program. */
  fill(rows: OutputRow[]): Promise<void>;
  method?: Method;
  /** Its back end in the output, if that is not its origin's. */
  backend?: string;
  call?: Caller;
  calling?: Calling;
  /** What its widths measure, if it is a profile. */
  scales?: Scales;
  /** Whether its own value at the center is 1. */
  hasUnitPeak?: boolean;
  /** The only points at which the routine can be asked. */
  grid?: Grid;
}

/** How a routine failed, for those who tell it in their own sentence. */
export interface Failure {
  /** What happened, without the flag and the remedy, as in "the routine crashed at x = 1, y = 0: ValueError". */
  event: string;
  /** The last line that it printed. */
  printed?: string;
}

/** The user's routine crashed, hung or answered nonsense. */
export class RoutineError extends InputError {
  /** The one point on which it crashed, if that is known. */
  place?: { x: number; y: number };

  constructor(
    message: string,
    excerpt: string[] = [],
    readonly failure: Failure = { event: message },
  ) {
    super(message, excerpt);
  }
}

export class TimeoutError extends RoutineError {
  /** Who was asked for what, when time ran out. */
  request?: { routine: Routine; rows: Row[] };
}

/** The routine takes arrays, and these points one at a time, but not these points as an array. */
export class ArrayFault extends RoutineError {
  constructor(
    message: string,
    excerpt: string[],
    failure: Failure,
    readonly goOnSingly: () => void,
  ) {
    super(message, excerpt, failure);
  }
}

/** For a `catch` around a routine that has run before: a crash is then a result, and any other error is thrown on. */
export function crashOf(error: unknown): Failure {
  if (!(error instanceof RoutineError) || error instanceof TimeoutError) throw error;
  return error.failure;
}

export function describeFailure({ event, printed }: Failure): string {
  return printed ? `${event}, after it printed "${printed}"` : event;
}

/** For a trial, in which a crash only means that it has no result. */
export async function unlessItCrashes<T>(attempt: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await attempt();
  } catch (error) {
    if (error instanceof RoutineError) return undefined;
    throw error;
  }
}

/** The flag that gave a user's routine, without its dashes. */
export function flagOf(origin: Origin): string {
  return origin.kind === "call" ? origin.language.flag : origin.kind;
}

export function pointsIn(rows: Row[]): number {
  return rows.reduce((sum, row) => sum + row.x.length, 0);
}

export function titleOf({ title, name }: Routine): string {
  return title ?? name;
}

/** The routine under its title, for figures and pages, which no script reads. */
export function titled(routine: Routine): Routine {
  return { ...routine, name: titleOf(routine) };
}

/** What turns a routine's own value into K, or into the other quantity. */
export function userToStandard(
  { scales, comparison, hasUnitPeak }: Pick<Routine, "scales" | "comparison" | "hasUnitPeak">,
  y: number,
  unit?: number,
): number {
  if (!hasUnitPeak) return toStandard(scales, comparison.quantity, unit);
  const peak = new Float64Array(1);
  partKernel(comparison.method, "real", "js")(peak, y, peak);
  return peak[0];
}

/** The part that goes into a row's `out`. */
export function firstPart(quantity: Quantity): Part {
  return quantity === "complex" ? "real" : quantity;
}

/** Where the true line has a shape, `reference` computes it. */
export function inPlaceOf(method: Method, comparison: Comparison): Method {
  return method === reference && comparison.method.shape ? comparison.method : method;
}

export function builtIn(given: Method, wanted?: Backend, comparison: Comparison = PLAIN_COMPARISON): Routine {
  const method = inPlaceOf(given, comparison);
  const { name, shape } = method;
  const { quantity } = comparison;
  const backend = backendFor(method, quantity, wanted);
  const kernel = partKernel(method, firstPart(quantity), backend);
  const pair = quantity === "complex" ? pairKernel(method, backend) : undefined;
  return {
    name,
    method,
    comparison,
    origin: { kind: "method", name, backend, shape, quantity },
    async fill(rows) {
      for (const { x, y, out, imag } of rows) {
        if (isPauseDue()) await pause();
        if (imag && pair) pair(x, y, out, imag.out);
        else kernel(x, y, out);
      }
    },
  };
}

/** A complex routine as two real ones; any other as it is. */
export function partsOf(routine: Routine): Routine[] {
  const { comparison } = routine;
  if (comparison.quantity !== "complex") return [routine];
  const fillImag: Routine["fill"] = (rows) =>
    routine.fill(rows.map((row) => ({ ...row, out: new Float64Array(row.x.length), imag: row })));
  return [
    { ...routine, comparison: { ...comparison, quantity: "real" } },
    { ...routine, comparison: { ...comparison, quantity: "imag" }, fill: fillImag },
  ];
}

export function backendOf({ origin, backend }: Routine): string {
  return backend ?? (origin.kind === "method" ? origin.backend : flagOf(origin));
}

/** The name of what the values are compared with, where that is not the reference. */
export function otherStandard({ method, rival }: Comparison): string | undefined {
  return rival?.name ?? (method.family === "reference" ? undefined : method.name);
}

/** The comparison in words, where it is not the plain one. */
export function describeComparison(comparison: Comparison): string {
  const { quantity, method, measure, rival } = comparison;
  const standard = otherStandard(comparison);
  return [
    quantity === "real" ? "" : ` for ${QUANTITY_NAMES[quantity]}`,
    standard ? ` against ${standard}` : "",
    method.shape ? ` ${rival ? "for" : "against"} the line with ${shapeText(method.shape)}` : "",
    measure === "peak" ? " as a fraction of the peak" : "",
  ].join("");
}
