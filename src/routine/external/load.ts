import { whenInterrupted } from "../../support/clean-up.js";
import { InputError } from "../../support/input-error.js";
import { warn } from "../../support/progress.js";
import { callsFor, type Scales, scalesOf } from "../convention.js";
import {
  type Answer,
  type Caller,
  type Origin,
  type OutputRow,
  ownToStandard,
  pointsIn,
  type Routine,
  type Yardstick,
} from "../routine.js";
import { commandCaller } from "./exec.js";
import { argumentsOf, readExpression } from "./expression.js";
import { inLots, requestFor } from "./request.js";
import { Thread } from "./thread.js";

export type ExternalOrigin = Exclude<Origin, { kind: "method" }>;

async function callerOf(
  origin: Exclude<ExternalOrigin, { kind: "values" }>,
  { quantity }: Yardstick,
): Promise<[Caller, Scales | undefined]> {
  if (origin.kind === "exec") return [commandCaller(origin, quantity === "complex"), scalesOf(origin.convention)];
  if (origin.kind === "module" || origin.kind === "js") {
    const { scalars, scales } = argumentsOf(origin);
    const thread = new Thread<Answer>("dist/routine-worker.js", { origin });
    whenInterrupted(() => thread.close());
    const ask: Caller = (calls, seconds) => thread.ask(requestFor(calls, scalars), seconds);

    return [inLots(ask), scales];
  }
  const expression = readExpression(origin);
  return [await (await import("./program-caller.js")).programCaller(origin, expression), expression.scales];
}

/** Hands an answer out to the rows that asked for it, in terms of K. */
export function distribute(routine: Routine, answer: Answer, rows: OutputRow[]): void {
  const values = (routine.yardstick.quantity === "imag" && answer.imag) || answer.values;
  let next = 0;
  for (const { y, out, imag, unit } of rows) {
    const scale = ownToStandard(routine, y, unit);
    for (let i = 0; i < out.length; i++) out[i] = scale * values[next + i];
    if (imag && answer.imag) for (let i = 0; i < out.length; i++) imag.out[i] = scale * answer.imag[next + i];
    next += out.length;
  }
}

/** A user's routine, as something that gives K(x, y) like any registry entry. */
export async function loadRoutine(
  name: string,
  origin: ExternalOrigin,
  yardstick: Yardstick,
  hasUnitPeak?: boolean,
): Promise<Routine> {
  if (origin.kind === "values") {
    const { tabulatedRoutine } = await import("./values.js");
    return tabulatedRoutine(name, origin.path, origin.convention, yardstick, { ...origin, hasUnitPeak });
  }
  const [call, scales] = await callerOf(origin, yardstick);
  const { quantity } = yardstick;
  let owesHint = quantity !== "complex" && quantity !== "imag";
  const routine: Routine = {
    name,
    origin,
    yardstick,
    call,
    scales,
    hasUnitPeak,
    async fill(rows) {
      if (pointsIn(rows) === 0) return;
      const answer = await call(callsFor(rows, scales));
      if (quantity === "complex" && !answer.imag) {
        throw new InputError(
          `--quantity complex: the result of --${origin.kind} is real; give w, or choose real or imag`,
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
