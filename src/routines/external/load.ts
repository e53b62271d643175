import { InputError } from "../../support/input-error.js";
import { warn } from "../../support/progress.js";
import { callsFor, scalesOf } from "../convention.js";
import type { CallOrigin } from "../language.js";
import { javascript } from "../languages/javascript.js";
import {
  type Answer,
  type Caller,
  type Comparison,
  flagOf,
  type Origin,
  type OutputRow,
  pointsIn,
  type Routine,
  TimeoutError,
  userToStandard,
} from "../routine.js";
import { commandCaller } from "./exec.js";
import { readExpression } from "./expression.js";
import { programCaller } from "./program-caller.js";

export type ExternalOrigin = Exclude<Origin, { kind: "method" }>;

const ARGUMENTS = {
  k: "x, y",
  sigma: "offset, sigma, gamma",
  hwhm: "offset, gaussian_hwhm, lorentzian_hwhm",
  fwhm: "offset, gaussian_fwhm, lorentzian_fwhm",
};

/** A module is a call to its function, which the driver knows as `exported`. */
function callTo({ specifier, convention, ...rest }: Extract<Origin, { kind: "module" }>): CallOrigin {
  const language = { ...javascript, flag: "module" };
  const text = `exported(${ARGUMENTS[convention]})`;
  return { ...rest, kind: "call", language, text, sources: [specifier], flags: "", setup: [], onFailure: "give up" };
}

async function connect(
  origin: Exclude<ExternalOrigin, { kind: "values" }>,
  { quantity }: Comparison,
  hasUnitPeak?: boolean,
): Promise<Pick<Routine, "origin" | "scales" | "calling"> & { call: Caller }> {
  if (origin.kind === "call")
    return { scales: readExpression(origin).scales, ...(await programCaller({ ...origin, hasUnitPeak })) };
  const inputKind =
    origin.kind === "exec"
      ? { call: commandCaller(origin, quantity === "complex") }
      : await programCaller(callTo(origin));
  return { ...inputKind, origin, scales: scalesOf(origin.convention) };
}

/** Hands an answer out to the rows that asked for it, in terms of K. */
export function distribute(routine: Routine, answer: Answer, rows: OutputRow[]): void {
  const values = (routine.comparison.quantity === "imag" && answer.imag) || answer.values;
  let next = 0;
  for (const { y, out, imag, unit } of rows) {
    const scale = userToStandard(routine, y, unit);
    for (let i = 0; i < out.length; i++) out[i] = scale * values[next + i];
    if (imag && answer.imag) for (let i = 0; i < out.length; i++) imag.out[i] = scale * answer.imag[next + i];
    next += out.length;
  }
}

/** A user's routine, as something that gives K(x, y) like any registry entry. */
export async function loadRoutine(
  name: string,
  origin: ExternalOrigin,
  comparison: Comparison,
  hasUnitPeak?: boolean,
): Promise<Routine> {
  if (origin.kind === "values") {
    const { tabulatedRoutine } = await import("./values.js");
    return tabulatedRoutine(name, origin.path, origin.convention, comparison, { ...origin, hasUnitPeak });
  }
  return withComparison({ ...(await connect(origin, comparison, hasUnitPeak)), name, hasUnitPeak }, comparison);
}

/** A routine that can be called, with its results read for this comparison. */
export function withComparison(own: Omit<Routine, "fill" | "comparison">, comparison: Comparison): Routine {
  const { call, scales, origin } = own;
  const { quantity } = comparison;
  let owesHint = quantity !== "complex" && quantity !== "imag";
  const routine: Routine = {
    ...own,
    comparison,
    async fill(rows) {
      if (pointsIn(rows) === 0 || !call) return;
      const answer = await call(callsFor(rows, scales)).catch((error: unknown) => {
        if (error instanceof TimeoutError) error.request = { routine, rows };
        throw error;
      });
      if (quantity === "complex" && !answer.imag) {
        throw new InputError(
          `--quantity complex: the result of --${flagOf(origin)} is real; give w, or choose real or imag`,
        );
      }
      if (answer.imag && owesHint) {
        owesHint = false;
        const other = quantity === "real" ? "; --quantity complex judges both parts" : "";
        warn(`the result is complex, and only its real part is used${other}`);
      }
      distribute(routine, answer, rows);
    },
  };
  return routine;
}

/** A user's routine, judged as another quantity. A table or a command is read differently for each. */
export async function judgedAs(routine: Routine, comparison: Comparison): Promise<Routine> {
  const { name, origin, hasUnitPeak } = routine;
  if (origin.kind !== "values" && origin.kind !== "exec") return withComparison(routine, comparison);
  return { ...routine, ...(await loadRoutine(name, origin, comparison, hasUnitPeak)) };
}
