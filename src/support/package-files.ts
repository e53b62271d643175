import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** The bundles lie one folder below the package's root, and this file on its own lies two. */
const ROOT = /\/package-files\.[jt]s$/.test(import.meta.url) ? "../../" : "../";

/** A file of the installed package. */
export function packagePath(relative: string): string {
  return fileURLToPath(new URL(ROOT + relative, import.meta.url));
}

export function packageVersion(): string {
  return JSON.parse(readFileSync(packagePath("package.json"), "utf8")).version;
}
