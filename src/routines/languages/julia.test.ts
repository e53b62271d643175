import { expect, test } from "vitest";
import { replaceVariables } from "../external/expression.js";
import { julia } from "./julia.js";

test("a product without a sign holds a variable, and an exponent or a keyword holds none", () =>
  expect(
    replaceVariables({ language: julia, text: "f(2x, 1e3, 1.5y, a2x; x=x)" }, (name) => ({ x: "X", y: "Y" })[name]),
  ).toBe("f(2X, 1e3, 1.5Y, a2x; x=X)"));
