import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { packagePath } from "../support/package-files.js";
import { BINARY, hasProgram, lacks, run, scratch } from "./run.js";

const origin = join(scratch, "origin");
const clone = join(scratch, "clone");
const git = async (cwd, ...args) =>
  (await run("git", ["-c", "user.name=test", "-c", "user.email=test@example.org", ...args], { cwd })).stdout.trim();
const routineWith = (factor, passes) =>
  `export function wing(x, y) { let k = 0; for (let i = 0; i < ${passes}; i++) k += Math.hypot(x, y + 1e-300 * i) ** -2; return ${factor} * y * k / ${passes} / Math.sqrt(Math.PI); }`;
// A name that a shell would run if it stood in a command's text.
const ROUTINE = "my $(touch ran) routine.json";

describe.skipIf(lacks(hasProgram("git") && hasProgram("bash"), "git and bash"))("the action's script", () => {
  let base = "";
  const action = (inputs) =>
    run("bash", [packagePath("scripts/action.sh")], {
      cwd: clone,
      env: { ...process.env, INPUT_ROUTINE: ROUTINE, INPUT_BASELINE: "accuracy.json", INPUT_BASE: base, ...inputs },
    });

  beforeAll(async () => {
    mkdirSync(origin);
    writeFileSync(join(origin, "wing.mjs"), routineWith(1, 1));
    const record = ["check", "--js", "wing(x, y)", "--source", "wing.mjs", "--y", "100", "--save", ROUTINE];
    await run(process.execPath, [BINARY, ...record, "--baseline", "accuracy.json", "--update"], { cwd: origin });
    for (const args of [["init"], ["add", "."], ["commit", "-m", "Gate"]]) await git(origin, ...args);
    base = await git(origin, "rev-parse", "HEAD");
    await git(origin, "commit", "--allow-empty", "-m", "Change");
    // As a checkout on GitHub, it lacks the commit before.
    await git(scratch, "clone", "--depth", "1", `file://${origin}`, clone);
  });

  test.each([
    ["an unchanged routine passes", 1, 1, {}, 0, /^Passed/],
    ["a less accurate one fails", 1.01, 1, {}, 1, /^Failed/],
    ["a slower one fails", 1, 16, { INPUT_MAX_RATIO: "2" }, 1, /^Passed.*Failed.*times\s+as\s+long/s],
    [
      "a ratio without a commit to compare with is no pass",
      1,
      1,
      { INPUT_MAX_RATIO: "2", INPUT_BASE: "0000" },
      2,
      /input base/,
    ],
    ["nor is a missing baseline", 1, 1, { INPUT_BASELINE: "none.json" }, 2, /none.json/],
  ])("%s", async (_name, factor, passes, inputs, status, words) => {
    writeFileSync(join(clone, "wing.mjs"), routineWith(factor, passes));
    const result = await action(inputs);
    expect([result.status, result.stdout + result.stderr]).toEqual([status, expect.stringMatching(words)]);
    expect(existsSync(join(clone, "ran"))).toBe(false);
  });
});

test.skipIf(lacks(hasProgram("actionlint"), "actionlint"))(
  "actionlint accepts the action, its example and our own workflow",
  async () => {
    const project = join(scratch, "project");
    cpSync(packagePath(".github"), join(project, ".github"), { recursive: true });
    cpSync(packagePath("action.yml"), join(project, "pvoigt/action.yml"));
    await git(project, "init");
    // actionlint reads an action's own file only where a workflow uses it by its path.
    const [, example] = /```yaml\n(.*?)```/s.exec(readFileSync(packagePath("docs/gate.md"), "utf8"));
    const lint = (workflow) => {
      writeFileSync(join(project, ".github/workflows/voigt.yml"), workflow.replace(/uses: OWNER\S+/, "uses: ./pvoigt"));
      return run("actionlint", [], { cwd: project });
    };
    expect(await lint(example)).toMatchObject({ status: 0, stdout: "" });
    expect((await lint(example.replace("max-ratio:", "most-ratio:"))).stdout).toMatch(
      'input "most-ratio" is not defined',
    );
  },
);
