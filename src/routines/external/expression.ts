import { isRatio, RATIOS, type Shape, VOIGT_SHAPE } from "../../numerics/faddeeva/shape.js";
import { HALF_WIDTH_PER_LORENTZIAN_WIDTH, UNIT_PER_GAUSSIAN_WIDTH } from "../../numerics/faddeeva/widths.js";
import { thompsonParameters } from "../../numerics/methods/thompson.js";
import { InputError, quote } from "../../support/input-error.js";
import { plain } from "../../support/numerals.js";
import type { CallOrigin, Expression, Language, Scalar } from "../language.js";
import { USUAL_STRING, withoutComments, withoutCommentsAndStrings } from "../source-text.js";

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

/** A pseudo-Voigt's one width, and the Lorentzian's share. */
const MIXTURE_NAMES = ["fwhm", "hwhm", "eta"];

export const NAMES_HELP = `x and y, or z; or offset with ${PROFILE_NAMES.slice(1).join(", ")}, or with eta and fwhm or hwhm`;

/** Without comments and a last semicolon, so that more can be written after it. */
export function bareCode({ language, text }: CallOrigin): string {
  return withoutComments(text, language.syntax).replace(/[\s;]+$/, "");
}

/** Rewrites each variable. A function's name, and a keyword as in `f(sigma=sigma)`, are none. */
export function replaceVariables(origin: CallOrigin, rewrite: (name: string) => string | undefined): string {
  const {
    string = USUAL_STRING,
    keywordMark = "=",
    ignoresCase,
    indexesWithParentheses,
    juxtaposes,
  } = origin.language.syntax;
  const text = bareCode(origin);
  // A string, or a word that is neither a member nor the tail of a number.
  const afterNumber = juxtaposes ? String.raw`|(?<=(?<![\w.])[\d.]*\d)(?![ef][-+]?\d)` : "";
  const words = new RegExp(String.raw`${string}|(?:(?<![\w.]|::|->)${afterNumber})[A-Za-z_]\w*`, "g");
  return text.replace(words, (word, ...rest: unknown[]) => {
    // A language's pattern for strings may have groups of its own, which come before the offset.
    const at = Number(rest.find((item) => typeof item === "number"));
    const before = text.slice(0, at).trimEnd();
    const after = text.slice(at + word.length).trimStart();
    const isKeyword =
      (/[(,{]$/.test(before) || (/\([^)]*;$/.test(before) && juxtaposes)) &&
      after[0] === keywordMark &&
      after[1] !== "=";
    const isIndexed = indexesWithParentheses && /^(x|offset|out)$/i.test(word);
    if (isKeyword || /^["']/.test(word) || (after.startsWith("(") && !isIndexed)) return word;
    const rewritten = rewrite(ignoresCase ? word.toLowerCase() : word);
    const isShorthand = keywordMark === ":" && /\{[^()]*$/.test(before) && /[{,]$/.test(before) && /^[,}]/.test(after);
    return rewritten === undefined ? word : isShorthand ? `${word}: ${rewritten}` : rewritten;
  });
}

/** The names that a source defines. */
export function definedIn({ definitions, syntax }: Language, source: string): string[] {
  const code = withoutCommentsAndStrings(source, syntax);
  const names = [...code.matchAll(definitions)].flatMap((match) => match.slice(1).find(Boolean) ?? []);
  return syntax.ignoresCase ? names.map((name) => name.toLowerCase()) : names;
}

/** These names are common, so they are ours only beside offset, without another width, and if the user gives them no value. */
function mixtureNames(origin: CallOrigin, variables: string[]): string[] {
  if (!variables.includes("offset") || PROFILE_NAMES.slice(1).some((name) => variables.includes(name))) return [];
  const isDefined = (name: string): boolean =>
    new RegExp(
      String.raw`(^|[;\n]|\b(?:const|let|var|double|float)\s|::)[\w\s,=.]*\b${name}\b[\w\s,]*=(?!=)|\b(?:import|define|def|use)\b.*\b${name}\b`,
      "i",
    ).test(origin.setup.join("\n"));
  return MIXTURE_NAMES.filter((name) => !isDefined(name));
}

/** Thompson's values, from √2 σ and the Lorentzian half width. */
function mixtureScalar(name: string, hasUnitPeak?: boolean): Scalar {
  const key = name !== "eta" ? "halfWidth" : hasUnitPeak ? "heightShare" : "areaShare";
  const derive = ([unit, lorentzian]: number[]): number => thompsonParameters(unit, lorentzian)[key];
  return { name, place: 0, factor: name === "fwhm" ? 2 : 1, derive };
}

function scalarsOf(names: string[], table: Record<string, number>, place: number): [Scalar[], scale: number] {
  const used = names.filter((name) => Object.hasOwn(table, name));
  const scale = table[used[0]] ?? 1;
  return [used.map((name) => ({ name, place, factor: scale / table[name] })), scale];
}

export function readExpression(origin: CallOrigin): Expression {
  const { flag, outputs, syntax } = origin.language;
  const text = bareCode(origin);
  const variables: string[] = [];
  replaceVariables(origin, (name) => void variables.push(name));
  const known = [...STANDARD_NAMES, ...PROFILE_NAMES, ...mixtureNames(origin, variables), ...RATIOS, ...outputs];
  const used = new Set(variables.filter((name) => known.includes(name)));
  const names = [...used];
  const [standard, profile] = [STANDARD_NAMES, PROFILE_NAMES].map((group) =>
    names.find((name) => group.includes(name)),
  );
  if (standard && profile) {
    throw new InputError(`--${flag}: ${standard} belongs to K and ${profile} to the profile; use ${NAMES_HELP}`);
  }
  if (!["x", "z", "offset"].some((name) => used.has(name))) {
    throw new InputError(`--${flag}: ${quote(text)} uses none of x, z and offset; write a call on ${NAMES_HELP}`);
  }
  const hasParts = used.has("re") || used.has("im");
  const form = used.has("out") || (hasParts && used.has("n")) ? "row" : hasParts ? "parts" : "value";
  if (form === "row" && used.has("z")) throw new InputError(`--${flag}: a call that fills out takes x and y, not z`);
  const code = [text, ...origin.setup].join("\n");
  const calls = [
    ...(syntax.ignoresCase ? code.toLowerCase() : code).matchAll(/(?<=\bcall\s+)\w+|\w+(?=!?\.?\s*\()/g),
  ].map(([name]) => name);
  const common: Omit<Expression, "along" | "scalars"> = { text, names, form, called: [...new Set(calls)] };
  const ratios = (place: number, scale: number): Scalar[] =>
    names.filter(isRatio).map((name) => ({ name, place, factor: scale * (origin.shape?.[name] ?? 0) }));
  if (standard) return { ...common, along: "x", scalars: [{ name: "y", place: 0, factor: 1 }, ...ratios(0, 1)] };
  const [gaussians, gaussian] = scalarsOf(names, GAUSSIAN_NAMES, 0);
  const [lorentzians, lorentzian] = scalarsOf(names, LORENTZIAN_NAMES, 1);
  const mixed = names
    .filter((name) => MIXTURE_NAMES.includes(name))
    .map((name) => mixtureScalar(name, origin.hasUnitPeak));
  return {
    ...common,
    along: "offset",
    scalars: [...gaussians, ...lorentzians, ...mixed, ...ratios(1, lorentzian)],
    scales: { gaussian, lorentzian },
  };
}

/** Without `--shape`, each ratio that a call uses gets a usual size. */
export function usualShape(origin: CallOrigin): Shape | undefined {
  const used = readExpression(origin).names.filter(isRatio);

  if (used.includes("narrowing_im") && !used.includes("narrowing"))
    throw new InputError(`--${origin.language.flag}: narrowing_im goes with narrowing; use both, or give --shape`);
  return used.length > 0
    ? { ...VOIGT_SHAPE, ...Object.fromEntries(used.map((name) => [name, USUAL_SHAPE[name]])) }
    : undefined;
}

export function scalarValue({ place, factor, derive }: Scalar, fixed: number[]): number {
  return factor * (derive ? derive(fixed) : fixed[place]);
}

/** One input, by the expression's own names and with every digit. */
export function describeInput(
  { along, scalars }: Expression,
  at: number,
  fixed: number[],
  digits: number = 17,
): string {
  const others = scalars.map((scalar) => `${scalar.name} = ${plain(scalarValue(scalar, fixed), digits)}`);
  return [`${along} = ${plain(at, digits)}`, ...others].join(", ");
}
