import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { sample } from "../../measure/sample.js";
import { inFolder, notes } from "../../testing/routines.js";
import { hasProgram, lacks } from "../../testing/run.js";
import { userRoutines } from "../choice.js";
import { readRoutineFiles } from "./file.js";

const calls = (key, ...texts) => texts.map((text) => ({ key, text }));
const HEAD = { format: "pvoigt-routine", version: 1 };

/** Each routine's value at x = 1, y = 0, by its name. */
async function valuesBy(options) {
  const read = options.given.some(({ key }) => key === "routine") ? await readRoutineFiles(options) : {};
  const found = {};
  for (const routine of await userRoutines({ ...options, ...read }))
    found[routine.name] = (await sample(routine, [{ x: Float64Array.of(1), y: 0 }]))[0].out[0];
  return found;
}

describe.skipIf(lacks(hasProgram("cc"), "a C compiler"))("with sources", () => {
  const source = (name, size) =>
    `double size(void) { return ${size}; }\ndouble ${name}(double x) { return size() * x; }`;

  test("two may define the same symbol, or even the function itself", async () => {
    inFolder({ "f.c": source("f", 2), "g.c": source("g", 3), "new/f.c": source("f", 4) });
    expect(await valuesBy({ given: calls("c", "g(x)", "f(x)"), source: ["f.c", "g.c"] })).toEqual({
      "g.c": 3,
      "f.c": 2,
    });
    expect(await valuesBy({ given: calls("c", "f(x)", "f(x)"), source: ["f.c", "new/f.c"] })).toEqual({
      "f.c": 2,
      "new/f.c": 4,
    });
    await expect(valuesBy({ given: calls("c", "f(x)", "g(x)"), source: ["f.c", "new/f.c", "g.c"] })).rejects.toThrow(
      "each define f",
    );
  });

  test("a setup serves the calls that it fits, and one that fits none is refused", async () => {
    const given = [...calls("c", "a * x"), ...calls("js", "b * x")];
    expect(await valuesBy({ given, setup: ["double a = 2", "let b = 3"] })).toEqual({ c: 2, js: 3 });
    expect(notes).toHaveLength(2);
    await expect(valuesBy({ given, setup: ["double a = 2", "let b = 3", "no such thing"] })).rejects.toThrow();
  });

  test("a revision brings its own includes, and leaves the work tree and the index alone", async () => {
    inFolder({
      "src/f.c": `#include <size.h>\n${source("f", "SIZE")}`,
      "inc/size.h": "#define SIZE 2",
      "ci/f.json": JSON.stringify({ ...HEAD, name: "f", c: "f(x)", source: ["../src/f.c"], flags: "-I ../inc" }),
    });
    const git = (words) => execFileSync("sh", ["-c", words], { encoding: "utf8" });
    git(
      "rm .git && git init -q -b main && git add -A && git -c user.name=t -c user.email=t@example.org commit -qm first",
    );
    writeFileSync("inc/size.h", "#define SIZE 3");
    const state = () => [git("git --no-optional-locks status --porcelain"), readFileSync(".git/index")];
    const before = state();
    expect(await valuesBy({ given: calls("routine", "ci/f.json@main", "ci/f.json") })).toEqual({ "f@main": 2, f: 3 });
    expect(state()).toEqual(before);
    await expect(valuesBy({ given: calls("routine", "ci/f.json@nowhere") })).rejects.toThrow("no revision nowhere");
    await expect(valuesBy({ given: calls("routine", "ci/g.json@HEAD@{0}") })).rejects.toThrow(
      "HEAD@{0} has no ci/g.json",
    );
    // A source that the revision lacks is not taken from the work tree.
    writeFileSync("late.json", JSON.stringify({ ...HEAD, js: "f(x)", source: "late.mjs" }));
    git("git add late.json && git -c user.name=t -c user.email=t@example.org commit -qm second");
    writeFileSync("late.mjs", "export const f = (x) => x;");
    await expect(valuesBy({ given: calls("routine", "late.json@main") })).rejects.toThrow("main has no late.mjs");
  });
});
