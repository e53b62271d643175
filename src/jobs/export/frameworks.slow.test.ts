import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { packagePath } from "../../support/package-files.js";
import { casePath, exits, frameworksPython, lacksFrameworks, records, run, save, succeeds } from "../../testing/run.js";
import { exportCommand, TARGETS } from "./targets.js";

const FRAMEWORKS = TARGETS.filter(({ framework }) => framework);
const OF_VALUES = { float32: 2e-6, float64: 2e-13 };
const OF_SLOPES = { float32: 5e-5, float64: 1e-10 };
const VALUE_LIMITS = {
  w: OF_VALUES,
  "Re w": OF_VALUES,
  K: OF_VALUES,
  "w below the axis": OF_VALUES,
  profile: OF_VALUES,
};
const SLOPE_LIMITS = {
  "dK/dx": OF_SLOPES,
  "dK/dy": OF_SLOPES,
  "dV/dx": OF_SLOPES,
  "dV/dgamma": OF_SLOPES,
  "dV/dsigma": { float32: 5e-4, float64: 1e-9 },
};

async function python(...args) {
  const { status, stdout, stderr } = await run(frameworksPython(), args);
  expect(status, stderr).toBe(0);
  return stdout;
}

describe.skipIf(lacksFrameworks())("the files for array frameworks", () => {
  beforeAll(async () => {
    vi.stubEnv("PYTHON", frameworksPython());
    for (const target of FRAMEWORKS) await succeeds(exportCommand(target).replace("pvoigt ", ""));
  });

  describe.each(FRAMEWORKS)("$title", ({ name, hasGradients }) => {
    test("is within its bounds against mpmath, and gives SciPy's special values", async () => {
      const results = JSON.parse(await python(casePath("frameworks/conformance.py"), name));
      const limits = { ...VALUE_LIMITS, ...(hasGradients ? SLOPE_LIMITS : {}) };
      for (const precision of ["float32", "float64"]) {
        const { errors, differences } = results[precision];
        expect(differences).toEqual([]);
        for (const [what, limit] of Object.entries(limits)) {
          const { error, at, dtype } = errors[what];
          expect(error, `${what} in ${precision} at ${at}`).toBeLessThan(limit[precision]);
          expect(dtype.replace("complex64", "float32").replace("complex128", "float64")).toBe(precision);
        }
      }
    });

    test(
      "works with the framework's own tools",
      async () => expect(await python(casePath("frameworks/features.py"), name)).toBe(""),
      240_000,
    );
  });

  test("the example recovers both widths", async () => {
    save("fit.py", readFileSync(packagePath("examples/fit_with_jax.py")));
    expect(await python("fit.py")).toMatch(/^sigma = 1.00 .* gamma = 0.30 /);
  });

  test("the derivative by sigma is judged: right in the exported file, wrong through JAX's own wofz", async () => {
    save(
      "slopes.py",
      `import jax, pvoigt_jax
from jax.scipy.special import wofz
def plain(x, s, g): return wofz((x + 1j * g) / (s * 2**0.5)).real / (s * (2 * jax.numpy.pi) ** 0.5)
ours, theirs = (jax.jit(jax.numpy.vectorize(jax.grad(f, 1))) for f in (pvoigt_jax.voigt_profile, plain))`,
    );
    const calls = ["--python", "ours(offset, sigma, gamma)", "--python", "theirs(offset, sigma, gamma)"];
    const [ours, theirs] = await records("errors --quantity dsigma --x 70.71 --y 0.7071 --source slopes.py", ...calls);
    expect(ours.max_rel_error).toBeLessThan(5e-4);
    expect(theirs.max_rel_error).toBeGreaterThan(0.01);
  });

  test("an audit of JAX's own wofz fails, and offers the file for JAX", async () =>
    expect((await exits(1, "audit --python jax.scipy.special.wofz(z).real")).stdout.replace(/\s+/g, " ")).toMatch(
      "pvoigt export --lang jax -o pvoigt_jax.py",
    ));
});
