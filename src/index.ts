export type { ErrorSummary } from "./accuracy/tally.js";
export { type Complex, erfcx, faddeeva } from "./faddeeva/faddeeva.js";
export { analyzeErrors } from "./library/analyze.js";
export { getMethod, type MethodInfo, type MethodOptions, methods } from "./library/methods.js";
export { voigtProfile, type Widths } from "./library/profile.js";
export { voigt } from "./library/voigt.js";
export type { Backend } from "./methods/method.js";
