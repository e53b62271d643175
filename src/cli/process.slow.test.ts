// What only a process of its own can show: signals, pipes, descriptors and limits on memory.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { inFolder } from "../testing/routines.js";
import { BINARY, casePath, run, save, saved, saveRoutine, scratch } from "../testing/run.js";

test.runIf(existsSync("/bin/bash"))("a closed pipe ends quietly", async () => {
  const pipeline = `set -o pipefail; "${process.execPath}" "${BINARY}" errors --points --x lin:0:1:1e7 | head -1`;
  expect(await run("/bin/bash", ["-c", pipeline])).toMatchObject({ status: 0, stderr: "" });
});

test.runIf(existsSync("/dev/fd"))("-o with an open stream adds to it, and a dangling link stays a link", async () => {
  const shell = (rest) => run("sh", ["-c", `"${process.execPath}" "${BINARY}" eval --x 0 --y 0 --format csv ${rest}`]);
  const CSV = "method,x,y,value\nreference,0,0,1\n";
  save("log", "old\n");
  await shell("-o /dev/fd/1 >> log");
  await shell("-o /dev/fd/3 3>> log");
  expect(saved("log")).toBe(`old\n${CSV}${CSV}`);
  expect((await shell("-o /dev/stdout")).stdout).toBe(CSV);
  symlinkSync("target.csv", join(scratch, "link.csv"));
  await shell("-o link.csv");
  expect([lstatSync(join(scratch, "link.csv")).isSymbolicLink(), saved("target.csv")]).toEqual([true, CSV]);
});

test("Ctrl-C is heeded in the middle of a computation", async () => {
  const folder = join(scratch, "interrupted");
  mkdirSync(folder);
  // It never ends by itself, and writes nothing after the first rows.
  const slow = saveRoutine(
    "slow.mjs",
    "(x, y) => { for (const end = Date.now() + (y > 0.5 ? 20 : 0); Date.now() < end; ); return 1; }",
  );
  const child = spawn(
    process.execPath,
    [BINARY, ..."errors --points --x lin:0:1:65536 --y 0,1 -o out.csv --module".split(" "), slow],
    { cwd: folder },
  );
  await vi.waitFor(() => expect(statSync(join(folder, readdirSync(folder)[0])).size).toBeGreaterThan(4e6), {
    timeout: 60_000,
  });
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  expect(readdirSync(folder)).toEqual([]);
});

test.runIf(existsSync("/dev/full")).each(["2>/dev/full", "2>&-"])(
  "%s leaves the exit code as it is",
  async (redirection) => {
    const status = async (words) =>
      (await run("sh", ["-c", `"${process.execPath}" "${BINARY}" ${words} ${redirection}`])).status;
    expect(await status("check --baseline full.json --update -m fast --y 1")).toBe(0);
    expect(await status("check --baseline absent.json")).toBe(2);
  },
);

test.runIf(process.platform === "linux")(
  "without room for WebAssembly, the verdict names the back end that was left out",
  async () => {
    const { stdout } = await run("sh", ["-c", `ulimit -v 4000000; "${process.execPath}" "${BINARY}" check -m fast`]);
    // Newer releases of Node.js do without the large reservation.
    expect(stdout.replace(/\s+/g, " ")).toMatch(
      /Not run: the SIMD back end \(WebAssembly got no memory|fast simd pass/,
    );
  },
);

test.skipIf(process.platform !== "linux")("xsec runs in 2 GB of address space", async () => {
  const line = `ulimit -v 2000000; "${process.execPath}" "${BINARY}" xsec one.par --nu 2100.12 --threads 8 --format json`;
  const { stdout, stderr } = await run("sh", ["-c", line], { cwd: casePath("") });
  expect(JSON.parse(stdout)[0].cross_section, stderr).toBeNear(6.409287e-19, 1e-6);
});

test("- is stdin, and an ion goes by its formula", async () => {
  save("ion.par", `36${readFileSync(casePath("one.par"), "utf8").trimEnd().slice(2)}`);
  const { stdout } = await run("sh", [
    "-c",
    `cat ion.par | "${process.execPath}" "${BINARY}" xsec - --nu 2100 --molecule NO+`,
  ]);
  expect(stdout).toMatch("1 line of stdin");
});

test("Ctrl-C leaves no partial cross section", async () => {
  const folder = join(scratch, "interrupted-xsec");
  mkdirSync(folder);
  const args = [BINARY, ..."xsec --nu lin:16:17:1e6 --atmosphere us-standard -o out.csv".split(" ")];
  const child = spawn(process.execPath, args, { cwd: folder, stdio: "ignore" });
  await vi.waitFor(() => expect(readdirSync(folder)).toHaveLength(1), { timeout: 60_000 });
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  expect(readdirSync(folder)).toEqual([]);
});

test.each(["SIGINT", "SIGQUIT"])("%s ends a hang, and leaves nothing", async (signal) => {
  inFolder({});
  const hang = "require('fs').writeFileSync('begun', ''), (() => { for (;;); })(x)";
  const child = spawn(process.execPath, [BINARY, "errors", "--js", hang, "-o", "out.csv"]);
  await vi.waitFor(() => expect(existsSync("begun")).toBe(true), { timeout: 30_000 });
  child.kill(signal);
  await once(child, "exit");
  expect(readdirSync(".")).toEqual([".git", "begun"]);
});
