import { spawnSync } from "node:child_process";

const FINDS_FRAMEWORKS =
  "import importlib.util as u; assert all(map(u.find_spec, ['jax', 'torch', 'numba', 'scipy', 'mpmath']))";

/** Sought once for the slow suite, since each test file would spend a second on it. */
export function setup(): void {
  const python = ["/usr/bin/python3", "python3"].find((name) => spawnSync(name, ["-c", "import scipy"]).status === 0);
  if (python) Object.assign(process.env, { PVOIGT_TEST_PYTHON: python, PYTHON: python });
  const hasFrameworks = (name: string): boolean => spawnSync(name, ["-c", FINDS_FRAMEWORKS]).status === 0;
  const withFrameworks = [process.env.PVOIGT_TEST_FRAMEWORKS ?? "python3"].find(hasFrameworks);
  process.env.PVOIGT_TEST_FRAMEWORKS = withFrameworks ?? "";
}
