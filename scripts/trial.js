// @ts-check
// Runs one of the long trials in src/testing/trials, as in `node scripts/trial.js mutants 200`. It needs a build.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "rolldown";

const [name, ...args] = process.argv.slice(2);
const file = `.trial-build/${name}-${process.pid}.js`;
await build({
  input: `src/testing/trials/${name}.ts`,
  platform: "node",
  external: (id, importer) => importer !== undefined && /^[\w@]/.test(id),
  logLevel: "silent",
  output: { file, codeSplitting: false },
});
const { main } = await import(pathToFileURL(resolve(file)).href);
process.exit((await main(args)) ? 0 : 1);
