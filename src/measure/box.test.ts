import { expect, test } from "vitest";
import { boxInWords, roundedInward } from "./box.js";

const wider = { x: [-Math.PI, 10], y: [1e-8, 1] };

test.each([
  [{ x: [-Math.PI, 2.56789], y: [1.3763166e-3, 1] }, "x ≤ 2.567 and y ≥ 1.377e-3"],
  [{ x: [-2.56789, -1.23456], y: [1e-8, 1] }, "-2.567 ≤ x ≤ -1.235"],
  [{ x: [1.23451, 1.23459], y: [0.123456, 0.123456] }, "1.23451 ≤ x ≤ 1.23459 and y = 0.123456"],
])("a place in words never reaches beyond the place: %j", (box, words) => {
  expect(boxInWords(roundedInward(box, wider), wider)).toBe(words);
});
