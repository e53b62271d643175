// A routine that takes an array of y can get many rows in one call. That spares an interpreter its cost for each call,
// and a compiler such as JAX's its cost for each new length of array.

import { subsample } from "../../support/spacing.js";
import { type Call, pointsInCalls } from "../convention.js";
import type { Answer } from "../routine.js";

/** The only lengths that packed arrays have, the longest first. */
const LENGTHS = [8192, 256, 8];
/** A remainder is padded to a length if it fills this share of it. */
const LEAST_FILLED = 1 / 8;
/** A few last bits, in each precision. */
const SAME_WITHIN = { double: 1e-15, single: 5e-7 };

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

/** The middle point of each of a few calls, with its share of their answer. */
export function fewPointsOf(calls: Call[], { values, imag }: Answer): { calls: Call[]; answer: Answer } {
  let first = 0;
  const middles = calls.flatMap(({ at, fixed }) => {
    const middle = at.length >> 1;
    first += at.length;
    return at.length > 0 ? [{ at: at.subarray(middle, middle + 1), fixed, index: first - at.length + middle }] : [];
  });
  const few = subsample(middles, LENGTHS[LENGTHS.length - 1]);
  const picked = (part: Float64Array): Float64Array => Float64Array.from(few, ({ index }) => part[index]);
  return { calls: few, answer: { values: picked(values), imag: imag && picked(imag), seconds: [] } };
}

function isSameValue(value: number, other: number): boolean {
  const isSingle = Math.fround(value) === value && Math.fround(other) === other;
  const tolerance = isSingle ? SAME_WITHIN.single : SAME_WITHIN.double;
  return Object.is(value, other) || Math.abs(value - other) <= tolerance * Math.abs(value);
}

export function isSameAnswer(answer: Answer, other: Answer): boolean {
  return (["values", "imag"] as const).every((part) => {
    const [own, others] = [answer[part], other[part]];
    return own && others ? own.every((value, i) => isSameValue(value, others[i])) : own === others;
  });
}
