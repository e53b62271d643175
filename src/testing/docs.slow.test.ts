import { chmodSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { packagePath } from "../support/package-files.js";
import { BINARY, hasProgram, lacks, pythonWithScipy, run, save, scratch } from "./run.js";

const blocksOf = (page, language) =>
  [...readFileSync(page, "utf8").matchAll(/^```(\w+)\n(.*?)^```/gms)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]);

describe("the examples in the README and in 'Check your own routine'", () => {
  const python = pythonWithScipy();
  const tools = [
    ["SciPy", /python3? /, python],
    ["a C compiler", /(^c|--)c /, hasProgram("cc")],
    ["Octave", /--octave /, hasProgram("octave")],
    ["Julia", /--julia /, hasProgram("julia")],
    ["gfortran", /fortran /, hasProgram("gfortran")],
  ];
  const shim = (name, command) => chmodSync(save(name, `#!/bin/sh\nexec ${command} "$@"\n`), 0o755);

  beforeAll(async () => {
    shim("pvoigt", `"${process.execPath}" "${BINARY}"`);
    if (python) shim("python3", (await run(python, ["-c", "import sys; print(sys.executable)"])).stdout.trim());
    symlinkSync(packagePath("adapters"), join(scratch, "adapters"));
    // A block that is a file names it on its first line.
    for (const source of ["python", "c", "fortran", "octave", "julia", "js", "csv"].flatMap((language) =>
      blocksOf("docs/own-routine.md", language),
    ))
      save(/[\w-]+\.\w+/.exec(source)[0], source);
  });

  const shell = (line) =>
    run("sh", ["-c", line], { env: { ...process.env, PATH: scratch + delimiter + process.env.PATH } });
  const testOf = (line, check) => {
    const missing = tools.find(([, use, isThere]) => !isThere && use.test(line))?.[0];
    test.skipIf(lacks(!missing, missing))(line, async () => check(await shell(line)));
  };
  const recipes = [
    ...readFileSync("docs/own-routine.md", "utf8").matchAll(/\| `(--(?:python|fortran) '.*)` \|$/gm),
  ].map(([, flags]) => `pvoigt check --max-error 1e-5 ${flags}`);

  test("six of the recipes are run", () => expect(recipes).toHaveLength(6));

  for (const line of [...blocksOf("docs/own-routine.md", "sh").join("").trim().split("\n"), ...recipes])
    testOf(line, ({ status, stderr }) => expect(status, stderr).toBe(line.includes("# exits 1") ? 1 : 0));

  for (const block of ["README.md", "docs/own-routine.md"].flatMap((page) => blocksOf(page, "console"))) {
    const [command, ...shown] = block.split("\n");
    const words = (text) => text.trim().replace(/\s+/g, " ");
    testOf(command.slice(2), ({ stdout }) => {
      for (const stretch of shown.join("\n").split("…")) expect(words(stdout)).toContain(words(stretch));
    });
  }
});

test.skipIf(lacks(hasProgram("gfortran") && hasProgram("git"), "gfortran and git"))(
  "the gates' example runs in a fresh repository: a refactoring passes, and a fault and a slowdown fail",
  async () => {
    const cwd = join(scratch, "repository");
    mkdirSync(cwd);
    save("repository/voigt.f90", blocksOf("docs/gate.md", "fortran")[0]);
    const who = ["AUTHOR", "COMMITTER"].flatMap((role) => [
      [`GIT_${role}_NAME`, "test"],
      [`GIT_${role}_EMAIL`, "test@example.org"],
    ]);
    const env = { ...process.env, ...Object.fromEntries(who) };
    const blocks = [...readFileSync("docs/gate.md", "utf8").matchAll(/^```(sh|console)\n(.*?)^```/gms)];
    expect(blocks).toHaveLength(4);
    for (const [, kind, text] of blocks) {
      const [first, ...rest] = text.trim().split("\n");
      for (const line of kind === "sh" ? [first, ...rest] : [first.slice(2)]) {
        const script = `pvoigt() { "${process.execPath}" "${BINARY}" "$@"; }; ${line}`;
        const { status, stdout, stderr } = await run("sh", ["-c", script], { cwd, env });
        expect(status, line + stderr).toBe(line.includes("# exits 1") ? 1 : 0);
        if (kind === "console") expect(stdout).toContain(rest.join("\n"));
      }
    }
  },
);

test.skipIf(lacks(hasProgram("actionlint"), "actionlint"))("actionlint accepts the gates' workflow", async () =>
  expect(await run("actionlint", [save("voigt.yml", blocksOf("docs/gate.md", "yaml")[0])])).toMatchObject({
    status: 0,
    stdout: "",
  }),
);

test("the library's example gives the values in its comments", async () => {
  const [example] = blocksOf("docs/library.md", "js");
  const source = example
    .replace('"pvoigt"', JSON.stringify(packagePath("dist/index.js")))
    .replace(/^(.*); \/\/ ([\d.e-]+)…$/gm, "console.log($1, $2);");
  const pairs = (await run(process.execPath, [save("example.mjs", source)])).stdout.trim().split("\n");
  expect(pairs.length).toBeGreaterThan(4);
  for (const [got, stated] of pairs.map((pair) => pair.split(" ").map(Number))) expect(got).toBeNear(stated, 2e-3);
});
