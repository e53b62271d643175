import { centerError } from "./accuracy/errors.js";
import { type ErrorSummary, Tally } from "./accuracy/tally.js";
import { unitAreaProfile } from "./faddeeva/profile.js";
import { HALF_WIDTH_PER_LORENTZIAN_WIDTH, UNIT_PER_GAUSSIAN_WIDTH } from "./faddeeva/widths.js";
import type { Backend, Kernel, Method } from "./methods/method.js";
import { reference } from "./methods/reference.js";
import { backendsOf, findMethod, kernelOf, registry } from "./methods/registry.js";
import { messageOf } from "./support/input-error.js";

export { type Complex, erfcx, faddeeva } from "./faddeeva/faddeeva.js";
export type { Backend, ErrorSummary };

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

/** One Gaussian and one Lorentzian width, each named for what it measures. Either may be zero, but not both. */
export type Widths = ({ sigma: number } | { gaussianHwhm: number } | { gaussianFwhm: number }) &
  ({ lorentzianHwhm: number } | { lorentzianFwhm: number });

const GAUSSIAN_WIDTHS = {
  sigma: UNIT_PER_GAUSSIAN_WIDTH.sigma,
  gaussianHwhm: UNIT_PER_GAUSSIAN_WIDTH.hwhm,
  gaussianFwhm: UNIT_PER_GAUSSIAN_WIDTH.fwhm,
};
const LORENTZIAN_WIDTHS = {
  lorentzianHwhm: HALF_WIDTH_PER_LORENTZIAN_WIDTH.hwhm,
  lorentzianFwhm: HALF_WIDTH_PER_LORENTZIAN_WIDTH.fwhm,
};

function describe(method: Method): MethodInfo {
  const { name, family, source, domain } = method;
  return Object.freeze({
    name,
    family,
    source,
    domain,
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

const kernels = new Map<string, Kernel>();

function kernelFor({ method: name, backend }: MethodOptions): Kernel {
  if (name === undefined && backend === undefined) return reference.kernel;
  const key = `${name} ${backend}`;
  const known = kernels.get(key);
  if (known) return known;
  const method = methodNamed(name ?? reference.name);
  if (backend && !backendsOf(method).includes(backend))
    throw new RangeError(`${method.name} has no ${backend} back end`);
  const kernel = kernelOf(method, backend);
  kernels.set(key, kernel);
  return kernel;
}

function toArray(values: number | ArrayLike<number>): Float64Array {
  if (values instanceof Float64Array) return values;
  if (typeof values === "number") return Float64Array.of(values);
  if (typeof values !== "object" || typeof values?.length !== "number") {
    throw new TypeError(`expected a number or an array of numbers, not ${String(values)}`);
  }
  return Float64Array.from(values);
}

const SCALAR_BUFFERS: [Float64Array, Float64Array] = [new Float64Array(1), new Float64Array(1)];

/** The input as an array, and one for the result. A single number allocates neither, since fits call this in loops. */
function buffersFor(input: number | ArrayLike<number>): [Float64Array, Float64Array] {
  if (typeof input !== "number") return [toArray(input), new Float64Array(input?.length)];
  SCALAR_BUFFERS[0][0] = input;
  return SCALAR_BUFFERS;
}

function checkY(y: number): void {
  if (typeof y !== "number") throw new TypeError("y must be one number");
  if (y < 0) throw new RangeError(`y is ${y}; it must not be negative (faddeeva takes any y)`);
}

/** The Voigt function K(x, y) = Re w(x + iy), for y ≥ 0. Its area is √π. */
export function voigt(x: number, y: number, options?: MethodOptions): number;
export function voigt(x: ArrayLike<number>, y: number, options?: MethodOptions): Float64Array;
export function voigt(x: number | ArrayLike<number>, y: number, options: MethodOptions = {}): number | Float64Array {
  checkY(y);
  const [points, values] = buffersFor(x);
  const kernel = kernelFor(options);
  (Number.isFinite(y) ? kernel : reference.kernel)(points, y, values);
  return typeof x === "number" ? values[0] : values;
}

function namedWidth(widths: Partial<Record<string, number>>, scales: Record<string, number>): number {
  let scaled = NaN;
  let given = 0;
  for (const name in scales) {
    const value = widths?.[name];
    if (value === undefined) continue;
    if (!Number.isFinite(value) || value < 0)
      throw new RangeError(`${name} is ${value}; it must be finite, and 0 or more`);
    scaled = value * scales[name];
    given++;
  }
  if (given !== 1) throw new TypeError(`give exactly one of ${Object.keys(scales).join(", ")}`);
  return scaled;
}

/** The Voigt profile of unit area, at an offset from the line's center in the units of its widths. */
export function voigtProfile(offset: number, widths: Widths, options?: MethodOptions): number;
export function voigtProfile(offset: ArrayLike<number>, widths: Widths, options?: MethodOptions): Float64Array;
export function voigtProfile(
  offset: number | ArrayLike<number>,
  widths: Widths,
  options: MethodOptions = {},
): number | Float64Array {
  const unit = namedWidth(widths, GAUSSIAN_WIDTHS);
  const halfWidth = namedWidth(widths, LORENTZIAN_WIDTHS);
  if (unit === 0 && halfWidth === 0) throw new RangeError("both widths are 0; at least one must be above 0");
  const [offsets, values] = buffersFor(offset);
  unitAreaProfile(kernelFor(options), offsets, unit, halfWidth, values);
  return typeof offset === "number" ? values[0] : values;
}

/** The errors of a registry method, or of your own K(x, y), against the reference: one summary for each y. */
export function analyzeErrors(
  routine: string | ((x: number, y: number) => number),
  grid: { x: ArrayLike<number>; y: number | ArrayLike<number> },
): ErrorSummary[] {
  const isNamed = typeof routine === "string";
  const name = isNamed ? getMethod(routine).name : routine.name || "function";
  const kernel: Kernel = isNamed
    ? kernelFor({ method: routine })
    : (x, y, out) => out.set(x.map((at) => routine(at, y)));
  const [xs, ys] = [toArray(grid.x), toArray(grid.y)];
  if (xs.length === 0 || !xs.every(Number.isFinite) || !ys.every(Number.isFinite)) {
    throw new RangeError("the grid must hold at least one x, and finite numbers only");
  }
  const values = new Float64Array(xs.length);
  return Array.from(ys, (y) => {
    const tally = new Tally();
    const exact = voigt(xs, y);
    kernel(xs, y, values);
    tally.add(xs, y, values, exact);
    if (isNamed && Number.isNaN(tally.center)) tally.center = centerError(kernel, y);
    return tally.summary(name, y);
  });
}
