import type { Kernel } from "../faddeeva/kernel.js";
import type { WidthName } from "../faddeeva/widths.js";
import type { Backend, Method } from "../methods/method.js";
import { fastestBackend, kernelOf } from "../methods/registry.js";
import { InputError } from "../support/input-error.js";
import type { Grid } from "./grid.js";

export interface Row {
  x: Float64Array;
  y: number;
}

export interface OutputRow extends Row {
  out: Float64Array;
}

/** What a routine takes and returns: K(x, y), or a unit-area profile of an offset and two named widths. */
export type Convention = "k" | WidthName;

/** Calls a user's routine with its own arguments, one array each. */
export type Caller = (columns: Float64Array[]) => Promise<Float64Array>;

/** Where a routine comes from, in a form that can be sent to a worker thread. */
export type Origin =
  | { kind: "method"; name: string; backend: Backend }
  | { kind: "module"; specifier: string; convention: Convention }
  | { kind: "exec"; command: string; convention: Convention; timeoutSeconds: number }
  | { kind: "values"; path: string; convention: Convention };

/** Anything that gives K(x, y): a registry entry on one back end, or a user's routine. */
export interface Routine {
  name: string;
  origin: Origin;
  /** Takes many rows at once, since each call may cost the launch of a program. */
  fill(rows: OutputRow[]): Promise<void>;
  method?: Method;
  call?: Caller;
  /** The only points at which the routine can be asked. */
  grid?: Grid;
}

/** The user's routine crashed, hung or answered nonsense. */
export class RoutineError extends InputError {}

export function fillWith(kernel: Kernel): Routine["fill"] {
  return async (rows) => {
    for (const { x, y, out } of rows) kernel(x, y, out);
  };
}

export function builtIn(method: Method, backend: Backend = fastestBackend(method)): Routine {
  const { name } = method;
  return { name, method, origin: { kind: "method", name, backend }, fill: fillWith(kernelOf(method, backend)) };
}

export function backendOf({ origin }: Routine): string {
  return origin.kind === "method" ? origin.backend : origin.kind;
}

export function conventionOf({ origin }: Routine): Convention {
  return origin.kind === "method" ? "k" : origin.convention;
}

/** Cross sections are summed inside the kernels, which a user's routine cannot join. */
export function methodOrigin({ origin }: Routine): Extract<Origin, { kind: "method" }> {
  if (origin.kind !== "method")
    throw new InputError(`--${origin.kind}: cross sections take built-in methods only; use --method`);
  return origin;
}
