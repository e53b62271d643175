import { execFile, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Writable } from "node:stream";
import { parse } from "csv-parse/sync";
import { afterAll, expect } from "vitest";
import { LANGUAGES } from "../routines/languages/list.js";
import { packagePath } from "../support/package-files.js";

export const BINARY = packagePath("bin/pvoigt.js");

/** Each test file's own folder, in which the binary runs. */
export const scratch = mkdtempSync(join(tmpdir(), "pvoigt-test-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

export function save(name, content) {
  writeFileSync(join(scratch, name), content);
  return join(scratch, name);
}

export const saved = (name) => readFileSync(join(scratch, name), "utf8");
export const casePath = (name) => packagePath(`fixtures/cases/${name}`);
export const readCsv = (path) => parse(readFileSync(path), { columns: true, cast: true });

export function run(program, args, options = {}) {
  return new Promise((resolve) => {
    execFile(program, args, { cwd: scratch, maxBuffer: 2 ** 28, ...options }, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
}

async function inProcess(argv, cwd) {
  const printed = { stdout: "", stderr: "" };
  const stream = (name) =>
    new Writable({
      write(chunk, _encoding, done) {
        printed[name] += chunk;
        done();
      },
    });
  // Loaded here, since many test files never need the command line.
  const cli = await import("../cli/run.js");
  const status = await cli.run(argv, { cwd, stdout: stream("stdout"), stderr: stream("stderr") });
  return { status, ...printed };
}

/** Runs share the working folder, so each waits for the one before. */
let lastRun = Promise.resolve();

/** The first word after the folder is split at blanks; the others are passed as they are. */
export function pvoigtIn(cwd, words, ...args) {
  const start = () => inProcess([...words.split(" "), ...args], cwd);
  lastRun = lastRun.then(start, start);
  return lastRun;
}

export const pvoigt = (words, ...args) => pvoigtIn(scratch, words, ...args);

/** A command for `--exec` that needs only Node. `answer` is the source of a function from a line's numbers to its output. */
export function nodeCommand(name, answer, afterwards = "") {
  const script = `import { readFileSync } from "node:fs";
for (const line of readFileSync(0, "utf8").trim().split("\\n")) console.log((${answer})(...line.split(" ").map(Number)));
${afterwards}`;
  return `"${process.execPath}" "${save(`${name}.mjs`, script)}"`;
}

/** Runs a command that must exit with this code. */
export async function exits(code, words, ...args) {
  const result = await pvoigt(words, ...args);
  expect(result.status, result.stderr + result.stdout).toBe(code);
  return result;
}

export const succeeds = (words, ...args) => exits(0, words, ...args);
export const records = async (words, ...args) =>
  JSON.parse((await succeeds(words, ...args, "--format", "json")).stdout);

export const failed = (findings) => Object.keys(findings).filter((check) => findings[check].status === "fail");

export async function expectRefusal(pattern, words, ...args) {
  const { status, stdout, stderr } = await pvoigt(words, ...args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(pattern);
  expect(stderr.trimEnd().split("\n")).toHaveLength(1);
}

/** Whether to skip, saying so if the thing is missing. */
export function lacks(found, what) {
  if (!found) process.stderr.write(`Skipping the tests that need ${what}.\n`);
  return !found;
}

export const hasProgram = (name) => spawnSync(name, ["--version"]).status === 0;
export const pythonWithScipy = () => process.env.PVOIGT_TEST_PYTHON || undefined;

/** Whether a language's tests can run, saying so if not. */
export function hasLanguage(given) {
  const { flag, program } = LANGUAGES.find((language) => language === given || language.flag === given);
  if (flag === "python") return !lacks(pythonWithScipy(), "Python with SciPy");
  return !lacks(hasProgram(process.env[program.variable] ?? program.name), program.name);
}

/** Third-party line lists and expected spectra, which are not part of the project. */
export const dataPath = (path = "") => join(process.env.PVOIGT_TEST_DATA ?? packagePath("../shared/data"), path);
export const lacksData = () => lacks(existsSync(dataPath("expected")), "real line lists (set PVOIGT_TEST_DATA)");

/** Saves a module whose default export is `body`, with the reference at hand as K(x, y) and V(offset, σ, γ). */
export function saveRoutine(name, body) {
  const prelude = `import { faddeeva, voigt, voigtProfile } from ${JSON.stringify(packagePath("dist/index.js"))};
const K = (x, y) => faddeeva(x, y).re;
const V = (offset, sigma, lorentzianHwhm) => voigtProfile(offset, { sigma, lorentzianHwhm });`;
  return save(name, `${prelude}\nexport default ${body};\n`);
}

/** A Python with JAX, PyTorch, Numba, SciPy and mpmath. */
export const frameworksPython = () => process.env.PVOIGT_TEST_FRAMEWORKS;
export const lacksFrameworks = () =>
  lacks(frameworksPython(), "JAX, PyTorch, Numba and mpmath (name their Python in PVOIGT_TEST_FRAMEWORKS)");
