import { spawnSync } from "node:child_process";

/** Sought once for the slow suite, since each test file would spend a second on it. */
export function setup(): void {
  const python = ["/usr/bin/python3", "python3"].find((name) => spawnSync(name, ["-c", "import scipy"]).status === 0);
  if (python) Object.assign(process.env, { PVOIGT_TEST_PYTHON: python, PYTHON: python });
}
