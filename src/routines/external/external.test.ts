import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { describe, expect, test, vi } from "vitest";
import { packagePath } from "../../support/package-files.js";
import {
  BINARY,
  expectRefusal,
  hasProgram,
  lacks,
  pvoigt,
  pythonWithScipy,
  records,
  run,
  save,
  saved,
  scratch,
} from "../../testing/run.js";

const values = async (...args) => (await records(...args)).map((row) => row.value);
const isRunning = (pid) =>
  /^[^Z]/.test(spawnSync("ps", ["-o", "stat=", "-p", pid.trim()], { encoding: "utf8" }).stdout.trim());

describe("--module", () => {
  test.each([
    ["a.mjs", "", "export default (x, y) => x + y;"],
    ["b.mjs", "", "export const only = (x, y) => x + y;"],
    ["c.mjs", "#sum", "export const sum = (x, y) => x + y, other = () => 0;"],
    ["d.cjs", "", "module.exports = (x, y) => x + y;"],
    ["e.cjs", "#sum", "Object.assign(module.exports, { sum: (x, y) => x + y, other: () => 0 });"],
    ["f.cjs", "", "exports.__esModule = true; exports.default = (x, y) => x + y; exports.other = () => 0;"],
    ["h.mjs", "", "export default (x, y) => process.stdout.write('noise') * 0 + x + y;"],
    ["g.mjs", "", "console.log('hello'); setInterval(() => {}, 1000); export default (x, y) => x + y;"],
  ])("loads %s%s", async (name, exported, source) => {
    expect(await values("eval --x 1,2 --y 0.5 --module", save(name, source) + exported)).toEqual([1.5, 2.5]);
  });

  test.each([
    [/no default export.*one of: a, b/, "export const a = () => 0, b = () => 0;"],
    [/cannot load/, "export default ("],
    [/exited with status 0/, "process.exit(0);"],
    [/late/, "setTimeout(() => { throw new Error('late'); }); await new Promise((go) => setTimeout(go, 50));"],
    [/returned a promise/, "export default async () => 1;"],
    [/type string/, "export default () => '1';"],
  ])("says %s", (message, source) => expectRefusal(message, "eval --module", save("bad.mjs", source)));
});

describe("--exec", () => {
  test("reads numbers as C, Python and Fortran print them", async () => {
    const command = "cat >/dev/null; printf ' 1.0D-3\\r\\n2.7-164\\nnan\\n\\n-inf'";
    expect(await values("eval --x 1,2,3,4 --exec", command)).toEqual([1e-3, 2.7e-164, "NaN", "-Infinity"]);
  });

  test("reads two numbers a line under --quantity complex", async () => {
    expect(await records("eval --x 1 --y 2 --quantity complex --exec cat")).toMatchObject([{ value: 1, imag: 2 }]);
    await expectRefusal(/add --quantity complex/, "eval --exec cat");
  });

  test("streams a million points both ways in one launch", async () => {
    const [row] = await records("errors --x lin:1:2:250000 --exec", "echo >>launches; cut -d' ' -f1");
    expect([row.x_at_max, saved("launches")]).toEqual([2, "\n"]);
  });

  test.each([
    [/status 3.*\n.*stderr: last words/s, "echo last words >&2; exit 3"],
    [/SIGSEGV|status 139/, "kill -SEGV $$"],
    [/printed 1 values for 11204 points/, "echo 1"],
    [/more than 11204 values/, "yes 1"],
    [/"Hello" on line 1/, "echo Hello; cut -d' ' -f1"],
    [/status 127/, "no-such-program"],
  ])("exits 2 with %s", async (message, command) => {
    expect(await pvoigt("errors --exec", command)).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });

  test("a hang ends at the timeout, with no child left", async () => {
    await expectRefusal(/did not finish in 1 s/, "errors --timeout 1 --exec", "sleep 100 & echo $! >hung; wait");
    await vi.waitFor(() => expect(isRunning(saved("hung"))).toBe(false));
  });

  test("what a command leaves running ends with it", async () => {
    const { status } = await pvoigt("eval --x 1 --exec", "sleep 60 >/dev/null 2>&1 & echo $! > left.pid; echo 0.5");
    expect([status, isRunning(saved("left.pid"))]).toEqual([0, false]);
  });

  test("Ctrl-C ends the command too", async () => {
    const child = spawn(process.execPath, [BINARY, "errors", "--exec", "sleep 100 & echo $! >waiting; wait"], {
      cwd: scratch,
    });
    await vi.waitFor(() => expect(isRunning(saved("waiting"))).toBe(true), { timeout: 30_000 });
    child.kill("SIGINT");
    await once(child, "exit");
    await vi.waitFor(() => expect(isRunning(saved("waiting"))).toBe(false));
  });

  test("bench takes the command's own times, and gives no figure without them", async () => {
    const [row] = await records(
      "bench --x lin:0:1:100 --y 1 --exec",
      "cut -d' ' -f1; printf 'time 9\\ntime 2e-6\\ntime 2e-6\\n'",
    );
    expect(row).toMatchObject({ backend: "exec", median_us: 2, mean_us: 2, ns_per_point: 20 });
    await expectRefusal(/PVOIGT_TIME.*time SECONDS/, "bench --exec", "cut -d' ' -f1");
  });
});

