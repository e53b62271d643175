// Writes routines in JavaScript: a sound base, and up to three faults at random places and of random sizes.

import type { Random } from "./random.js";

export interface Fault {
  /** The diagnosis that is expected. */
  kind: string;
  /** An expression in x and y, in which `g` is the routine without this fault. */
  code: string;
  /** A point at which it shows, if it lies in a narrow place. */
  samplePoint?: [x: number, y: number];
}

export interface Planted {
  /** Defines `f`. It may use the library's `faddeeva` and `voigt`. */
  setup: string;
  call: string;
  kinds: string[];
  samplePoints: [number, number][];
}

const BASES = [
  "faddeeva(x, y).re",
  "voigt(x, y, 'fast')",
  // Its sums cancel far out, which the audit rightly finds.
  "voigt(x, y, Math.abs(x) < 1e6 ? 'cpf12' : 'fast')",
  // The continued fraction beyond a seam.
  `Math.abs(x) + y < 14 ? faddeeva(x, y).re : (() => { let [a, b] = [y, -x];
    for (const k of [1.5, 1, 0.5]) { const s = k / (a * a + b * b); [a, b] = [y + s * a, -x - s * b]; }
    return a / (a * a + b * b) / Math.sqrt(Math.PI); })()`,
];
const LORENTZIAN = "y / Math.sqrt(Math.PI) / (x * x + y * y)";

const round = (random: Random, least: number, greatest: number): number =>
  Number(random.size(least, greatest).toPrecision(2));

function miscodedThompson(random: Random): string {
  const [gaussianWidth, lorentzianWidth, share, scale] = random.pick([
    ["h", "h", "1 - e", "1"],
    ["s", "y", "e", "1"],
    [`h * ${random.size(1.1, 1.6)}`, "h", "e", "1"],
    ["h", "h", `e * (1 - ${random.size(0.05, 0.5)} * (1 - r))`, "1"],
    ["h", "h", "e", String(random.size(0.3, 0.8))],
  ]);
  return `{ const s = Math.sqrt(Math.LN2);
    const h = (s ** 5 + 2.69269 * s ** 4 * y + 2.42843 * s ** 3 * y * y + 4.47163 * s * s * y ** 3 + 0.07842 * s * y ** 4 + y ** 5) ** 0.2;
    const r = y / h, e = 1.36603 * r - 0.47719 * r * r + 0.11116 * r ** 3, a = ${gaussianWidth}, b = ${lorentzianWidth}, p = ${share};
    return (1 - p) * s / a * 2 ** -((x / a) ** 2) + ${scale} * p * b / Math.sqrt(Math.PI) / (b * b + x * x); }`;
}

/** As narrow as docs/audit.md promises to find: 1 % one way, and 50 % the other. */
function sliver(random: Random): Omit<Fault, "kind"> {
  const [x, y] = [random.size(2e-3, 5e4), random.size(2e-8, 5e3)];
  const [wide, high] = random.pick([
    [1.0101, 1.501],
    [1.501, 1.0101],
  ]);
  const sign = random.pick([1, -1]);
  const inside = `${sign} * x > ${x} && ${sign} * x < ${x * wide} && y > ${y} && y < ${y * high}`;
  return {
    code: `g(x, y) * (${inside} ? ${1 + random.size(1.5e-4, 0.5)} : 1)`,
    samplePoint: [sign * x * 1.005, y * 1.005],
  };
}

function band(random: Random): Omit<Fault, "kind"> {
  const [along, from] = random.pick([
    ["Math.abs(x)", random.size(0.3, 300)],
    ["Math.abs(x) + y", random.size(1, 50)],
    ["y", random.size(1e-6, 100)],
  ] as const);
  const size = random.size(2e-3, 0.3);
  return {
    code: `g(x, y) * (${along} > ${from} && ${along} < ${from * random.between(1.3, 4)} ? 1 + ${size} * (1 + 0.3 * Math.cos(Math.log(1 + x * x + y))) : 1)`,
  };
}

function hole(random: Random): Omit<Fault, "kind"> {
  const [x, y, value] = [
    random.pick([0, round(random, 0.1, 90), random.size(1, 50)]),
    round(random, 1e-4, 100),
    random.pick(["0", "NaN"]),
  ];
  return random.chance(0.7)
    ? { code: `Math.abs(x) === ${x} ? ${value} : g(x, y)`, samplePoint: [x, 1] }
    : { code: `y === ${y} ? ${value} : g(x, y)`, samplePoint: [1, y] };
}

