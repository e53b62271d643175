import { DOMParser } from "linkedom";
import { describe, expect, test } from "vitest";
import { packagePath } from "../../support/package-files.js";
import { wordsOf } from "../../support/shell.js";
import { audit } from "../../testing/audits.js";
import { exits, expectRefusal, pvoigt, records, save, saveRoutine, succeeds } from "../../testing/run.js";
import { changedCommand } from "../changed-command.js";

const LIBRARY = packagePath("dist/index.js");
const ofCall = (code, flags, call) => exits(code, `audit ${flags} --source ${LIBRARY} --js`, call);
const nextCommandIn = (stdout) => wordsOf(/^ {4}pvoigt (.*)/m.exec(stdout)?.[1] ?? "");

describe("the next command", () => {
  test("has the corrected call, comes last before the table, and passes", async () => {
    const { stdout } = await ofCall(1, "--x 0.1:30 --y 0.5,2", "x > 20 ? 0 : 2*faddeeva(x, y).re");
    expect(stdout).toMatch(
      /fails.*largest error.*This call corrects that.*corrected call.*cutoff.*Apart from this.*pvoigt audit.*Each check/s,
    );
    const [command, ...args] = nextCommandIn(stdout);
    expect(args).toEqual(expect.arrayContaining(["(x > 20 ? 0 : 2*faddeeva(x, y).re)/2", "--x", "0.1:20"]));
    await succeeds(command, ...args);
  });

  test("takes a wider tolerance for a jump between two values that are each within it", async () => {
    const { stdout } = await ofCall(1, "--x 1:9 --y 1", "faddeeva(x, y).re*(x > 5 ? 1 + 6e-5 : 1 - 6e-5)");
    expect(nextCommandIn(stdout).slice(-2)).toEqual(["--tolerance", "2e-4"]);
  });

  test("is left out if none passes", async () => {
    expect(nextCommandIn((await ofCall(1, "--x 1:9 --y 1", "0.9 + 0*x")).stdout)).toEqual([]);
  });

  test("does not write the user's files again, and is not made of a call that stands in a file", () => {
    const args = ["audit", "--c", "f(x, y)", "-o", "a.md", "--x=-1:1", "--save=r.json"];
    expect(changedCommand(args, { x: "-2:2", call: "-f(x, y)" }, "--c")).toEqual(["audit", "--c=-f(x, y)", "--x=-2:2"]);
    expect(changedCommand(["audit", "--routine", "r.json"], { call: "2*f(x, y)" }, "--c")).toBeUndefined();
  });
});

describe("time", () => {
  const hangingIf = (condition) => `${condition} ? (() => { for (;;); })() : faddeeva(x, y).re`;

  test.each([
    ["edges", "x === 1e8", "x = 1e8, y = 1"],
    ["accuracy", "x === 2.5", "x = 2.5, y = 1"],
  ])("a hang fails %s, with its input", async (check, condition, input) => {
    const rows = JSON.parse((await ofCall(1, "--y 1 --timeout 0.4 --format json", hangingIf(condition))).stdout);
    expect(rows.filter(({ status }) => status === "fail")).toMatchObject([
      { check, cause: `it gives no answer within 0.4 s at ${input}` },
    ]);
  });

  test("a check that only runs out of time leaves exit 2", async () => {
    const slowFarOut =
      "(Math.abs(x) > 1e6 && Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2), faddeeva(x, y).re)";
    const { stdout, stderr } = await ofCall(2, "--y 1 --timeout 0.4", slowFarOut);
    expect([stdout, stderr]).toEqual([
      expect.stringMatching(/Not\s+checked:\s+edges/),
      expect.stringMatching(/edges.* ran out of time/),
    ]);
  });
});

test("a routine that crashes on a part of the domain is audited on the rest, and its own words are kept whole", async () => {
  const module = saveRoutine(
    "positive.mjs",
    '(x, y) => { if (x < 0) throw new Error("--x: is negative; try it again"); return K(x, y); }',
  );
  const { edges, accuracy } = await audit("--y 1 --module", module);
  expect([edges.status, accuracy.good_x]).toEqual(["fail", "0:1e5"]);
  expect(edges.detail).toMatch(/--x: is negative; try it again\. The audit went on with --x 0:1e5/);
});

test("a table is skipped by the checks that need other points, and still diagnosed", async () => {
  const points = await records("eval --x 0.1:5 --y 0.3,1");
  const table = (scale) =>
    save("table.csv", ["x,y,value", ...points.map(({ x, y, value }) => [x, y, scale * value])].join("\n"));
  const skipped = (await records("audit --values", table(1))).filter(({ status }) => status === "skip");
  expect(skipped.map(({ check }) => check)).toEqual(["symmetry", "continuity", "edges", "normalization", "batch"]);
  expect((await audit("--values", table(1 / Math.sqrt(Math.PI)))).accuracy.cause).toMatch("unit area");
});

test("the released columns come first, and --x takes a good region as the CSV gives it", async () => {
  const [heading, accuracy] = (await exits(1, "audit -m hum1wei24 --x=-20:20 --y 1e-8 --format csv")).stdout.split(
    "\n",
  );
  expect(heading).toBe(
    "check,status,detail,x,y,value,expected,cause,diagnosis,correction,good_x,good_y,good_tolerance,remaining_error,good_wing_x,max_error,unexplained_error",
  );
  await succeeds("audit -m fast --y 1 --x", /'-[^,"]+/.exec(accuracy)[0]);
});

test("JUnit has a case for each check", async () => {
  const { status, stdout } = await pvoigt("audit -m mclean --x 3 --y 0.001 --format junit");
  const cases = [...new DOMParser().parseFromString(stdout, "text/xml").querySelectorAll("testcase[time]")];
  expect([status, cases.length, cases[1].firstElementChild.tagName]).toEqual([1, 8, "failure"]);
  expect(stdout).toMatch("<skipped");
});

test("a complex result is judged by its real part, with a word on the other", async () => {
  expect((await ofCall(0, "--x 1:2 --y 1", "faddeeva(x, y)")).stderr).toMatch("--quantity complex");
});

test.each([
  ["audit", /one routine/],
  ["audit -m fast,liu", /one routine/],
  ["audit -m fast --x 40:50 --y 0", /nothing to judge/],
  ["audit -m fast --scale 1:2", /--scale/],
])("%s is refused", (words, message) => expectRefusal(message, words));
