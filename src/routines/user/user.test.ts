import { describe, expect, test } from "vitest";
import { sample } from "../../measure/sample.js";
import { packagePath } from "../../support/package-files.js";
import { inFolder } from "../../testing/routines.js";
import { exits, expectRefusal, nodeCommand, records, save, saved } from "../../testing/run.js";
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

test("several routines keep their order across flags, and take their names in order", async () => {
  const rows = await records(
    "eval --x 1 --js 2*x --exec",
    nodeCommand("first", "(x) => x"),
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
    inFolder({ "ci/kept": "", "seven.mjs": "console.log(7)" });
    await userRoutines({ exec: `"${process.execPath}" seven.mjs`, save: "ci/seven.json" });
    process.chdir("ci");
    expect(await valuesBy({ given: calls("routine", "seven.json") })).toEqual({ command: 7 });
  });
});

test("each of many setups reaches each of several routines", async () => {
  const setups = Array.from({ length: 12 }, (_setup, i) => ["--setup", i === 0 ? "let sum = 1" : "sum += 1"]).flat();
  expect((await records("eval --x 1 --js sum*x --js sum*2*x", ...setups)).map(({ value }) => value)).toEqual([12, 24]);
});

test("--against takes a saved routine, in errors, check and xsec", async () => {
  save("old.json", JSON.stringify({ ...HEAD, js: "y / (x*x + y*y)" }));
  const changed = ["--against", "old.json", "--js", "1.01 * y / (x*x + y*y)"];
  expect(await records("errors --y 1", ...changed)).toMatchObject([{ max_rel_error: expect.toBeNear(0.01, 1e-12) }]);
  expect((await exits(1, "check --y 1 --max-error 0.009", ...changed)).stdout).toMatch(/against\s+old.json/);
  await exits(0, "check --y 1 --max-error 0.011", ...changed);
  expect(await records("xsec --nu 16", ...changed)).toMatchObject([{ rel_error: expect.toBeNear(0.01, 1e-9) }]);
  expect(await records("xsec --nu 16", ...changed.with(0, "--routine"))).toMatchObject([
    { method: "old" },
    { rel_error: expect.toBeNear(0.01, 1e-9) },
  ]);
  await expectRefusal(/absent.json/, "errors --against absent.json");
});
