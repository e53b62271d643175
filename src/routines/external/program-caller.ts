import { InputError } from "../../support/input-error.js";
import { warn } from "../../support/progress.js";
import { type Call, placeOf, pointsInCalls } from "../convention.js";
import type { CallOrigin, Expression } from "../language.js";
import { type Answer, ArrayFault, type Caller, type Calling, RoutineError } from "../routine.js";
import { located } from "./crash.js";
import { Crash } from "./driver.js";
import { describeInput } from "./expression.js";
import { findFix, unconverted } from "./fix.js";
import { settleInputKind } from "./input-kind.js";
import { expectationFrom, fewPointsOf, joinedAnswers, meets, nudged, paddedGroups } from "./packing.js";
import { inChunks } from "./request.js";
import { builderIn, start } from "./start.js";
import { temporaryFolder } from "./workspace.js";

/** Exact in single precision, and unlike any value of a line shape. */
const SECOND_FILL = -1234.5;

const PACKED_WORDS = "on arrays, with a y for each point";

function inputAt(expression: Expression, calls: Call[], place: number): string {
  const [{ at, fixed }, ...rest] = calls;
  return place < at.length ? describeInput(expression, at[place], fixed) : inputAt(expression, rest, place - at.length);
}

/** Builds the driver for a call, and starts it. */
export async function programCaller(
  given: CallOrigin,
): Promise<{ origin: CallOrigin; call: Caller; calling: Calling }> {
  const { driver, added, hint } = await start(given);
  const { origin, expression } = driver;
  const { flag } = origin.language;
  const inputKinds = driver.program.inputKinds ?? origin.language.inputKinds ?? [];
  const calling: Calling = {
    added: added.join(" "),
    tryPacking,
    frameworks: () => driver.loaded().frameworks,
    stop: () => driver.stop(),
  };
  let inputKind = 0;
  let isSettled = inputKinds.length < 2;
  let hasAnswered = false;
  let packedKind: number | undefined;
  const outputs = expression.names
    .filter((name) => ["out", "re", "im"].includes(name))
    .sort()
    .reverse();
  let [addsToOutput, owesHint, chunks] = [false, origin.setup.length === 0 || hint !== undefined, 0];

  /** Outputs hold −0 before the call, which suits a routine that adds to them. Where that is left, a second fill tells. */
  async function requireSet(calls: Call[], { values, imag }: Answer): Promise<void> {
    const parts = imag ? [values, imag] : [values];
    if (addsToOutput || !parts.some((part) => part.some((value) => Object.is(value, -0)))) return;
    const again = await driver.ask(calls, { fill: SECOND_FILL, inputKind });
    addsToOutput = values.some((value, i) => value > 0 && Math.abs(again.values[i] - SECOND_FILL - value) < 1e-3);
    const places = [again.values, again.imag].map((part) => part?.indexOf(SECOND_FILL) ?? -1);
    const part = places.findIndex((place) => place >= 0);
    if (addsToOutput || part < 0) return;
    const event = `${outputs[part]} was never set at ${inputAt(expression, calls, places[part])}`;
    const fault = `--${flag}: ${event}`;
    const plain = unconverted(origin);
    if (plain.text === origin.text)
      throw new RoutineError(`${fault}; check that it is the routine's output there`, [], { event });
    const { fix } = await findFix(origin, plain, builderIn(temporaryFolder()));
    throw new InputError(
      `${fault}, since the routine gets a converted copy; ${fix?.words ?? "declare its type with --setup"}`,
    );
  }

  /** No line shape is 0 throughout its core, but a routine whose tables are empty is. */
  function hintAtZeros(calls: Call[], { values }: Answer): void {
    let first = 0;
    const empty = calls.find(({ at }) => {
      const core = values.subarray(first, first + at.length).filter((_value, i) => at[i] !== 0 && Math.abs(at[i]) <= 2);
      first += at.length;
      return core.length > 0 && core.every((value) => value === 0);
    });
    owesHint = !empty && ++chunks < 3;
    const remedy = hint
      ? `the routine needs a table filled first: ${hint}`
      : "if the routine needs a table filled first, do that with --setup";
    if (empty) warn(`nothing but 0 came back near the center; ${remedy}`);
  }

  /** What to throw for a crash: a fault of arrays alone, if the routine takes the same points singly. */
  async function faultOf(all: Call[], crash: Crash): Promise<RoutineError> {
    const { calls, lines, lastCrash } = await located(driver, all, inputKind, crash);
    const [where, ...excerpt] = lines;
    const single = isSettled ? inputKinds.findIndex(({ isSingle }) => isSingle) : -1;
    const { printed } = lastCrash.failure;
    if (single <= inputKind || (await driver.attempt(calls, { inputKind: single })) instanceof Crash) {
      const event = `the routine crashed ${where}`;
      const error = new RoutineError(`--${flag}: ${event}`, excerpt, { event, printed });
      error.place = placeOf(calls, expression.scales);
      return error;
    }
    const failure = { event: `the routine takes some arrays, but crashed ${where}`, printed };
    return new ArrayFault(`--${flag}: ${failure.event}`, excerpt, failure, () => {
      inputKind = single;
      calling.fault = failure;
    });
  }

  /** Undefined if it crashes so. A timing gets the points as they are, since padding would count. */
  async function askPacked(calls: Call[], kind: number, seconds?: number): Promise<Answer | undefined> {
    const answers: Answer[] = [];
    for (const group of seconds ? [calls] : paddedGroups(calls)) {
      const answer = await driver.attempt(group, { seconds, inputKind: kind });
      if (answer instanceof Crash) return undefined;
      answers.push(answer);
    }
    return seconds ? answers[0] : joinedAnswers(answers, pointsInCalls(calls));
  }

  async function tryPacking(calls: Call[]): Promise<void> {
    if (packedKind !== undefined || !inputKinds.some(({ packedAs }) => packedAs)) return;
    const byRows = await call(calls);
    const { packedAs } = inputKinds[inputKind];
    if (packedAs === undefined) return;
    const expected = expectationFrom(calls, byRows, await call(nudged(calls, byRows)));
    // A few points first: an array of y may also be broadcast against x, to a result too large to hold.
    for (const trial of [fewPointsOf(expected), expected]) {
      const packed = await askPacked(trial.calls, packedAs);
      if (!packed || !meets(trial, packed)) return;
    }
    packedKind = packedAs;
  }

  const ask = inChunks(async (calls, seconds) => {
    const mayPack = !calling.fault && !calls.some(({ staysWhole }) => staysWhole);
    const packed = mayPack && packedKind !== undefined && (await askPacked(calls, packedKind, seconds));
    if (packed) return packed;
    if (!isSettled) ({ inputKind, works: isSettled } = await settleInputKind(driver, inputKinds, calls[0]));
    const answer = await driver.attempt(calls, { seconds, inputKind });
    if (answer instanceof Crash) throw await faultOf(calls, answer);
    if (expression.form !== "value" && origin.language.outputs.includes("out")) await requireSet(calls, answer);
    if (owesHint) hintAtZeros(calls, answer);
    return answer;
  });
  const call: Caller = async (calls, seconds) => {
    const answer = await ask(calls, seconds).catch((error: unknown) => {
      // Once it has given values in one way, it must not go on in another.
      if (!(error instanceof ArrayFault) || hasAnswered) throw error;
      error.goOnSingly();
      warn(`${error.message}; so it is called one point at a time throughout`);
      return ask(calls, seconds);
    });
    hasAnswered = true;
    calling.words = packedKind === undefined ? inputKinds[inputKind]?.words : PACKED_WORDS;
    return answer;
  };
  return { origin, call, calling };
}
