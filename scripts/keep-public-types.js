// @ts-check
// tsc declares every source file. Only those that the public exports refer to are shipped, so that a user's project
// needs neither Node's types nor `skipLibCheck`.
import { readdirSync, readFileSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

const TYPES = resolve("dist/types");

const reached = new Set([join(TYPES, "index.d.ts")]);
for (const file of reached) {
  for (const [, path] of readFileSync(file, "utf8").matchAll(/(?:from |import\()"(\.[^"]+)\.js"/g))
    reached.add(resolve(dirname(file), `${path}.d.ts`));
}

/** @type {(folder: string) => void} */
const prune = (folder) => {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) prune(path);
    else if (!reached.has(path)) rmSync(path);
  }
  if (readdirSync(folder).length === 0) rmdirSync(folder);
};
prune(TYPES);
