// @ts-check
// Node runs this at its start, for a routine at a git revision. It reports each file that is loaded.
import { appendFileSync } from "node:fs";
import Module, { register } from "node:module";
import { fileURLToPath } from "node:url";
import { isMainThread } from "node:worker_threads";

/** @type {(path: string) => void} */
const report = (path) => appendFileSync(process.env.PVOIGT_LOADED ?? "", `${path}\n`);

/** @type {import("node:module").LoadHook} */
export function load(url, context, nextLoad) {
  if (url.startsWith("file:")) report(fileURLToPath(url));
  return nextLoad(url, context);
}

if (isMainThread) {
  register(import.meta.url);
  // The hook above does not see `require`.
  const loadRequired = Reflect.get(Module.prototype, "load");
  Reflect.set(Module.prototype, "load", function (/** @type {string} */ path) {
    report(path);
    return loadRequired.call(this, path);
  });
}
