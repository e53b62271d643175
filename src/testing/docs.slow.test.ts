// Runs the manual's commands as they are written, and compares what they print.
import { chmodSync, cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { packagePath } from "../support/package-files.js";
import { BINARY, frameworksPython, hasProgram, lacks, pythonWithScipy, run, save, scratch } from "./run.js";

const blocksOf = (page, language) =>
  [...readFileSync(packagePath(page), "utf8").matchAll(/^```(\w+)\n(.*?)^```/gms)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]);

const python = pythonWithScipy();
const TOOLS = [
  ["JAX", /^python3 .*jax/, frameworksPython()],
  ["Python with SciPy", /python3? |voigt\.json/, python],
  ["a C compiler", /(^c|--)c /, hasProgram("cc")],
  ["Octave", /--octave /, hasProgram("octave")],
  ["Julia", /--julia /, hasProgram("julia")],
  ["gfortran", /fortran /, hasProgram("gfortran")],
  ["git", /^git |@main/, hasProgram("git")],
];
const identity = ["AUTHOR", "COMMITTER"].flatMap((role) => [
  [`GIT_${role}_NAME`, "test"],
  [`GIT_${role}_EMAIL`, "test@example.org"],
]);
const env = {
  ...process.env,
  ...Object.fromEntries(identity),
  npm_config_prefix: scratch,
  PATH: scratch + delimiter + process.env.PATH,
};

beforeAll(async () => {
  const shim = (name, command) => chmodSync(save(name, `#!/bin/sh\nexec ${command} "$@"\n`), 0o755);
  shim("pvoigt", `"${process.execPath}" "${BINARY}"`);
  const newest = frameworksPython() || python;
  if (newest) shim("python3", (await run(newest, ["-c", "import sys; print(sys.executable)"])).stdout.trim());
  // As `npm link` does.
  mkdirSync(join(scratch, "lib/node_modules"), { recursive: true });
  symlinkSync(packagePath("."), join(scratch, "lib/node_modules/pvoigt"));
});

/** Times differ from run to run, so of `bench` only the words are compared. */
function comparable(text, command) {
  const words = text.replace(/─/g, "").trim().replace(/\s+/g, " ");
  return command.startsWith("pvoigt bench") ? words.replace(/\d[\d.]*(e-\d+)?/g, "0") : words;
}

/** `folder.path` is where the commands of one page run, one after the other. */
function testCommand(folder, command, shown = "") {
  const missing = TOOLS.find(([, use, isThere]) => !isThere && use.test(command))?.[0];
  test.skipIf(lacks(!missing, missing))(command, async () => {
    const { status, stdout, stderr } = await run("sh", ["-c", command], { cwd: folder.path, env });
    expect(status, stderr).toBe(command.includes("# exits 1") ? 1 : 0);
    if (command.startsWith("cd ")) folder.path = join(folder.path, command.slice(3));
    for (const stretch of shown.split("…"))
      expect(comparable(stderr + stdout, command)).toContain(comparable(stretch, command));
  });
}

function folderFor(page, fill = () => {}) {
  const folder = { path: join(scratch, page.replace(/\W/g, "-")) };
  beforeAll(() => {
    mkdirSync(folder.path);
    fill(folder.path);
  });
  return folder;
}

describe.each(["README.md", "docs/guide.md", "docs/cross-sections.md", "docs/shapes.md", "docs/troubleshooting.md"])(
  "%s",
  (page) => {
    const copiesSamples = blocksOf(page, "console")[0].startsWith("$ cp ");
    const folder = folderFor(
      page,
      (path) => copiesSamples || cpSync(packagePath("examples"), path, { recursive: true }),
    );
    for (const step of blocksOf(page, "console").join("").split(/^\$ /m).slice(1)) {
      const [command, ...shown] = step.split("\n");
      testCommand(folder, command, shown.join("\n"));
    }
  },
);

describe("docs/own-routine.md", () => {
  const page = "docs/own-routine.md";
  const folder = folderFor(page, (path) => {
    symlinkSync(packagePath("adapters"), join(path, "adapters"));
    // A block that is a file names it on its first line.
    for (const language of ["python", "c", "fortran", "octave", "julia", "js", "csv"])
      for (const source of blocksOf(page, language)) writeFileSync(join(path, /[\w-]+\.\w+/.exec(source)[0]), source);
  });
  const recipes = [...readFileSync(packagePath(page), "utf8").matchAll(/\| `(--(?:python|fortran) '.*)` \|$/gm)].map(
    ([, flags]) => `pvoigt check --max-error 1e-5 ${flags}`,
  );

  test("six of the recipes are run", () => expect(recipes).toHaveLength(6));
  for (const command of [...blocksOf(page, "sh").join("").trim().split("\n"), ...recipes]) testCommand(folder, command);
});

test("the library's example gives the values in its comments", async () => {
  const [example] = blocksOf("docs/library.md", "js");
  const source = example
    .replace('"pvoigt"', JSON.stringify(packagePath("dist/index.js")))
    .replace(/^(.*); \/\/ ([\d.e-]+)…$/gm, "console.log($1, $2);");
  const pairs = (await run(process.execPath, [save("example.mjs", source)])).stdout.trim().split("\n");
  expect(pairs.length).toBeGreaterThan(4);
  for (const [got, stated] of pairs.map((pair) => pair.split(" ").map(Number))) expect(got).toBeNear(stated, 2e-3);
});
