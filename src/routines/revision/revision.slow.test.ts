import { execFileSync } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { hasLanguage, hasProgram, lacks, pvoigtIn, pythonWithScipy, scratch } from "../../testing/run.js";

const COMMIT =
  "git add -A && git -c user.name=t -c user.email=t@example.org -c protocol.file.allow=always commit -qm first";
const routine = (keys) => `cat >v.json <<END\n{"format": "pvoigt-routine", "version": 1, ${keys}}\nEND\n`;
const write = (path, text) => `mkdir -p "$(dirname ${path})"; cat >${path} <<'END'\n${text}\nEND\n`;
const today = (path) => `${COMMIT}\nsed s/1/2/ ${path} >changed && mv changed ${path}\n`;
const PACKAGE = write("src/lines/__init__.py", "") + write("src/lines/voigt.py", "def K(x, y): return 1 + 0*x");
const HEADER =
  write("inc/k.h", "#define V 1") + write("v.c", '#include "k.h"\ndouble v(double x, double y) { return V; }');
const IN_PYTHON = routine('"python": "lines.voigt.K(x, y)"');
const IN_C = routine('"c": "v(x, y)", "source": "v.c"');

afterEach(vi.unstubAllEnvs);

/** Runs a script in a new repository, in which the committed code gives 1 and today's 2. Then it evaluates `v.json@main`. */
async function atMain(script, variables = () => ({})) {
  const root = mkdtempSync(join(scratch, "repository-"));
  execFileSync("sh", ["-ec", `git init -qb main\n${script}`], { cwd: root, stdio: "pipe" });
  for (const [name, value] of Object.entries(variables(root))) vi.stubEnv(name, value);
  const { status, stdout, stderr } = await pvoigtIn(root, "eval --routine v.json@main --x 0 --y 1 --format json");
  return { value: status === 0 ? JSON.parse(stdout)[0].value : undefined, stderr };
}

const expectOld = async (...args) => expect(await atMain(...args)).toMatchObject({ value: 1 });
const expectRefused = async (pattern, ...args) =>
  expect(await atMain(...args)).toEqual({ value: undefined, stderr: expect.stringMatching(pattern) });