test("--values brings its own grid, for built-in methods too, and may hold profiles", async () => {
  save("k.csv", "x,y,value\n0.5,1,0.4\n3,0.001,2.019724245573e-4\n");
  const [own, mclean] = await records("errors --values k.csv -m mclean --overall");
  expect([own.max_rel_error, mclean.x_at_max]).toEqual([expect.toBeNear(0.4 / 0.3912340214521 - 1, 1e-10), 3]);
  await expectRefusal(/own grid/, "errors --values k.csv --y 1");
  save("v.csv", "offset,sigma,gamma,value\n0,1,0.5,0.278955470\n");
  expect((await records("errors --values v.csv --convention sigma"))[0].max_rel_error).toBeLessThan(1e-8);
});

describe("the adapters", () => {
  const adapter = (name) => packagePath(`adapters/${name}`);
  const python = pythonWithScipy();
  async function expectServed(command, twin) {
    const grid = "--x lin:-9:9:1501 --y 2,0.01";
    expect(await values(`eval ${grid} --exec`, command)).toEqual(
      (await values(`eval ${grid} -m ${twin}`)).map((value) => expect.toBeNear(value, 1e-13)),
    );
    expect((await records("bench --y 1 --time 50 --exec", command))[0].samples).toBeGreaterThanOrEqual(5);
  }

  async function expectProfile(command) {
    const [row] = await records(
      "errors --against whiting-plain --y 2,0.01 --overall --convention sigma --exec",
      command,
    );
    expect(row.max_rel_error).toBeLessThan(1e-13);
  }

  test.skipIf(lacks(python, "Python with SciPy"))("Python gives values and times", () =>
    expectServed(`${python} "${adapter("adapter.py")}"`, "reference"),
  );

  test.skipIf(lacks(hasProgram("cc"), "a C compiler"))("C gives values and times", async () => {
    const built = await run("cc", [
      "-O2",
      "-Wall",
      "-Werror",
      adapter("adapter.c"),
      adapter("example.c"),
      "-lm",
      "-o",
      "c",
    ]);
    expect(built.stderr).toBe("");
    await expectServed("./c", "whiting-plain");
  });

  test.skipIf(lacks(hasProgram("gfortran"), "gfortran"))("Fortran gives values and times", async () => {
    expect((await run("gfortran", ["-O2", adapter("adapter.f90"), "-o", "fortran"])).stderr).toBe("");
    await expectServed("./fortran", "whiting-plain");
    await expectProfile("./fortran");
  });

  test.skipIf(lacks(hasProgram("c++"), "a C++ compiler"))(
    "the C adapter is C++ too, and takes three columns",
    async () => {
      const flags = [
        "-x",
        "c++",
        "-Wall",
        "-Wextra",
        "-Werror",
        adapter("adapter.c"),
        adapter("example.c"),
        "-o",
        "cxx",
      ];
      expect((await run("c++", flags)).stderr).toBe("");
      await expectProfile("./cxx");
    },
  );
});
