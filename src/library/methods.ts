import type { Kernel } from "../numerics/faddeeva/kernel.js";
import type { Backend, Method } from "../numerics/methods/method.js";
import { describeDomain } from "../numerics/methods/method.js";
import { reference } from "../numerics/methods/reference.js";
import { backendsOf, findMethod, kernelOf, registry } from "../numerics/methods/registry.js";
import { messageOf } from "../support/input-error.js";

export interface MethodInfo {
  readonly name: string;
  readonly family: string;
  readonly source: string;
  readonly domain: string;
  /** The back ends that can run the method here, fastest last. */
  readonly backends: readonly Backend[];
}

export interface MethodOptions {
  /** A name from `methods`. The default is `reference`. */
  method?: string;
  /** The default is the fastest that the method has. */
  backend?: Backend;
}

function describe(method: Method): MethodInfo {
  const { name, family, source } = method;
  return Object.freeze({
    name,
    family,
    source,
    domain: describeDomain(method),
    // A getter, so that importing the library compiles no WebAssembly.
    get backends(): Backend[] {
      return backendsOf(method);
    },
  });
}

/** The registry. */
export const methods: readonly MethodInfo[] = Object.freeze(registry.map(describe));

function methodNamed(name: string): Method {
  try {
    return findMethod(name);
  } catch (error) {
    throw new RangeError(messageOf(error));
  }
}

/** One entry of the registry. Letter case is ignored; an unknown name throws a RangeError. */
export function getMethod(name: string): MethodInfo {
  return methods[registry.indexOf(methodNamed(name))];
}

const kernels = new Map<string | undefined, Kernel>();

export function kernelFor(options: string | MethodOptions): Kernel {
  if (typeof options !== "string" && typeof options !== "object")
    throw new TypeError("give a method's name, or options");
  const { method: name, backend }: MethodOptions = typeof options === "string" ? { method: options } : options;
  const key = backend ? `${name} ${backend}` : name;
  const known = kernels.get(key);
  if (known) return known;
  const method = methodNamed(name ?? reference.name);
  if (backend && !backendsOf(method).includes(backend))
    throw new RangeError(`${method.name} has no ${backend} back end`);
  const kernel = kernelOf(method, backend);
  kernels.set(key, kernel);
  return kernel;
}