describe.skipIf(!hasLanguage("python"))("in Python", () => {
  const venv = `echo .venv >.gitignore; ${pythonWithScipy()} -m venv --without-pip --system-site-packages .venv; site=$(echo .venv/lib/*/site-packages)\n`;
  const inVenv = (root) => ({ PYTHON: join(root, ".venv/bin/python") });
  const finder = `import sys, importlib.util as u
class Finder:
    def find_spec(name, path=None, target=None):
        return u.spec_from_file_location(name, "$PWD/src/lines/__init__.py") if name == "lines" else None
sys.meta_path.append(Finder)`;

  test("a package on PYTHONPATH is the revision's", () =>
    expectOld(PACKAGE + IN_PYTHON + today("src/lines/voigt.py"), (root) => ({ PYTHONPATH: join(root, "src") })));

  test.each([
    ["a path", 'echo "$PWD/src" >$site/lines.pth\n'],
    ["a finder", `echo "import finder" >$site/lines.pth; cat >$site/finder.py <<END\n${finder}\nEND\n`],
  ])("so is an editable install by %s, with today's generated files", (_way, install) => {
    const generated = `echo _version.py >>.gitignore; touch src/lines/_version.py; echo "from . import _version" >src/lines/__init__.py\n`;
    return expectOld(venv + PACKAGE + generated + install + IN_PYTHON + today("src/lines/voigt.py"), inVenv);
  });

  test("also for a command", () => {
    const script = write("run.py", "import sys, lines.voigt\nfor _ in sys.stdin: print(lines.voigt.K(0, 0))");
    const install = 'echo "$PWD/src" >$site/lines.pth\n';
    return expectOld(
      venv +
        PACKAGE +
        install +
        script +
        routine('"exec": "$PWD/.venv/bin/python $PWD/run.py"') +
        today("src/lines/voigt.py"),
    );
  });

  test("an installed copy of today's code is refused", () =>
    expectRefused(
      /installed copy of today's src\/lines\/voigt.py/,
      `${venv + PACKAGE + IN_PYTHON + today("src/lines/voigt.py")}cp -r src/lines $site`,
      inVenv,
    ));

  test("so is a module that only today has", () => {
    const script = `${write("src/lines/__init__.py", "") + IN_PYTHON + COMMIT}\n${PACKAGE}`;
    return expectRefused(/loaded today's src\/lines\/voigt.py/, script, (root) => ({ PYTHONPATH: join(root, "src") }));
  });
});

describe.skipIf(lacks(hasProgram("cc"), "a C compiler"))("in C", () => {
  test.each([
    ["CPATH", IN_C, (root) => ({ CPATH: join(root, "inc") })],
    ["a relative CPATH", IN_C, () => ({ CPATH: "inc" })],
    ["a joined flag", routine('"c": "v(x, y)", "source": "v.c", "flags": "-isysteminc"'), undefined],
    ["an absolute flag", routine('"c": "v(x, y)", "source": "v.c", "flags": "-idirafter $PWD/inc"'), undefined],
  ])("a header found through %s is the revision's", (_way, file, variables) =>
    expectOld(HEADER + file + today("inc/k.h"), variables),
  );

  test("so is the target of a link", () =>
    expectOld(
      `${write("1.c", "double v(double x, double y) { return 1; }")}sed s/1/2/ 1.c >2.c; ln -s $PWD/1.c v.c\n${IN_C + COMMIT}; ln -sf 2.c v.c`,
    ));

  test("a header that the source names by an absolute path is refused", () =>
    expectRefused(
      /loaded today's inc\/k.h/,
      `${HEADER}sed "s|k.h|$PWD/inc/k.h|" v.c >changed; mv changed v.c\n${IN_C}${today("inc/k.h")}`,
    ));

  test("so is a library that was built in the work tree", () => {
    const built = `echo build >.gitignore; mkdir build; cc -shared -fPIC -Iinc v.c -o build/libv.so\n${write("v.h", "double v(double, double);")}`;
    const variables = (root) => ({ LIBRARY_PATH: join(root, "build"), LD_LIBRARY_PATH: join(root, "build") });
    return expectRefused(
      /build\/libv.so, which was built in the work tree/,
      HEADER + built + routine('"c": "v(x, y)", "source": "v.h", "flags": "-lv"') + COMMIT,
      variables,
    );
  });
});

const MODULE = write("v.mjs", "export const K = () => 1;");
const IN_JS = routine('"js": "K(x, y)", "source": "v.mjs"');

test("a package of an npm workspace is the revision's", () => {
  const core =
    write("core/package.json", '{"type": "module", "main": "i.js"}') + write("core/i.js", "export const K = () => 1;");
  const link = "echo node_modules >.gitignore; mkdir -p node_modules/@my; ln -s ../../core node_modules/@my/core\n";
  return expectOld(core + link + write("v.mjs", 'export { K } from "@my/core";') + IN_JS + today("core/i.js"));
});

test("a module that is imported by an absolute path is refused", () =>
  expectRefused(
    /loaded today's k.mjs/,
    `${MODULE}mv v.mjs k.mjs; echo "export { K } from '$PWD/k.mjs'" >v.mjs\n${IN_JS}${today("k.mjs")}`,
  ));

test("the change that adds the routine's file is judged with today's file", async () =>
  expect(await atMain(MODULE + today("v.mjs") + IN_JS)).toEqual({
    value: 1,
    stderr: expect.stringMatching(/main has no v.json, so today's/),
  }));

test("core.autocrlf does not spoil a script", () =>
  expectOld(
    `${write("v.sh", "#!/bin/sh\nwhile read -r _; do echo 1; done")}chmod +x v.sh\n${routine('"exec": "./v.sh"')}${COMMIT}; git config core.autocrlf true`,
  ));

test("a hook's GIT_DIR does not mislead it", () =>
  expectOld(
    `${write("src/v.mjs", "export const K = () => 1;")}${routine('"js": "K(x, y)", "source": "src/v.mjs"')}${today("src/v.mjs")}`,
    () => ({ GIT_DIR: "/nowhere", GIT_INDEX_FILE: "/nowhere/index" }),
  ));

describe("a submodule", () => {
  const script = `git init -qb main lib; (cd lib; ${MODULE}${COMMIT})\n${routine('"js": "K(x, y)", "source": "lib/v.mjs"')}${today("lib/v.mjs")}`;
  test("is as it was", () => expectOld(script));
  test("is named if it is not there", () =>
    expectRefused(/lib is a submodule.*git submodule update/, `${script}rm -rf lib/.git`));
});

describe("a file in Git LFS", () => {
  const pointer = `${MODULE}cp v.mjs ../content.mjs; id=$(${process.execPath} -p 'crypto.createHash("sha256").update(fs.readFileSync("v.mjs")).digest("hex")')
printf 'version https://git-lfs.github.com/spec/v1\\noid sha256:%s\\nsize 26\\n' $id >v.mjs\n${IN_JS}${COMMIT}\n`;
  test("has its content", () => expectOld(`${pointer}cp ../content.mjs v.mjs`));
  test("is named if that is not there", () => expectRefused(/v.mjs is stored with Git LFS/, pointer));
});

test.skipIf(!hasLanguage("julia"))("an ignored manifest leads to the revision's packages", () => {
  const UUID = "11111111-2222-3333-4444-555555555555";
  const lines =
    write("Lines/Project.toml", `name = "Lines"\nuuid = "${UUID}"`) +
    write("Lines/src/Lines.jl", "module Lines\nK(x, y) = 1\nend");
  const manifest = `echo Manifest.toml >.gitignore; printf 'manifest_format = "2.0"\\n[[deps.Lines]]\\npath = "%s"\\nuuid = "${UUID}"\\n' $PWD/Lines >Manifest.toml\n`;
  const project =
    write("Project.toml", `[deps]\nLines = "${UUID}"`) +
    routine('"julia": "Lines.K(x, y)", "flags": "--compiled-modules=no"');
  return expectOld(lines + manifest + project + today("Lines/src/Lines.jl"));
});

test.skipIf(!hasLanguage("octave"))("a folder that Octave's source adds by an absolute path is refused", () => {
  const sources = `${write("lib/one.m", "function k = one()\nk = 1;\nend")}printf 'function k = K(x, y)\\naddpath("%s/lib"); k = one() + 0*x;\\nend' $PWD >K.m\n`;
  return expectRefused(
    /loaded today's lib\/one.m/,
    sources + routine('"octave": "K(x, y)", "source": "K.m"') + today("lib/one.m"),
  );
});
