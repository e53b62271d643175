export { analyzeErrors } from "./library/analyze.js";
export { type ComplexArray, faddeeva } from "./library/faddeeva.js";
export { getMethod, type MethodInfo, type MethodOptions, methods } from "./library/methods.js";
export {
  type Gradient,
  hartmannTranProfile,
  voigtFwhm,
  voigtProfile,
  voigtProfileGradient,
  type Widths,
} from "./library/profile.js";
export { voigt } from "./library/voigt.js";
export type { ErrorSummary } from "./measure/summary.js";
export { type Complex, erfcx } from "./numerics/faddeeva/faddeeva.js";
export type { Backend } from "./numerics/methods/method.js";
