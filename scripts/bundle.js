// Bundles the source into a few files, for a quick start. Rolldown keeps top-level `const`, which V8 needs in
// order to treat the kernels' tables as constants; as `var` they run up to three times slower.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "rolldown";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
// Every start needs these two, and finding and loading them apart would cost a tenth of it.
const INLINED = ["commander", "fastest-levenshtein"];
const apart = Object.keys(dependencies).filter((name) => !INLINED.includes(name));
const external = (id) => apart.some((name) => id === name || id.startsWith(`${name}/`));

// Commander loads child_process, and with it Node's network code, for stand-alone subcommands. We have none.
const withoutSubprocesses = {
  name: "without-subprocesses",
  resolveId: (id, importer) => (id === "node:child_process" && importer?.includes("commander") ? "\0unused" : null),
  load: (id) => (id === "\0unused" ? "module.exports = {};" : null),
};

// Each is built apart, so that it loads as one file and nothing from Node can end up in the library.
const entries = {
  index: "src/index.ts",
  cli: "src/cli/main.ts",
  "timing-worker": "src/timing/worker.ts",
  "spectrum-worker": "src/spectrum/worker.ts",
};

// CommonJS spares the start of Node's ESM loader, and short names spare parsing.
const QUICK_START = {
  format: "cjs",
  strict: true,
  entryFileNames: "[name].cjs",
  chunkFileNames: "[name]-[hash].cjs",
  minify: { compress: false, mangle: true },
};

rmSync("dist", { recursive: true, force: true });
for (const [name, path] of Object.entries(entries)) {
  await build({
    input: { [name]: path },
    platform: name === "index" ? "neutral" : "node",
    resolve: { mainFields: ["module", "main"] },
    external,
    plugins: [withoutSubprocesses],
    preserveEntrySignatures: name === "cli" ? "allow-extension" : "strict",
    output: { dir: "dist", ...(name === "cli" ? QUICK_START : {}) },
  });
}

const licenceOf = (name) => {
  const file = readdirSync(`node_modules/${name}`).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, "utf8")}`;
};
writeFileSync("dist/LICENSES.txt", INLINED.map(licenceOf).join("\n\n"));
