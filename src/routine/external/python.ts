import { resolve } from "node:path";
import { packagePath } from "../../support/package-files.js";
import type { ExpressionOrigin } from "../routine.js";
import { type Expression, NAMES_HELP } from "./expression.js";
import { IS_WINDOWS, toolFrom } from "./process.js";
import { type Program, readSource, writeInto } from "./workspace.js";

/** Otherwise glibc may return NumPy's temporary arrays to the system after each call, and page faults are timed. */
const KEEP_MEMORY = String(2 ** 28);

function pythonCommand(): string[] {
  return toolFrom("PYTHON", IS_WINDOWS ? "python" : "python3");
}

export async function buildPython(
  { sources, setup }: ExpressionOrigin,
  expression: Expression,
  folder: string,
): Promise<Program> {
  const { text, along, names, scalars } = expression;
  sources.forEach(readSource);
  const settings = {
    expression: text,
    setup: setup.map((lines) => lines.trim()).join("\n"),
    along,
    scalars: scalars.map(({ name }) => name),
    uses_z: names.includes("z"),
    sources: sources.map((path) => resolve(path)),
    names_help: NAMES_HELP,
  };
  writeInto(folder, "settings.json", JSON.stringify(settings));
  const { MALLOC_MMAP_THRESHOLD_ = KEEP_MEMORY, MALLOC_TRIM_THRESHOLD_ = KEEP_MEMORY } = process.env;
  return {
    words: [...pythonCommand(), packagePath("drivers/driver.py"), folder],
    variables: {
      MALLOC_MMAP_THRESHOLD_,
      MALLOC_TRIM_THRESHOLD_,
      PYTHONDONTWRITEBYTECODE: "1",
      PYTHONSAFEPATH: "",
      PYTHONINSPECT: "",
      PYTHONIOENCODING: "utf-8",
    },
  };
}
