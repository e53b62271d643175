import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { sample } from "../../measure/sample.js";
import { packagePath } from "../../support/package-files.js";
import { inFolder, notes } from "../../testing/routines.js";
import { expectRefusal, hasProgram, lacks, records, save, saved } from "../../testing/run.js";
import { ownRoutines } from "../choice.js";
import { readRoutineFiles } from "./file.js";

const calls = (way, ...texts) => texts.map((text) => ({ way, text }));
const HEAD = { format: "pvoigt-routine", version: 1 };

/** Each routine's value at x = 1, y = 0, by its name. */
async function valuesBy(options) {
  const read = options.given.some(({ way }) => way === "routine") ? await readRoutineFiles(options) : {};
  const found = {};
  for (const routine of await ownRoutines({ ...options, ...read }))
    found[routine.name] = (await sample(routine, [{ x: Float64Array.of(1), y: 0 }]))[0].out[0];
  return found;
}

test("several routines keep their order across flags, and take their names in order", async () => {
  const rows = await records(
    "eval --x 1 --js 2*x --exec",
    "cut -d' ' -f1",
    "--js",
    "3*x",
    "--name",
    "a",
    "--name",
    "b",
  );
  expect(rows.map(({ method, value }) => [method, value])).toEqual([
    ["a", 2],
    ["b", 1],
    ["js", 3],
  ]);
  await expectRefusal(/given twice/, "eval --js x --js 2*x --name a --name a");
  await expectRefusal(/3 times for 2 routines/, "eval --js x --js 2*x --name a --name b --name c");
  await expectRefusal(/one routine/, "audit --js x --js 2*x");
});

test("two columns of one table are two routines", async () => {
  save("two.csv", "x,y,a,b\n0,0,1,2\n");
  expect((await records("errors --values two.csv#a --values two.csv#b")).map((row) => row.max_rel_error)).toEqual([
    0, 1,
  ]);
  save("other.csv", "x,y,a\n0,1,1\n");
  await expectRefusal(/needs points that other.csv lacks/, "errors --values two.csv#a --values other.csv");
});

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
    await expect(valuesBy({ given: calls("routine", "late.json@main") })).rejects.toThrow("cannot load");
  });
});

describe("a routine's file", () => {
  const PINNED = packagePath("fixtures/routine-v1.json");

  test("of version 1 opens whole, however it was saved", async () => {
    const [row] = await records("eval --x 1 --y 1 --routine", PINNED);
    // A line of unit height, as K: the value is that of the call, times K(0, 1).
    expect(row).toMatchObject({
      method: "pinned",
      value: expect.toBeNear((2 * 0.4275835761558) / Math.sqrt(Math.PI) / 8, 1e-12),
    });
    const text = JSON.stringify({ ...HEAD, js: "2*x", quantity: "imag" }, null, 2).replaceAll("\n", "\r\n");
    expect(
      await records("errors --x 1 --y 1 --routine", save("w.json", Buffer.from(`\ufeff${text}`, "utf16le"))),
    ).toMatchObject([{ max_rel_error: expect.toBeNear(2 / 0.2082189382 - 1, 1e-9) }]);
    await expectRefusal(/its quantity is imag/, "bias --routine w.json");
  });

  test.each([
    [/the key sources is unknown/, { js: "x", sources: [] }],
    [/has js and exec/, { js: "x", exec: "cat" }],
    [/has none/, {}],
    [/flags does not go with js/, { js: "x", flags: "-O3" }],
    [/newer format version 2/, { js: "x", version: 2 }],
    [/format is wrong/, { format: "pvoigt-baseline" }],
  ])("is refused with %s", (message, keys) =>
    expectRefusal(message, "eval --routine", save("bad.json", JSON.stringify({ ...HEAD, ...keys }))),
  );

  test("is written over nothing else, and a command in it runs where it was saved from", async () => {
    save("notes.json", "{}");
    await expectRefusal(/holds something else/, "eval --js x --save notes.json");
    await expectRefusal(/another use/, "check --js x --save b.json --baseline b.json --update");
    expect(saved("notes.json")).toBe("{}");
    inFolder({ "ci/kept": "", seven: "7" });
    await ownRoutines({ exec: "cat seven", save: "ci/seven.json" });
    process.chdir("ci");
    expect(await valuesBy({ given: calls("routine", "seven.json") })).toEqual({ command: 7 });
  });
});
