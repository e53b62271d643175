import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { posixWord, wordsOf } from "../../support/shell.js";
import { audit } from "../../testing/audits.js";
import { casePath, expectRefusal, records, save, succeeds } from "../../testing/run.js";
import { LANGUAGES } from "../languages/list.js";
import { readExpression } from "./expression.js";
import { forShell } from "./process.js";

const sourcesOf = (files) => Object.entries(files).flatMap(([name, text]) => ["--source", save(name, text)]);
/** Every routine here is x + 10 y in some disguise. */
async function expectSum(flag, call, files = {}, ...more) {
  const rows = await records("eval --x 1,2,3 --y 0.5,1", flag, call, ...sourcesOf(files), ...more);
  expect(rows.map(({ value }) => value)).toEqual([6, 7, 8, 11, 12, 13]);
}
describe("--js", () => {
  test.each([
    ["a.H(y, x)", { "a.mjs": "export const H = (a, u) => u + 10 * a; process.stdout.write('banner');" }],
    ["H(y, x)", { "b.cjs": "exports.H = (a, u) => u + 10 * a;" }],
    ["c({ x, y })", { "c.cjs": "module.exports = ({ x, y }) => x + 10 * y;" }],
    ["z.re + 10 * z.im + 0 * sqrt(pi)", {}],
  ])("%s", (call, files) => expectSum("--js", call, files));

  test.each([
    [/x belongs to K and sigma to the profile/, "f(x, sigma)"],
    [/uses none of x, z and offset/, "f(a, u)"],
    [/f is not defined.*--source/, "f(x, y)"],
  ])("%s", (message, call) => expectRefusal(message, "eval --js", call));

  test.each([
    ["profile(offset, gaussian_fwhm, lorentzian_fwhm)", "profile(offset, sigma, gamma)"],
    ["profile(offset, gamma, sigma)", "profile(offset, sigma, gamma)"],
    ["sound(x, y) / sqrt(pi)", "sound(x, y) / sqrt(pi)*sqrt(pi)"],
    ["sound(y, Math.abs(x))", "sound(x, Math.abs(y))"],
    ["sound(x + 0.25, 2 * y)", "sound((x - 0.25) + 0.25, 2 * (y/2))"],
    [
      "lorentzAmplitude(offset, gaussian_fwhm, lorentzian_fwhm)",
      "lorentzAmplitude(offset, gaussian_fwhm, lorentzian_fwhm)/(pi/2)/lorentzian_fwhm",
    ],
  ])("the audit corrects %s", async (call, mended) => {
    const flags = ["--y 0.12,0.5,1.7,3.1 --x 0.001:20 --source", casePath("routines.mjs"), "--js"];
    const { correction } = (await audit(...flags, call)).convention;
    expect(correction).toBe(mended);
    expect((await audit(...flags, correction)).accuracy.status).toBe("pass");
  });

  test("it is timed, and a baseline stores none of it", async () => {
    expect(await records("bench --y 1 --time 5 --js", "x + y")).toMatchObject([{ points: 10001 }]);
    await succeeds("check --baseline js.json --update --y 1 --js", "x + 12345 * y");
    await expectRefusal(/not built in/, "check --baseline js.json");
  });
});

test("flags split as in a shell, and ./voigt suits cmd.exe", () => {
  expect(wordsOf(`-I"my folder" -DA='b c' -lm`)).toEqual(["-Imy folder", "-DA=b c", "-lm"]);
  expect(forShell("./build/voigt a/b", true)).toBe(".\\build\\voigt a/b");
});

test("any word that is quoted for the shell is read back", () =>
  fc.assert(
    fc.property(
      fc.array(fc.string({ minLength: 1 })),
      (words) => void expect(wordsOf(words.map(posixWord).join(" "))).toEqual(words),
    ),
  ));

test.each(LANGUAGES)("the names of a call in $flag are found though it starts with a parenthesis", (language) => {
  expect(readExpression({ language, text: "(1 + offset)/sigma", setup: [] }).names).toEqual(["offset", "sigma"]);
});
