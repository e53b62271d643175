// @ts-check
// Bundles the source into a few files, for a quick start and a light install. Rolldown keeps top-level `const`, which
// V8 needs in order to treat the kernels' tables as constants; as `var` they run up to three times slower.
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "rolldown";

/** A native addon, and a pool that loads its own files, cannot be bundled. */
const APART = ["@resvg/resvg-js", "tinypool", "tinybench", "csv-stringify"];
const FONT = "node_modules/dejavu-fonts-ttf";

/**
 * Commander loads child_process for stand-alone subcommands, cli-table3 a colour library and linkedom a canvas.
 * We use none of them, and the first two would cost a tenth of every start.
 * @type {import("rolldown").Plugin}
 */
const withoutUnused = {
  name: "without-unused",
  resolveId(id, importer) {
    const isUnused =
      (id === "node:child_process" && importer?.includes("commander")) ||
      id === "@colors/colors/safe" ||
      id === "canvas";
    return isUnused ? "\0unused" : null;
  },
  load: (id) => (id === "\0unused" ? "module.exports = {};" : null),
};

/**
 * CommonJS spares the start of Node's ESM loader, and short names spare parsing.
 * @type {import("rolldown").OutputOptions}
 */
const QUICK_START = {
  format: "cjs",
  strict: true,
  entryFileNames: "[name].cjs",
  chunkFileNames: "[name]-[hash].cjs",
  minify: { compress: false, mangle: true },
};

// Each is built apart, so that it loads as one file and nothing from Node can end up in the library.
/** @type {[name: string, path: string, platform: "neutral" | "node"][]} */
const ENTRIES = [
  ["library", "src/index.ts", "neutral"],
  ["erfcx", "src/numerics/faddeeva/faddeeva.ts", "neutral"],
  ["cli", "src/cli/main.ts", "node"],
  ["timing-worker", "src/jobs/timing/worker.ts", "node"],
  ["spectrum-worker", "src/jobs/spectrum/worker.ts", "node"],
];

rmSync("dist", { recursive: true, force: true });
const bundled = new Set([FONT]);
for (const [name, path, platform] of ENTRIES) {
  const { output } = await build({
    input: { [name]: path },
    platform,
    resolve: { mainFields: ["module", "main"] },
    external: (id) => APART.some((apart) => id === apart || id.startsWith(`${apart}/`)),
    plugins: [withoutUnused],
    checks: { circularDependency: false },
    preserveEntrySignatures: name === "cli" ? "allow-extension" : "strict",
    output: { dir: "dist", ...(name === "cli" ? QUICK_START : {}) },
  });
  for (const id of output.flatMap((file) => (file.type === "chunk" ? file.moduleIds : []))) {
    const folder = /node_modules\/(?:.*node_modules\/)?(?:@[^/]+\/)?[^/]+/.exec(id.replaceAll("\\", "/"));
    if (folder) bundled.add(folder[0]);
  }
}

// A bundler that is asked for erfcx alone can then leave out the registry and its WebAssembly.
writeFileSync("dist/index.js", 'export { erfcx } from "./erfcx.js";\nexport * from "./library.js";\n');
copyFileSync(`${FONT}/ttf/DejaVuSans.ttf`, "dist/DejaVuSans.ttf");

/** @type {(folder: string) => string} */
const licenceOf = (folder) => {
  const { name, version, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  const text = file ? readFileSync(`${folder}/${file}`, "utf8") : `${license} licence, by ${author?.name ?? author}.\n`;
  return `${name} ${version}\n\n${text}`;
};
writeFileSync("dist/LICENSES.txt", [...bundled].sort().map(licenceOf).join("\n\n"));
