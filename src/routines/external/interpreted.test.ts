import { describe, expect, test } from "vitest";
import { expectSum, inFolder } from "../../testing/routines.js";
import { expectRefusal, save } from "../../testing/run.js";
import { answerIn } from "./request.js";

test("an answer counts only with the known number and its own length", () => {
  const read = (...numbers) => answerIn(new Uint8Array(Float64Array.from(numbers).buffer), 2);
  expect(read(Math.PI / 2, 0, 7, 8, 0.5, 5)).toEqual({ values: Float64Array.of(7, 8), seconds: [0.5] });
  expect([read(1, 0, 7, 8, 4), read(Math.PI / 2, 0, 7, 3), read(Math.PI / 2, 0, 7, 8, 5)]).toEqual(
    Array(3).fill(undefined),
  );
});

describe("JavaScript", () => {
  test("a source or an import may be an installed package", () => {
    inFolder({
      "node_modules/ten/package.json": '{ "type": "module", "exports": { "import": "./main.js" } }',
      "node_modules/ten/main.js": "export const times = (y) => 10 * y, one = 1;",
    });
    return expectSum({
      js: "same(x) + times(y)",
      source: ["ten"],
      setup: ['import { one } from "ten"; const same = (v) => one * v'],
    });
  });

  test.each(["errors", "bench"])("a hang ends %s at the timeout", (command) =>
    expectRefusal(
      /no answer in 1 s/,
      `${command} --timeout 1 --module`,
      save("hang.mjs", "export default () => { for (;;); }"),
    ),
  );
});
