import { closest, distance } from "fastest-levenshtein";
import { InputError, quote } from "../../support/input-error.js";
import type { Kernel } from "../faddeeva/kernel.js";
import { hasSimd, simdKernel } from "../simd/loader.js";
import { cpf12 } from "./cpf12.js";
import { fast } from "./fast.js";
import { hui } from "./hui.js";
import { hum1wei24 } from "./hum1wei24.js";
import { humlicekW4 } from "./humlicek-w4.js";
import { ida } from "./ida.js";
import { kielkopfMethods } from "./kielkopf.js";
import { liu } from "./liu.js";
import { matveevMethods } from "./matveev.js";
import { mclean } from "./mclean.js";
import type { Backend, Method } from "./method.js";
import { reference } from "./reference.js";
import { tepperGarcia } from "./tepper-garcia.js";
import { thompson } from "./thompson.js";
import { weideman24 } from "./weideman24.js";
import { whitingMethods } from "./whiting.js";
import { zpf16h } from "./zpf16h.js";

export const registry: readonly Method[] = [
  reference,
  fast,
  ...whitingMethods,
  ...matveevMethods,
  ...kielkopfMethods,
  thompson,
  liu,
  hum1wei24,
  weideman24,
  zpf16h,
  ida,
  mclean,
  humlicekW4,
  cpf12,
  hui,
  tepperGarcia,
];

export function lookUpMethod(name: string): Method | undefined {
  const wanted = name.trim().toLowerCase();
  return registry.find((method) => method.name === wanted);
}

export function findMethod(name: string): Method {
  // Crystallographers know it by the initials of Thompson, Cox and Hastings. A user's routine may keep that name.
  const found = name.trim().toLowerCase() === "tch" ? thompson : lookUpMethod(name);
  if (found) return found;
  const wanted = name.trim().toLowerCase();
  const names = registry.map((method) => method.name);
  const nearest = (wanted.length > 2 && names.find((known) => known.startsWith(wanted))) || closest(wanted, names);
  const isNear = nearest.startsWith(wanted) || distance(wanted, nearest) <= Math.max(2, wanted.length / 2);
  const hint = wanted && isNear ? `did you mean ${nearest}?` : "`pvoigt list` shows them all";
  throw new InputError(`unknown method ${quote(name)}; ${hint}`);
}

/** The back ends that can run the method here, fastest last. */
export function backendsOf(method: Method): Backend[] {
  return method.simd && hasSimd() ? ["js", "simd"] : ["js"];
}

export function fastestBackend(method: Method): Backend {
  return backendsOf(method).includes("simd") ? "simd" : "js";
}

export function kernelOf(method: Method, backend: Backend = fastestBackend(method)): Kernel {
  return backend === "simd" && method.simd ? simdKernel(method.simd, method.kernel) : method.kernel;
}