/** The first three take the base's place. */
const FAULTS: Record<string, (random: Random) => string | Omit<Fault, "kind">> = {
  formula: (r) =>
    `voigt(x, y, '${r.pick(["whiting", "kielkopf", "matveev", "liu", "hum1wei24", "hui", "weideman24", "thompson"])}')`,
  mixture: miscodedThompson,
  part: (r) => r.pick(["faddeeva(x, y).im", "Math.hypot(faddeeva(x, y).re, faddeeva(x, y).im)"]),
  limit: (r) =>
    r.pick([
      `y > ${r.size(1, 40)} ? ${LORENTZIAN} : g(x, y)`,
      `Math.abs(x) > ${r.size(5, 80)} ? ${LORENTZIAN} : g(x, y)`,
      `y < ${r.size(1e-6, 0.05)} ? Math.exp(-x * x) : g(x, y)`,
    ]),
  table(r) {
    const step = round(r, 0.02, 0.3);
    const left = `Math.floor(Math.abs(x) / ${step}) * ${step}`;
    return r.pick([
      `g(Math.round(x / ${step}) * ${step}, y)`,
      `g(${left}, y) + (Math.abs(x) - ${left}) / ${step} * (g(${left} + ${step}, y) - g(${left}, y))`,
    ]);
  },
  clamp: (r) =>
    r.pick([
      `g(x, Math.max(y, ${round(r, 1e-6, 0.1)}))`,
      `g(Math.min(Math.abs(x), ${round(r, 5, 1e3)}), y)`,
      `Math.max(g(x, y), ${round(r, 1e-14, 1e-6)})`,
      `Math.max(g(x, y), ${round(r, 1e-12, 1e-5)} * g(0, y))`,
    ]),
  background: (r) => `g(x, y) + ${r.size(1e-12, 1e-3)}`,
  piece: (r) => (r.chance(0.5) ? sliver(r) : band(r)),
  seam: (r) =>
    `g(x, y) * (${r.pick([`Math.abs(x) > ${r.size(0.5, 100)}`, `y > ${r.size(1e-5, 100)}`])} ? 1 + 7e-5 : 1 - 7e-5)`,
  cutoff: (r) =>
    `${r.pick([`Math.abs(x) > ${r.size(5, 1e4)}`, `Math.abs(x) > ${r.size(10, 500)} * (1 + y)`, `y > ${r.size(5, 1e3)}`])} ? 0 : g(x, y)`,
  overflow: (r) =>
    `${r.pick([`Math.abs(x) > ${r.size(20, 1e4)}`, `y > ${r.size(5, 1e3)}`, `y < ${r.size(1e-7, 1e-4)}`])} ? ${r.pick(["NaN", "Infinity"])} : g(x, y)`,
  precision: (r) =>
    r.pick([
      `Number(g(x, y).toFixed(${r.pick([5, 8, 12])}))`,
      "g(x, y) + 1 - 1",
      `y > 26 ? 0 : (g(x, y) * Math.exp(-y * y) + 1 - 1) * Math.exp(y * y)`,
    ]),
  hole,
  side: (r) => `x < 0 ? g(x, y) * (1 + ${r.size(0.05, 5)} * Math.min(100, -x)) : g(x, y)`,
  order: () =>
    "{ const isBack = y === state.y && x < state.x; Object.assign(state, { x, y }); return isBack ? 0.5 * g(x, y) : g(x, y); }",
};
const REPLACING = ["formula", "mixture", "part"];
const CONVENTION_ERRORS = ["factor", "width", "shift", "swap"];
export const KINDS: string[] = [...Object.keys(FAULTS), ...CONVENTION_ERRORS];

/** The names of a call, and what turns its widths into √2 σ and the Lorentzian half width. */
export const CONVENTIONS: Record<string, [gaussian: number, lorentzian: number]> = {
  "x, y": [1, 1],
  "offset, sigma, gamma": [Math.SQRT2, 1],
  "offset, gaussian_hwhm, lorentzian_hwhm": [1 / Math.sqrt(Math.LN2), 1],
  "offset, gaussian_fwhm, lorentzian_fwhm": [0.5 / Math.sqrt(Math.LN2), 0.5],
};

export function planted(random: Random, kinds: string[]): Planted {
  const names = random.pick(Object.keys(CONVENTIONS));
  const faults = Object.entries(FAULTS)
    .filter(([kind]) => kinds.includes(kind))
    .map(([kind, make]): Fault => {
      const made = make(random);
      return { kind, ...(typeof made === "string" ? { code: made } : made) };
    });
  const layers = faults.map(({ code }) => `k = ((g) => (x, y) => ${code})(k);`);
  const has = (kind: string): boolean => kinds.includes(kind);
  const height = has("factor")
    ? random.pick([Math.sqrt(Math.PI), 1 / Math.sqrt(Math.PI), 2, random.size(1.01, 30)])
    : 1;
  const widen = has("width") ? random.pick([2, 0.5, Math.SQRT2, random.size(1.02, 3)]) : 1;
  const [wider, broader] = random.pick([
    [widen, 1],
    [1, widen],
  ]);
  const shift = has("shift") ? random.size(0.01, 2) : 0;
  const [gaussian, lorentzian] = CONVENTIONS[names];
  const own =
    names === "x, y"
      ? `(${has("swap") ? "y, x" : "x, y"}) => ${height} * k((x - ${shift}) / ${wider}, Math.abs(y) * ${broader / wider})`
      : `(o, ${has("swap") ? "b, a" : "a, b"}) => { const u = a * ${gaussian * wider}, h = b * ${lorentzian * broader}, d = o - ${shift};
          return ${height} * (u === 0 ? h / Math.PI / (d * d + h * h) : k(d / u, h / u) / u / Math.sqrt(Math.PI)); }`;
  const setup = `const state = {}; let k = (x, y) => ${random.pick(BASES)};\n${layers.join("\n")}\nconst f = ${own};`;
  const isMoved = CONVENTION_ERRORS.some(has);
  return {
    setup,
    call: `f(${names})`,
    kinds,
    samplePoints: isMoved ? [] : faults.flatMap(({ samplePoint }) => (samplePoint ? [samplePoint] : [])),
  };
}

/** Half of the routines have one fault. */
export function kindsFor(random: Random): string[] {
  const count = random.pick([0, 1, 1, 1, 1, 1, 2, 2, 3, 3]);
  const kinds = [...new Set(Array.from({ length: count }, () => random.pick(KINDS)))];
  return kinds.filter((kind) => !REPLACING.includes(kind) || kind === kinds.find((other) => REPLACING.includes(other)));
}
