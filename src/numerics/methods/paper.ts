// What Schreier (2019) compares, on which grids, and the timings that it prints.

export const PSEUDO_VOIGT: string[] = ["whiting", "matveev", "kielkopf", "thompson", "liu"];

/** Without and with correction, as its contour plots stand. */
export const MAPPED: string[] = [
  ...["whiting", "matveev", "kielkopf"].flatMap((name) => [`${name}-plain`, name]),
  "thompson",
  "liu",
];

export const COMPARED: string[] = [...MAPPED, "hum1wei24", "weideman24", "zpf16h"];

export const ERROR_GRID = { x: "lin:0:25:2501,log:25:2000:300", y: "10,1,0.1,0.01", xCount: 2501, yCount: 25 };

export const TIMING_GRID = { x: "lin:0:100:10001", y: "10,1,0.001", xCount: 10001, yCount: 3 };

/** The paper's grid is mostly wing; this one is all line core. */
export const CORE_X = "lin:0:5:10001";

export const TIMING_YS: number[] = [10, 1, 0.001];

/** Its Table 1, in µs for each of TIMING_YS. */
export const PRINTED_TIMES: Record<string, number[]> = {
  kielkopf: [459, 424, 393],
  matveev: [451, 437, 392],
  hum1wei24: [252, 326, 332],
  weideman24: [803, 801, 809],
  zpf16h: [693, 694, 695],
};

export const PRINTED_TIMES_MACHINE = "Python on an Intel i7-4770 at 3.4 GHz";

export const TIMED: string[] = Object.keys(PRINTED_TIMES);

/** The method that times are compared with. */
export const TIMING_STANDARD = "hum1wei24";

/** The interval of its cross sections, in cm⁻¹. The count is ours. */
export const PAPER_WAVENUMBERS = "lin:16:17:10001";

export const MATVEEV_VERSIONS: string[] = [
  "matveev-plain",
  "matveev",
  "matveev-titov",
  "matveev-unscaled",
  "matveev-printed",
];
