import { plain } from "../../support/numerals.js";
import { type Call, pointsInCalls } from "../convention.js";
import { Crash, type Driver } from "./driver.js";
import { describeInput } from "./expression.js";

/** Each half of the input; and of a row, its two ends. */
function partsOf(calls: Call[]): Call[][] {
  if (calls.length > 1) return [calls.slice(0, calls.length >> 1), calls.slice(calls.length >> 1)];
  const [{ at, fixed }] = calls;
  const halves = at.length > 1 ? [at.subarray(0, at.length >> 1), at.subarray(at.length >> 1)] : [];
  const ends = at.length > 2 ? [Float64Array.of(at[0], at[at.length - 1])] : [];
  return [...halves, ...ends].map((part) => [{ at: part, fixed }]);
}

/** Narrows the input for as long as a part of it still crashes. The first line says where and how. */
export async function located(
  driver: Driver,
  calls: Call[],
  inputKind: number,
  crash: Crash,
): Promise<{ calls: Call[]; lines: string[]; lastCrash: Crash }> {
  for (const part of partsOf(calls)) {
    const again = await driver.attempt(part, { inputKind });
    if (again instanceof Crash) return located(driver, part, inputKind, again);
  }
  const count = pointsInCalls(calls);
  const input = describeInput(driver.expression, calls[0].at[0], calls[0].fixed);
  const last = `${driver.expression.along} = ${plain(calls.at(-1)?.at.at(-1) ?? null, 17)}`;
  const where =
    count > 1 ? `on the ${count} points from ${input} to ${last}, though on neither half alone` : `at ${input}`;
  const unlinked = driver.program.unlinked?.excerpt.filter((line) => /undefined/i.test(line)) ?? [];
  const note =
    unlinked.length > 0 ? ["It was linked without these; if it needs one, give its file with --source:"] : [];
  return { calls, lastCrash: crash, lines: [`${where}: ${crash.message}`, ...crash.excerpt, ...note, ...unlinked] };
}
