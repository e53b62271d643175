import { expect, test } from "vitest";
import { packagePath } from "../../support/package-files.js";
import { lacks, pythonWithScipy, records, save } from "../../testing/run.js";

const python = pythonWithScipy();
const PROFILE = `import sys; sys.path.insert(0, ${JSON.stringify(packagePath("adapters"))})
import adapter, scipy.special
adapter.serve(scipy.special.voigt_profile)`;

test.skipIf(lacks(python, "Python with SciPy")).each([
  ["wofz", "k", () => packagePath("adapters/adapter.py")],
  ["voigt_profile", "sigma", () => save("scipy_profile.py", PROFILE)],
])("SciPy's %s passes every check of the audit", async (_name, convention, script) => {
  const findings = await records(`audit --y 1e-8,1,1e4 --convention ${convention} --exec`, `${python} "${script()}"`);
  expect(findings.map(({ status }) => status)).toEqual(Array(convention === "k" ? 8 : 9).fill("pass"));
});
