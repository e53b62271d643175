import { expect, test } from "vitest";
import { K, surveyed, voigt } from "../../../../testing/audits.js";
import { checkSymmetry } from "./symmetry.js";

const statusOf = async (routine) =>
  (await checkSymmetry((await surveyed(routine, { x: "-100:100", y: "1e-8,1" }))[0])).status;

test("a routine that only cannot go back in x is symmetric", async () => {
  let last = {};
  const forwardOnly = (x, y) => {
    const goesBack = y === last.y && x < last.x;
    last = { x, y };
    return voigt(x, y, "fast") * (goesBack ? 0.5 : 1);
  };
  expect(await statusOf(forwardOnly)).toBe("pass");
});

test("a narrow fault on one side is not", async () =>
  expect(await statusOf((x, y) => K(x, y) * (x > -9 && x < -8.8 ? 1.002 : 1))).toBe("fail"));
