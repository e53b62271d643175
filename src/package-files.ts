import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** A file of the installed package. This module lies one folder below its root, in the source and in the build. */
export function packagePath(relative: string): string {
  return fileURLToPath(new URL(`../${relative}`, import.meta.url));
}

export function packageVersion(): string {
  return JSON.parse(readFileSync(packagePath("package.json"), "utf8")).version;
}
