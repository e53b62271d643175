// A routine gets one kind of input for a whole run. Which one is found out on a few points, before its first request.

import { subsample } from "../../support/spacing.js";
import type { Call } from "../convention.js";
import type { InputKind } from "../language.js";
import { Crash, type Driver } from "./driver.js";

/** More than two, so that the shape of a result tells points from parts. */
const ORDINARY_AT = Float64Array.of(0.3, 0.7, 1.1, 1.5, 1.9);
const WRONG_TYPE = /^(Type|Attribute|Index|Method)Error/;

export function ordinaryCalls({ expression }: Driver): Call[] {
  return [1, 0.01].map((y) => ({ at: ORDINARY_AT, fixed: expression.scales ? [1, y] : [y] }));
}

async function failureOf(
  driver: Driver,
  calls: Call[],
  inputKinds: InputKind[],
  inputKind: number,
): Promise<Crash | undefined> {
  const answer = await driver.attempt(calls, { inputKind });
  if (answer instanceof Crash) return answer;
  const alone = inputKinds[inputKind].mayMislead && (await driver.attempt(calls, { inputKind: inputKinds.length - 1 }));
  if (!alone || alone instanceof Crash) return undefined;
  const differs = alone.values.some((value, i) => Math.abs(answer.values[i] - value) > 0.1 * Math.abs(value));
  return differs ? new Crash("it gives other values for single points") : undefined;
}

/** The first kind that works at ordinary points, or else at the first that are asked for. With none, the one whose error says most. */
export async function settleInputKind(
  driver: Driver,
  inputKinds: InputKind[],
  { at, fixed }: Call,
): Promise<{ inputKind: number; works: boolean }> {
  const some = subsample(at, ORDINARY_AT.length);
  const asked = { at: ORDINARY_AT.map((_at, i) => some[Math.min(i, some.length - 1)]), fixed };
  let failure: Crash | undefined;
  for (const calls of [ordinaryCalls(driver), [asked]]) {
    for (const inputKind of inputKinds.keys()) {
      failure = await failureOf(driver, calls, inputKinds, inputKind);
      if (!failure) return { inputKind, works: true };
    }
  }
  return { inputKind: WRONG_TYPE.test(failure?.message ?? "") ? 0 : inputKinds.length - 1, works: false };
}
