// Doubles travel to a routine and back as two flat arrays:
//   request: PROOF, seconds to time, rows, points, scalars a row, FILL, KIND; each row's count and scalars; the points
//   answer:  PROOF / 2; 1 if complex; the values; their imaginary parts if complex; each timed pass's seconds; the
//            count of the numbers before this one
// Outputs hold FILL before the call. KIND is the place of the input kind among those of its language.

import { type Call, pointsInCalls } from "../convention.js";
import type { Scalar } from "../language.js";
import type { Answer, Caller } from "../routine.js";
import { scalarValue } from "./expression.js";
import { joinedAnswers } from "./packing.js";

const PROOF = Math.PI;
const HEADER_SIZE = 7;
const POINTS_A_REQUEST = 1 << 16;

export interface RequestOptions {
  seconds?: number;
  fill?: number;
  inputKind?: number;
}

export function requestFor(
  calls: Call[],
  scalars: Scalar[],
  { seconds = 0, fill = -0, inputKind = 0 }: RequestOptions,
): Float64Array {
  const points = pointsInCalls(calls);
  const request = new Float64Array(HEADER_SIZE + calls.length * (1 + scalars.length) + points);
  request.set([PROOF, seconds, calls.length, points, scalars.length, fill, inputKind]);
  let [head, body] = [HEADER_SIZE, request.length - points];
  for (const { at, fixed } of calls) {
    request[head++] = at.length;
    for (const scalar of scalars) request[head++] = scalarValue(scalar, fixed);
    request.set(at, body);
    body += at.length;
  }
  return request;
}

/** Undefined unless the bytes are a whole answer for so many points. */
export function answerIn(bytes: Uint8Array, points: number): Answer | undefined {
  if (bytes.length % Float64Array.BYTES_PER_ELEMENT !== 0) return undefined;
  const all = new Float64Array(new Uint8Array(bytes).buffer);
  const end = 2 + (all[1] ? 2 : 1) * points;
  if (all[0] !== PROOF / 2 || all.length <= end || all.at(-1) !== all.length - 1) return undefined;
  const imag = all[1] ? all.subarray(2 + points, end) : undefined;
  return { values: all.subarray(2, 2 + points), imag, seconds: [...all.subarray(end, -1)] };
}

/** Asks in chunks, so that the timeout tells a slow routine from one that hangs. */
export function inChunks(ask: Caller): Caller {
  return async (all, seconds) => {
    const calls = all.filter(({ at }) => at.length > 0);
    const points = pointsInCalls(calls);
    if (seconds || (points > 0 && points <= POINTS_A_REQUEST)) return ask(calls, seconds);
    const answers: Answer[] = [];
    for (let first = 0, end = 0; first < calls.length; first = end) {
      for (let size = 0; end < calls.length && size < POINTS_A_REQUEST; ) size += calls[end++].at.length;
      answers.push(await ask(calls.slice(first, end)));
    }
    return joinedAnswers(answers, points);
  };
}
