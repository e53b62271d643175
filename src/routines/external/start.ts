import { InputError } from "../../support/input-error.js";
import { listed } from "../../support/numerals.js";
import { note } from "../../support/progress.js";
import { shellWord } from "../../support/shell.js";
import type { Call } from "../convention.js";
import type { CallOrigin } from "../language.js";
import { BuildError } from "./compiled/toolchain.js";
import { Crash, Driver } from "./driver.js";
import { readExpression } from "./expression.js";
import { type Attempt, type Fix, findFix, unconverted } from "./fix.js";
import { ordinaryCalls } from "./input-kind.js";
import { temporaryFolder } from "./workspace.js";

const WIDE_AT = Float64Array.of(0, 1e-3, 0.5, 1.5, 2.5, 3.5, 4.5, 6, 9, 14, 20, 60, 200, 1e4);
const WIDE_YS = [1e-7, 1e-4, 0.01, 0.1, 0.7, 2, 4, 9, 30, 1e3];

function wideCalls({ expression }: Driver): Call[] {
  return WIDE_YS.map((y) => ({ at: WIDE_AT, fixed: expression.scales ? [1, y] : [y] }));
}

/** The complaint that a program lacks some code, if it shows that on these points. */
async function lackOn(driver: Driver, calls: Call[]): Promise<BuildError | undefined> {
  const { language } = driver.origin;
  const inputKind = Math.max(0, language.inputKinds?.findIndex(({ isSingle }) => isSingle) ?? 0);
  const crash = await driver.attempt(calls, { inputKind });
  if (!(crash instanceof Crash)) return undefined;
  if (language.syntaxError?.test(crash.message))
    throw new InputError(`--${language.flag}: a source has a mistake in its syntax; see the message below`, [
      crash.message,
      ...crash.excerpt,
    ]);
  const name = language.undefinedName?.exec(crash.message)?.[1];
  const lack = name
    ? new BuildError(`--${language.flag}: ${name} is not defined`, "", crash.excerpt, [name])
    : undefined;
  return lack ?? (driver.program.unlinked as BuildError | undefined);
}

/** Builds the program and starts it. One that lacks some of what it names must at least give ordinary values. */
async function attempt(origin: CallOrigin, folder: string): Promise<Attempt & { driver?: Driver }> {
  try {
    const expression = readExpression(origin);
    const driver = new Driver(await origin.language.build(origin, expression, folder), origin, expression, folder);
    // A global object's constructor may be what is missing, and then the program crashes as it starts.
    await driver.start().catch((error: unknown) => Promise.reject(driver.program.unlinked ?? error));
    if (!driver.program.unlinked && !origin.language.undefinedName) return { driver };
    const failure = await lackOn(driver, ordinaryCalls(driver));
    if (!failure) return { driver, lack: driver.program.unlinked && (await lackOn(driver, wideCalls(driver))) };
    driver.stop();
    return { failure };
  } catch (failure) {
    if (failure instanceof InputError) return { failure };
    throw failure;
  }
}

/** An attempt that leaves nothing running, with the routine's values at ordinary points if they are asked for. */
export function builderIn(folder: string): (origin: CallOrigin, wantsValues?: boolean) => Promise<Attempt> {
  return async (origin, wantsValues) => {
    const { driver, ...outcome } = await attempt(origin, folder);
    const answer = wantsValues ? await driver?.attempt(ordinaryCalls(driver)) : undefined;
    driver?.stop();
    return { ...outcome, values: answer instanceof Crash ? undefined : answer?.values };
  };
}

/** The statement that fills the routine's tables, if it gives nothing but 0 without one. */
async function preparationFor({ origin, program }: Driver): Promise<Fix | undefined> {
  if (!program.preparations?.length || origin.setup.length > 1) return undefined;
  const build = builderIn(temporaryFolder());
  const working: CallOrigin[] = [];
  for (const text of program.preparations.slice(0, 3)) {
    const changed = { ...origin, setup: [...origin.setup, text] };
    if ((await build(changed, true)).values?.some((value) => Math.abs(value) > 0)) working.push(changed);
  }
  const flags = working.map(({ setup }) => `--setup ${shellWord(setup[setup.length - 1])}`).join(" or ");
  return working[0] && { origin: working[0], flags, words: `add ${flags}`, isOnly: working.length === 1 };
}

export interface Start {
  driver: Driver;
  /** The flags that had to be added. */
  added: string[];
  /** A tested way to fill its tables, which was not taken. */
  hint?: string;
}

/** Starts the driver of a call. If just one change to the flags makes it run, and that is allowed, it is made. */
export async function start(origin: CallOrigin, added: string[] = []): Promise<Start> {
  const folder = temporaryFolder();
  const { driver, failure, lack } = await attempt(origin, folder);
  const maySeek = origin.onFailure !== "give up";
  let fix: Fix | undefined;
  let blocker: InputError | undefined;
  if (maySeek && (failure instanceof BuildError || (lack && origin.onFailure === "go on"))) {
    ({ fix, blocker } = await findFix(origin, unconverted(origin), builderIn(driver ? temporaryFolder() : folder)));
  } else if (maySeek && driver?.program.preparations?.length) {
    const answer = await driver.attempt(ordinaryCalls(driver));
    const isEmpty = answer instanceof Crash || !answer.values.some((value) => Math.abs(value) > 0);
    if (isEmpty) fix = await preparationFor(driver);
  }
  if (fix?.isOnly && fix.flags && origin.onFailure === "go on" && added.length < 2) {
    driver?.stop();
    return start(fix.origin, [...added, fix.flags]);
  }
  if (!driver) throw blocker ?? (failure instanceof BuildError ? failure.with(fix?.words) : failure);
  if (added.length > 0) note(`--${origin.language.flag}: the call needs ${listed(added)}, so that is used`);
  return { driver, added, hint: lack ? undefined : fix?.words };
}
