import { join } from "node:path";
import { expect, test } from "vitest";
import { windowsWord } from "../support/shell.js";
import { records, save, scratch } from "../testing/run.js";
import { asShellWould } from "./arguments.js";

test.each([
  ["--c|'f(x,|y)'|--y|1", "--c|f(x, y)|--y|1"],
  ["--y|'1,2'", "--y|1,2"],
  ["--flags='-O3|-g'|-o|a", "--flags=-O3 -g|-o|a"],
])("cmd.exe's %s is %s", (given, due) => expect(asShellWould(given.split("|"))).toEqual(due.split("|")));

test.each([
  ["--exec|'/a b/prog'"],
  ["--x|'-1e5:1e5|--octave|f(x', y)"],
  ["--x|'-1e5:1e5"],
  ["--js|'a'.length*x"],
  ["--octave|x'"],
  ["--c|x*y|--name|*"],
])("%s stays as it is", (given) => expect(asShellWould(given.split("|"))).toEqual(given.split("|")));

test("a pattern after --source stands for its files, or for itself if there are none", () => {
  const files = ["a.f", "b.f"].map((name) => save(name, ""));
  save("c.f90", "");
  const [some, none] = ["*.f", "?.c"].map((pattern) => join(scratch, pattern));
  expect(asShellWould(["audit", "--source", some, none, "--name", some])).toEqual([
    "audit",
    "--source",
    ...files,
    none,
    "--name",
    some,
  ]);
});

test("the command takes cmd.exe's quotes and PowerShell's blanks", async () =>
  expect(await records("eval --x 2 --js 'x + y' --y", "1 1e-6")).toMatchObject([{ value: 3 }, { value: 2.000001 }]));

test.each([
  ["C:\\src\\w4.f", "C:\\src\\w4.f"],
  ["f(x, y)", '"f(x, y)"'],
  ["1,2", '"1,2"'],
  ["a b\\", '"a b\\\\"'],
  ["$x", "'$x'"],
])("on Windows %s is written %s", (word, due) => expect(windowsWord(word)).toBe(due));
