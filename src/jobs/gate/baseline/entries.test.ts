import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import {
  BINARY,
  exits,
  expectRefusal,
  records,
  run,
  save,
  saved,
  saveRoutine,
  scratch,
  succeeds,
} from "../../../testing/run.js";

const GRID = "--x 0:5 --y 1";
const withError = (error) => `(x, y) => K(x, y) * ${1 + error}`;
const namesIn = (path) => [...new Set(JSON.parse(saved(path)).cells.map(({ method }) => method))];

test("files of one name in two folders keep an entry each", async () => {
  for (const folder of ["a", "b", "c"]) mkdirSync(join(scratch, folder));
  for (const [folder, error] of [
    ["a", 1e-6],
    ["b", 1e-3],
  ])
    await succeeds(
      `check --baseline folders.json --update ${GRID} --module`,
      saveRoutine(`${folder}/voigt.mjs`, withError(error)),
    );
  expect(namesIn("folders.json")).toEqual(["voigt.mjs", "b/voigt.mjs"]);
  await exits(0, "check --baseline folders.json --module b/voigt.mjs");
  await exits(1, "check --baseline folders.json --module", saveRoutine("a/voigt.mjs", withError(1e-4)));
  await expectRefusal(
    /holds nothing for.*--name/,
    "check --baseline folders.json --module",
    saveRoutine("c/voigt.mjs", withError(0)),
  );
});

test("so do two functions of one file, and two calls of one function", async () => {
  save(
    "two.mjs",
    "export const f = (x, y, order = 1) => order / (x * x + y);\nexport const g = (x, y) => 9 / (x * x + y);",
  );
  for (const call of ["f(x,y)", "g(x,y)", "f(x,y,2)", "f(x, y)"])
    await succeeds(`check --baseline calls.json --update ${GRID} --source two.mjs --js`, call);
  expect(namesIn("calls.json")).toEqual(["two.mjs", "two.mjs#g", "two.mjs#f"]);
  const [{ method }] = await records("check --baseline calls.json --source two.mjs --js g(x,y)");
  expect(method).toBe("two.mjs#g");
});

test("an entry of an earlier release is still found, and replaced, by its name", async () => {
  await succeeds(`check --baseline old.json --update ${GRID} --module`, saveRoutine("old.mjs", withError(1e-3)));
  save("old.json", JSON.stringify({ ...JSON.parse(saved("old.json")), routines: undefined }));
  await exits(1, "check --baseline old.json --module", saveRoutine("old.mjs", withError(2e-3)));
  await succeeds("check --baseline old.json --update --module old.mjs");
  expect(namesIn("old.json")).toEqual(["old.mjs"]);
});

test("a routine's file keeps its entry when its call changes, and the record command can be run twice", async () => {
  const record = (call) => succeeds(`check --baseline file.json --update ${GRID} --save voigt.json --js`, call);
  await record("1/(x*x+y)");
  const first = saved("voigt.json");
  await record("1/(x*x+y)");
  expect(saved("voigt.json")).toBe(first);
  await record("1/(y+x*x)");
  expect(namesIn("file.json")).toEqual(["js"]);
  save("shaped.json", JSON.stringify({ ...JSON.parse(first), shape: "gamma2=0" }));
  await succeeds("eval --routine shaped.json --routine voigt.json");
});

test("one baseline holds several quantities, and one check covers them all", async () => {
  const withParts = (imag) => saveRoutine("w.mjs", `(x, y) => [K(x, y), ${imag} * faddeeva(x, y).im]`);
  for (const quantity of ["real", "imag"])
    await succeeds(`check --baseline parts.json --update ${GRID} --quantity ${quantity} --module`, withParts(1));
  const checks = await records("check --baseline parts.json --module w.mjs");
  expect(new Set(checks.map(({ quantity }) => quantity))).toEqual(new Set(["real", "imag"]));
  expect((await exits(1, "check --baseline parts.json --module", withParts(1.001))).stdout).toMatch(
    /^Failed: w.mjs, Im w/,
  );
});

test("routines that are recorded at once are all kept", async () => {
  const names = ["one", "two", "three"];
  const record = (name) =>
    run(process.execPath, [BINARY, ...`check --baseline all.json --update ${GRID} --js x+y --name ${name}`.split(" ")]);
  expect((await Promise.all(names.map(record))).map(({ status }) => status)).toEqual([0, 0, 0]);
  expect(namesIn("all.json").sort()).toEqual(names.sort());
});

test("recording gives the largest error, and a pass says when it fell tenfold", async () => {
  const check = (error, more = "") =>
    succeeds(`check --baseline told.json ${more}--module`, saveRoutine("told.mjs", withError(error)));
  expect((await check(0.02, `--update ${GRID} `)).stderr).toMatch(/The largest error is 2 %, at x = /);
  expect((await check(0.0021)).stdout).not.toMatch("much better");
  expect((await check(0.0019)).stdout).toMatch(/much better.*fell\s+from\s+0.02\s+to\s+0.0019/s);
});

test("an error within SciPy's always passes", async () => {
  const module = (error) => saveRoutine("fine.mjs", withError(error));
  await succeeds(`check --baseline fine.json --update ${GRID} --module`, module(0));
  await exits(0, "check --baseline fine.json --module", module(0.9e-13));
  await exits(1, "check --baseline fine.json --module", module(1.1e-13));
});

test("a baseline recorded at a file's points notices a changed file, but not another notation", async () => {
  save("at.csv", "x,y\n0.5,1\n-3,0.01\n");
  await succeeds("check --baseline at.json --update --at at.csv -m liu");
  await succeeds("check --baseline at.json --at", save("same.txt", "y x\r\n1.0 5e-1\r\n1e-2 -3\r\n"));
  await expectRefusal(
    /has changed since/,
    "check --baseline at.json --at",
    save("other.csv", "x,y\n0.5,1\n-3,0.011\n"),
  );
  await expectRefusal(/give that file with --at/, "check --baseline at.json");
});

test("in GitHub Actions both gates add their verdict to the step summary", async () => {
  vi.stubEnv("GITHUB_STEP_SUMMARY", save("summary.md", "before\n"));
  await exits(1, "check -m liu --max-error 1e-6 --format csv");
  await exits(0, "bench --js x+y --js x*y --x 0:5 --y 1 --time 1 --max-ratio 1000").finally(vi.unstubAllEnvs);
  expect(saved("summary.md")).toMatch(/^before\n.*check: failed\n\nFailed: liu.*bench: passed\n\nPassed for/s);
});
