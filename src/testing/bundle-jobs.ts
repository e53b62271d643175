import { build } from "rolldown";

export default async function bundleJobs() {
  await build({
    input: "src/testing/jobs.ts",
    platform: "node",
    external: (id, importer) => importer !== undefined && /^[\w@]/.test(id),
    logLevel: "silent",
    output: { dir: ".test-build", cleanDir: true },
  });
}
