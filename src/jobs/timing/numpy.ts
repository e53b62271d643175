import { TIMED } from "../../numerics/methods/paper.js";
import { loadRoutine } from "../../routines/external/load.js";
import { temporaryFolder, writeInto } from "../../routines/external/workspace.js";
import type { CallOrigin } from "../../routines/language.js";
import { python } from "../../routines/languages/python.js";
import { PLAIN_COMPARISON, type Routine } from "../../routines/routine.js";
import { DEFAULT_TIMEOUT_SECONDS } from "../../routines/user/spec.js";
import { InputError } from "../../support/input-error.js";
import { listed } from "../../support/numerals.js";
import { exportedSource } from "../export/source.js";

/** A call on the paper's methods in plain NumPy, which are the module `paper`. `others` are further modules, by name. */
export async function numpyRoutine(name: string, text: string, others: Record<string, string> = {}): Promise<Routine> {
  const folder = temporaryFolder();
  const sources = Object.entries({ paper: exportedSource("paper.py"), ...others }).map(([module, source]) =>
    writeInto(folder, `${module}.py`, source),
  );
  const origin: CallOrigin = {
    kind: "call",
    language: python,
    folders: [process.cwd()],
    onFailure: "give up",
    text,
    sources,
    flags: "",
    setup: [],
    timeoutSeconds: DEFAULT_TIMEOUT_SECONDS,
  };
  try {
    return { ...(await loadRoutine(name, origin, PLAIN_COMPARISON)), backend: "numpy" };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      `--backend numpy needs Python with NumPy; install them, or name another in the variable PYTHON (${error.message.replace(/^--python: |; install it.*/g, "")})`,
    );
  }
}

export async function numpyMethods(names: string[] = TIMED): Promise<Routine[]> {
  const other = names.find((name) => !TIMED.includes(name));
  if (other)
    throw new InputError(`--backend numpy: ${other} is not in the paper's table; choose among ${listed(TIMED)}`);
  return Promise.all(names.map((name) => numpyRoutine(name, `paper.${name}(x, y)`)));
}
