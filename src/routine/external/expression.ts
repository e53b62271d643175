import { isRatio, RATIOS, type Shape, VOIGT_SHAPE } from "../../faddeeva/shape.js";
import { HALF_WIDTH_PER_LORENTZIAN_WIDTH, UNIT_PER_GAUSSIAN_WIDTH } from "../../faddeeva/widths.js";
import { InputError, quote } from "../../support/input-error.js";
import { plain } from "../../support/numerals.js";
import { type Scales, scalesOf } from "../convention.js";
import type { ExpressionOrigin, JavaScriptOrigin, Language } from "../routine.js";

/** A name that stands for one number in each call: `factor` times the call's fixed argument `place`. */
export interface Scalar {
  name: string;
  place: number;
  factor: number;
}

/** What a routine takes besides x or the offset. */
export interface Arguments {
  scalars: Scalar[];
  scales?: Scales;
}

/** What the names in a call settle. */
export interface Expression extends Arguments {
  /** Without comments. */
  text: string;
  /** Those of our names that it uses, in the order of their first use. */
  names: string[];
  /** The name of the argument that varies along a row. */
  along: "x" | "offset";
  /** Whether it is a value, a statement that sets `re` and `im`, or one that fills `out`, or arrays `re` and `im`. */
  form: "value" | "parts" | "row";
  /** The functions that it and its setup call. */
  called: string[];
}

export const GAUSSIAN_NAMES: Record<string, number> = {
  sigma: UNIT_PER_GAUSSIAN_WIDTH.sigma,
  doppler: 1,
  gaussian_hwhm: UNIT_PER_GAUSSIAN_WIDTH.hwhm,
  gaussian_fwhm: UNIT_PER_GAUSSIAN_WIDTH.fwhm,
};
export const LORENTZIAN_NAMES: Record<string, number> = {
  gamma: HALF_WIDTH_PER_LORENTZIAN_WIDTH.hwhm,
  lorentzian_hwhm: HALF_WIDTH_PER_LORENTZIAN_WIDTH.hwhm,
  lorentzian_fwhm: HALF_WIDTH_PER_LORENTZIAN_WIDTH.fwhm,
};
const STANDARD_NAMES = ["x", "y", "z"];
const USUAL_SHAPE: Shape = { gamma2: 0.1, delta2: 0.02, narrowing: 0.3, narrowing_im: 0.05 };
const PROFILE_NAMES = ["offset", ...Object.keys(GAUSSIAN_NAMES), ...Object.keys(LORENTZIAN_NAMES)];
const OUTPUT_NAMES = ["n", "out", "re", "im"];

export const NAMES_HELP = `x and y, or z; or offset with ${PROFILE_NAMES.slice(1).join(", ")}`;

const STRING = `"[^"]*"|'[^']*'`;
/** In Octave a quote after a value transposes it. */
const OCTAVE_STRING = String.raw`"[^"]*"|(?<![\w)\].'])'[^']*'`;
const SLASHES = String.raw`//.*|/\*[\s\S]*?\*/`;
const COMMENTS: Record<Language, string> = { python: "#.*", octave: "[%#].*", fortran: "!.*", c: SLASHES, js: SLASHES };

const stringIn = (kind: Language): string => (kind === "octave" ? OCTAVE_STRING : STRING);

/** Without comments and a last semicolon, so that more can be written after it. */
export function bareCode({ kind, text }: Pick<ExpressionOrigin, "kind" | "text">): string {
  return text.replace(new RegExp(`(${stringIn(kind)})|${COMMENTS[kind]}`, "g"), "$1").replace(/[\s;]+$/, "");
}

