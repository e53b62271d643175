// Bundles the source into a few files, for a quick start. Rolldown keeps top-level `const`, which V8 needs in
// order to treat the kernels' tables as constants; as `var` they run up to three times slower.
import { readFileSync, rmSync } from "node:fs";
import { build } from "rolldown";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const external = (id) => Object.keys(dependencies).some((name) => id === name || id.startsWith(`${name}/`));

rmSync("dist", { recursive: true, force: true });

// The library is built apart, so that nothing from Node can end up in it.
await build({ input: { index: "src/index.ts" }, platform: "neutral", external, output: { dir: "dist" } });

await build({
  input: {
    cli: "src/cli/main.ts",
    "timing-worker": "src/timing/worker.ts",
    "spectrum-worker": "src/spectrum/worker.ts",
  },
  platform: "node",
  external,
  output: { dir: "dist" },
});
