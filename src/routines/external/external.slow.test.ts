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
  saved,
  scratch,
} from "../../testing/run.js";

const values = async (...args) => (await records(...args)).map((row) => row.value);
const isRunning = (pid) =>
  /^[^Z]/.test(spawnSync("ps", ["-o", "stat=", "-p", pid.trim()], { encoding: "utf8" }).stdout.trim());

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
    [/printed 1 value for 11204 points/, "echo 1"],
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