/** Rewrites each variable. A function's name, and a keyword as in `f(sigma=sigma)`, are none. */
export function replaceVariables(origin: ExpressionOrigin, rewrite: (name: string) => string | undefined): string {
  const [{ kind }, text] = [origin, bareCode(origin)];
  // A string, or a word that is neither a member nor the tail of a number.
  const words = new RegExp(String.raw`${stringIn(kind)}|(?<![\w.]|::|->)[A-Za-z_]\w*`, "g");
  return text.replace(words, (word, at: number) => {
    const [before, after] = [text.slice(0, at).trimEnd(), text.slice(at + word.length).trimStart()];
    const isKeyword = /[(,{]$/.test(before) && (kind === "js" ? /^:/ : /^=(?!=)/).test(after);
    const isIndexed = (kind === "fortran" || kind === "octave") && /^(x|offset|out)$/i.test(word);
    if (isKeyword || /^["']/.test(word) || (after.startsWith("(") && !isIndexed)) return word;
    const rewritten = rewrite(kind === "fortran" ? word.toLowerCase() : word);
    const isShorthand = kind === "js" && /\{[^()]*$/.test(before) && /[{,]$/.test(before) && /^[,}]/.test(after);
    return rewritten === undefined ? word : isShorthand ? `${word}: ${rewritten}` : rewritten;
  });
}

function scalarsOf(names: string[], table: Record<string, number>, place: number): [Scalar[], scale: number] {
  const used = names.filter((name) => Object.hasOwn(table, name));
  const scale = table[used[0]] ?? 1;
  return [used.map((name) => ({ name, place, factor: scale / table[name] })), scale];
}

export function readExpression(origin: ExpressionOrigin): Expression {
  const [{ kind }, text] = [origin, bareCode(origin)];
  const isCompiled = kind === "c" || kind === "fortran";
  const known = [
    ...STANDARD_NAMES,
    ...PROFILE_NAMES,
    ...RATIOS,
    ...(isCompiled ? OUTPUT_NAMES : kind === "octave" ? ["re", "im"] : []),
  ];
  const used = new Set<string>();
  replaceVariables(origin, (name) => void (known.includes(name) && used.add(name)));
  const names = [...used];
  const [standard, profile] = [STANDARD_NAMES, PROFILE_NAMES].map((group) =>
    names.find((name) => group.includes(name)),
  );
  if (standard && profile) {
    throw new InputError(`--${kind}: ${standard} belongs to K and ${profile} to the profile; use ${NAMES_HELP}`);
  }
  if (!["x", "z", "offset"].some((name) => used.has(name))) {
    throw new InputError(`--${kind}: ${quote(text)} uses none of x, z and offset; write a call on ${NAMES_HELP}`);
  }
  const hasParts = used.has("re") || used.has("im");
  const form = used.has("out") || (hasParts && used.has("n")) ? "row" : hasParts ? "parts" : "value";
  if (form === "row" && used.has("z")) throw new InputError(`--${kind}: a call that fills out takes x and y, not z`);
  const code = [text, ...origin.setup].join("\n");
  const calls = [...(kind === "fortran" ? code.toLowerCase() : code).matchAll(/(?<=\bcall\s+)\w+|\w+(?=\s*\()/g)].map(
    ([name]) => name,
  );
  const common: Omit<Expression, "along" | "scalars"> = { text, names, form, called: [...new Set(calls)] };
  const ratios = (place: number, scale: number): Scalar[] =>
    names.filter(isRatio).map((name) => ({ name, place, factor: scale * (origin.shape?.[name] ?? 0) }));
  if (standard) return { ...common, along: "x", scalars: [{ name: "y", place: 0, factor: 1 }, ...ratios(0, 1)] };
  const [gaussians, gaussian] = scalarsOf(names, GAUSSIAN_NAMES, 0);
  const [lorentzians, lorentzian] = scalarsOf(names, LORENTZIAN_NAMES, 1);
  return {
    ...common,
    along: "offset",
    scalars: [...gaussians, ...lorentzians, ...ratios(1, lorentzian)],
    scales: { gaussian, lorentzian },
  };
}

/** Without `--shape`, each ratio that a call uses gets a usual size. */
export function usualShape(origin: ExpressionOrigin): Shape | undefined {
  const used = readExpression(origin).names.filter(isRatio);

  if (used.includes("narrowing_im") && !used.includes("narrowing"))
    throw new InputError(`--${origin.kind}: narrowing_im goes with narrowing; use both, or give --shape`);
  return used.length > 0
    ? { ...VOIGT_SHAPE, ...Object.fromEntries(used.map((name) => [name, USUAL_SHAPE[name]])) }
    : undefined;
}

export function argumentsOf(origin: JavaScriptOrigin): Arguments {
  if (origin.kind !== "module") return readExpression(origin);
  const scales = scalesOf(origin.convention);
  return { scales, scalars: (scales ? [0, 1] : [0]).map((place) => ({ name: "", place, factor: 1 })) };
}

/** One input, by the expression's own names and with every digit. */
export function describeInput(
  { along, scalars }: Expression,
  at: number,
  fixed: number[],
  digits: number = 17,
): string {
  const others = scalars.map(({ name, place, factor }) => `${name} = ${plain(factor * fixed[place], digits)}`);
  return [`${along} = ${plain(at, digits)}`, ...others].join(", ");
}
