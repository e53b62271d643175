import { packagePath } from "../../support/package-files.js";
import { IS_WINDOWS } from "../../support/platform.js";
import { readSource, writeSettings } from "../external/workspace.js";
import { type Language, ON_ARRAYS, SINGLE_POINTS } from "../language.js";
import { USUAL_STRING } from "../source-text.js";

/** Otherwise glibc may return NumPy's temporary arrays to the system after each call, and page faults are timed. */
const KEEP_MEMORY = String(2 ** 28);

export const python: Language = {
  flag: "python",
  help: "a call in Python, as in 'mine.H(y, x)'",
  program: { name: IS_WINDOWS ? "python" : "python3", variable: "PYTHON" },
  files: /\.(pyw?|pyd|so)$/i,
  definitions: /^(?:def|class)\s+(\w+)|^(\w+)\s*=/gm,
  syntax: { comment: "#.*", string: String.raw`"""[\s\S]*?"""|'''[\s\S]*?'''|${USUAL_STRING}` },
  outputs: [],
  inputKinds: [{ ...ON_ARRAYS, packedAs: 3 }, { words: "on arrays, of the widths too", packedAs: 3 }, SINGLE_POINTS],
  spelling: () => ({ complex: (re, im) => `(${re} + 1j*${im})`, abs: "abs", conjugate: "np.conj", real: "np.real" }),
  build(origin, expression, folder) {
    origin.sources.forEach(readSource);
    writeSettings(origin, expression, folder);
    const { MALLOC_MMAP_THRESHOLD_ = KEEP_MEMORY, MALLOC_TRIM_THRESHOLD_ = KEEP_MEMORY } = process.env;
    return {
      args: ["-u", packagePath("src/routines/drivers/driver.py"), folder],
      variables: {
        MALLOC_MMAP_THRESHOLD_,
        MALLOC_TRIM_THRESHOLD_,
        PYTHONDONTWRITEBYTECODE: "1",
        PYTHONSAFEPATH: "",
        PYTHONINSPECT: "",
        PYTHONIOENCODING: "utf-8",
      },
    };
  },
};
