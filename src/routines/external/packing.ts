// A routine that takes an array of y can get many rows in one call. That spares an interpreter its cost for each call,
// and a compiler such as JAX's its cost for each new length of array.

import { extent, subsample } from "../../support/spacing.js";
import { type Call, pointsInCalls } from "../convention.js";
import type { Answer } from "../routine.js";

/** The only lengths that packed arrays have, the longest first. */
const LENGTHS = [8192, 256, 8];
/** A remainder is padded to a length if it fills this share of it. */
const LEAST_FILLED = 1 / 8;
/** A few last bits, in each precision. */
const LAST_BITS = { double: 1e-15, single: 5e-7 };
/** One value may be spared by chance, so its noise is the largest among so many neighbours to each side. */
const NOISE = { neighbours: 16, allowance: 4 };

function lengthFor(points: number): number {
  return LENGTHS.find((length) => points > LEAST_FILLED * length) ?? LENGTHS[LENGTHS.length - 1];
}

/** Cuts the calls into groups whose sizes are among the lengths. The last is padded with copies of the last point. */
export function* paddedGroups(calls: Call[]): Generator<Call[]> {
  let left = pointsInCalls(calls);
  let [group, room]: [Call[], number] = [[], lengthFor(left)];
  for (const { at, fixed } of calls) {
    for (let first = 0; first < at.length; ) {
      const taken = at.subarray(first, first + room);
      group.push({ at: taken, fixed });
      first += taken.length;
      room -= taken.length;
      left -= taken.length;
      if (left === 0 && room > 0) group.push({ at: new Float64Array(room).fill(at[at.length - 1]), fixed });
      if (left > 0 && room > 0) continue;
      yield group;
      [group, room] = [[], lengthFor(left)];
    }
  }
}

/** The answers to groups of calls as one, cut to so many points. */
export function joinedAnswers(answers: Answer[], points: number): Answer {
  const joined: Answer = { values: new Float64Array(points), seconds: [] };
  let filled = 0;
  for (const { values, imag } of answers) {
    const count = Math.min(values.length, points - filled);
    joined.values.set(values.subarray(0, count), filled);
    if (imag) joined.imag ??= new Float64Array(points);
    if (imag) joined.imag?.set(imag.subarray(0, count), filled);
    filled += count;
  }
  return joined;
}

/** The values of some calls, and by how much each may differ in a packed call. Imaginary parts follow the real ones. */
export interface Expectation {
  calls: Call[];
  values: Float64Array;
  allowed: Float64Array;
}

function bothParts({ values, imag }: Answer): Float64Array {
  return imag ? Float64Array.from([...values, ...imag]) : values;
}

function lastBitsOf({ values }: Answer): number {
  const isSingle = values.every((value) => Object.is(Math.fround(value), value));
  return isSingle ? LAST_BITS.single : LAST_BITS.double;
}

/** The same calls with x moved by a few last bits, which shows how much of each value is rounding noise. */
export function nudged(calls: Call[], answer: Answer): Call[] {
  const factor = 1 - lastBitsOf(answer);
  return calls.map(({ at, fixed }) => ({ at: at.map((x) => x * factor), fixed }));
}

/** A compiler may round otherwise for an array of y. So a value may differ by a few last bits, or by its own noise. */
export function expectationFrom(calls: Call[], answer: Answer, ofNudged: Answer): Expectation {
  const [values, beside] = [bothParts(answer), bothParts(ofNudged)];
  const lastBits = lastBitsOf(answer);
  const changes = values.map((value, i) => Math.abs(value - beside[i]) || 0);
  const allowed = values.map((value, i) => {
    const [, noise] = extent(changes.subarray(Math.max(0, i - NOISE.neighbours), i + NOISE.neighbours + 1));
    return lastBits * Math.abs(value) + NOISE.allowance * noise;
  });
  return { calls, values, allowed };
}

/** The same for the middle point of each of a few calls. */
export function fewPointsOf({ calls, values, allowed }: Expectation): Expectation {
  let first = 0;
  const middles = calls.flatMap(({ at, fixed }) => {
    const middle = at.length >> 1;
    first += at.length;
    return at.length > 0 ? [{ at: at.subarray(middle, middle + 1), fixed, index: first - at.length + middle }] : [];
  });
  const few = subsample(middles, LENGTHS[LENGTHS.length - 1]);
  const partStarts = values.length > first ? [0, first] : [0];
  const picked = (all: Float64Array): Float64Array =>
    Float64Array.from(partStarts.flatMap((start) => few.map(({ index }) => all[start + index])));
  return { calls: few, values: picked(values), allowed: picked(allowed) };
}

export function meets({ values, allowed }: Expectation, answer: Answer): boolean {
  const got = bothParts(answer);
  return (
    got.length === values.length &&
    got.every((value, i) => Object.is(value, values[i]) || Math.abs(value - values[i]) <= allowed[i])
  );
}
