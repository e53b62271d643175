import { InputError } from "../../support/input-error.js";
import { warn } from "../../support/progress.js";
import { type Call, pointsInCalls } from "../convention.js";
import { type Answer, type Caller, type ExpressionOrigin, RoutineError } from "../routine.js";
import { buildC } from "./compiled/c.js";
import { buildFortran } from "./compiled/fortran.js";
import { unconverted, workingChange } from "./compiled/remedy.js";
import { BuildError } from "./compiled/toolchain.js";
import { Crash, Driver } from "./driver.js";
import { describeInput, type Expression, readExpression } from "./expression.js";
import { buildOctave } from "./octave.js";
import { buildPython } from "./python.js";
import { inLots, requestFor } from "./request.js";
import { temporaryFolder } from "./workspace.js";

const BUILDERS = { python: buildPython, octave: buildOctave, c: buildC, fortran: buildFortran };
const ORDINARY_POINT: Call = { at: Float64Array.of(1), fixed: [1, 1, 0, 0, 0, 0] };
/** Exact in single precision, and unlike any value of a line shape. */
const SECOND_FILL = -1234.5;

/** Builds the program and starts it. One that lacks some of what it names must at least give an ordinary value. */
async function started(origin: ExpressionOrigin, folder: string): Promise<Driver> {
  const expression = readExpression(origin);
  const program = await BUILDERS[origin.kind as keyof typeof BUILDERS](origin, expression, folder);
  const driver = new Driver(program, folder, origin);
  if (program.unlinked) {
    await driver.ask(requestFor([ORDINARY_POINT], expression.scalars)).catch(() => Promise.reject(program.unlinked));
    driver.stop();
  }
  await driver.start();
  return driver;
}

function halves(calls: Call[]): Call[][] {
  if (calls.length > 1) return [calls.slice(0, calls.length >> 1), calls.slice(calls.length >> 1)];
  const [{ at, fixed }] = calls;
  return at.length > 1
    ? [at.subarray(0, at.length >> 1), at.subarray(at.length >> 1)].map((half) => [{ at: half, fixed }])
    : [];
}

/** Halves the input for as long as one half still crashes. */
async function located(driver: Driver, expression: Expression, calls: Call[], crash: Crash): Promise<string[]> {
  for (const half of halves(calls)) {
    const again = await driver.ask(requestFor(half, expression.scalars)).catch((error: unknown) => error);
    if (again instanceof Crash) return located(driver, expression, half, again);
  }
  const count = pointsInCalls(calls);
  const input = describeInput(expression, calls[0].at[0], calls[0].fixed);
  const where =
    count > 1 ? `on the ${count} points that start with ${input}, though on neither half alone` : `at ${input}`;
  const unlinked = driver.program.unlinked?.excerpt.filter((line) => /undefined/i.test(line)) ?? [];
  const note =
    unlinked.length > 0 ? ["It was linked without these; if it needs one, give its file with --source:"] : [];
  return [`the routine crashed ${where}: ${crash.message}`, ...crash.excerpt, ...note, ...unlinked];
}

function inputAt(expression: Expression, calls: Call[], place: number): string {
  const [{ at, fixed }, ...rest] = calls;
  return place < at.length ? describeInput(expression, at[place], fixed) : inputAt(expression, rest, place - at.length);
}

/** Builds the driver for a call, and starts it. */
export async function programCaller(origin: ExpressionOrigin, expression: Expression): Promise<Caller> {
  const { kind } = origin;
  const folder = temporaryFolder();
  const attempt = async (changed: ExpressionOrigin): Promise<void> => (await started(changed, folder)).stop();
  const driver = await started(origin, folder).catch(async (error: unknown) => {
    throw error instanceof BuildError && !origin.isTrial
      ? error.with(await workingChange(origin, unconverted(origin), attempt))
      : error;
  });
  const outputs = expression.names
    .filter((name) => ["out", "re", "im"].includes(name))
    .sort()
    .reverse();
  let [addsToOutput, owesHint, lots] = [false, origin.setup.length === 0, 0];

  /** Outputs hold −0 before the call, which suits a routine that adds to them. Where that is left, a second fill tells. */
  async function requireSet(calls: Call[], { values, imag }: Answer): Promise<void> {
    const parts = imag ? [values, imag] : [values];
    if (addsToOutput || !parts.some((part) => part.some((value) => Object.is(value, -0)))) return;
    const again = await driver.ask(requestFor(calls, expression.scalars, 0, SECOND_FILL));
    addsToOutput = values.some((value, i) => value > 0 && Math.abs(again.values[i] - SECOND_FILL - value) < 1e-3);
    const places = [again.values, again.imag].map((part) => part?.indexOf(SECOND_FILL) ?? -1);
    const part = places.findIndex((place) => place >= 0);
    if (addsToOutput || part < 0) return;
    const fault = `--${kind}: ${outputs[part]} was never set at ${inputAt(expression, calls, places[part])}`;
    const plain = unconverted(origin);
    if (plain.text === origin.text) throw new RoutineError(`${fault}; check that it is the routine's output there`);
    const change = await workingChange(origin, plain, attempt);
    throw new InputError(
      `${fault}, since the routine gets a converted copy; ${change ?? "declare its type with --setup"}`,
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
    owesHint = !empty && ++lots < 3;
    if (!empty) return;
    const known = (driver.program.preparations ?? []).slice(0, 3).map((text) => `--setup '${text}'`);
    warn(
      `nothing but 0 came back near the center; if the routine needs a table filled first, do that with ${known.join(" or ") || "--setup"}`,
    );
  }

  return inLots(async (calls, seconds) => {
    const answer = await driver.ask(requestFor(calls, expression.scalars, seconds)).catch(async (error: unknown) => {
      if (!(error instanceof Crash)) throw error;
      const [message, ...lines] = await located(driver, expression, calls, error);
      throw new RoutineError(`--${kind}: ${message}`, lines);
    });
    if (expression.form !== "value" && kind !== "octave") await requireSet(calls, answer);
    if (owesHint) hintAtZeros(calls, answer);
    return answer;
  });
}
