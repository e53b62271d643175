import { spawnSync } from "node:child_process";
import { build } from "rolldown";

export default async function bundleJobs() {
  // Sought once here, since each test file would spend a second on it.
  const python = ["/usr/bin/python3", "python3"].find((name) => spawnSync(name, ["-c", "import scipy"]).status === 0);
  if (python) Object.assign(process.env, { PVOIGT_TEST_PYTHON: python, PYTHON: python });
  await build({
    input: "src/testing/jobs.ts",
    platform: "node",
    external: (id, importer) => importer !== undefined && /^[\w@]/.test(id),
    logLevel: "silent",
    output: { dir: ".test-build", cleanDir: true },
  });
}
