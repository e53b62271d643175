// Vitest's own loader turns each import into a property access, which slows the numerics threefold. So the product is
// transpiled once, file for file, and the tests' imports of it are left to Node.

import { readdirSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { build, type Plugin } from "rolldown";

const SOURCE = resolve("src");
export const NATIVE_BUILD = ".test-build";

/** The helpers directly in `testing/` use Vitest itself, and the assembly is no TypeScript. */
const isTranspiled = (path: string): boolean =>
  path.endsWith(".ts") && !/\.(test|d)\.ts$|^testing[\\/][^\\/]+$|[\\/]assembly[\\/]/.test(path);

export async function setup(): Promise<void> {
  const files = readdirSync(SOURCE, { recursive: true, encoding: "utf8" }).filter(isTranspiled);
  await build({
    input: files.map((file) => join(SOURCE, file)),
    platform: "node",
    external: (id, importer) => importer !== undefined && /^(?![A-Za-z]:)[\w@]/.test(id),
    treeshake: false,
    logLevel: "silent",
    output: { dir: NATIVE_BUILD, cleanDir: true, preserveModules: true, preserveModulesRoot: SOURCE },
  });
}

export const importsFromNativeBuild: Plugin & { enforce: "pre" } = {
  name: "imports-from-native-build",
  enforce: "pre",
  resolveId(id, importer) {
    if (!importer || !id.startsWith(".")) return null;
    const path = relative(SOURCE, resolve(importer, "..", id));
    const isOurs = !path.startsWith("..") && isTranspiled(path.replace(/\.js$/, ".ts"));
    return isOurs ? resolve(NATIVE_BUILD, path) : null;
  },
};
