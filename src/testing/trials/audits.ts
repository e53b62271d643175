// Audits generated routines, and holds each claim to what was planted and to a dense check that shares no code with it.

import { faddeeva, voigt } from "../../index.js";
import type { Audit } from "../../jobs/audit/audit.js";
import type { Verified } from "../../jobs/audit/finding.js";
import { auditLead } from "../../jobs/audit/render/summary.js";
import { runAudit } from "../../jobs/audit/run.js";
import { findingsOf } from "../../jobs/audit/verdict.js";
import { userRoutines } from "../../routines/choice.js";
import { cleanUpNow } from "../../support/clean-up.js";
import { packagePath } from "../../support/package-files.js";
import { CONVENTIONS, kindsFor, type Planted, planted } from "./faulty.js";
import { type Random, seeded } from "./random.js";

type K = (x: number, y: number) => number;
type Place = { x: number[]; y: number[]; isMirrored?: boolean };

const WHOLE: Place = { x: [0, 1e5], y: [1e-8, 1e4], isMirrored: true };
const TOLERANCE = 1e-4;
const DENSE_POINTS = 40_000;
const truth: K = (x, y) => faddeeva(x, y).re;

/** Besides its own, the diagnoses that are true of a fault. A border of any kind makes a piece and a seam. */
const BORDERED = ["piece", "seam"];
const ALSO: Record<string, string[]> = {
  formula: [...BORDERED, "limit", "precision"],
  mixture: ["limit", "overflow"],
  limit: BORDERED,
  table: [...BORDERED, "clamp"],
  piece: BORDERED,
  seam: BORDERED,
  cutoff: BORDERED,
  overflow: BORDERED,
  precision: ["cutoff"],
  side: BORDERED,
};

/** A call as K(x, y), with √2 σ = 4 as in the audit. */
function asK({ setup, call }: Planted, text: string = call): K {
  const [gaussian, lorentzian] = CONVENTIONS[call.slice(2, -1)];
  const names = `const offset = 4 * x, doppler = 4, sigma = 4 / Math.SQRT2, gaussian_hwhm = 4 / ${1 / Math.sqrt(Math.LN2)},
    gaussian_fwhm = 2 * gaussian_hwhm, gamma = 4 * y, lorentzian_hwhm = gamma, lorentzian_fwhm = 2 * gamma;`;
  const scale = gaussian === 1 && lorentzian === 1 ? 1 : 4 * Math.sqrt(Math.PI);
  const code = `${setup}; const pi = Math.PI, sqrt = Math.sqrt; return (x, y) => { ${names} state.y = NaN; return ${scale} * (${text}); };`;
  return new Function("faddeeva", "voigt", code)(faddeeva, voigt);
}

/** Points all over a place, a tenth of them on its edges. */
function* pointsIn(
  { x, y, isMirrored }: Place,
  random: Random,
  count: number = DENSE_POINTS,
): Generator<[number, number]> {
  const along = ([least, greatest]: number[], scale: number): number => {
    const inner = scale * Math.sinh(random.between(Math.asinh(least / scale), Math.asinh(greatest / scale)));
    return random.chance(0.05) ? random.pick([least, greatest]) : Math.min(greatest, Math.max(least, inner));
  };
  for (let i = 0; i < count; i++) yield [along(x, 0.3) * (isMirrored ? random.pick([1, -1]) : 1), along(y, 1e-9)];
}

const errorAt = (k: K, x: number, y: number, right: K = truth): number => {
  const error = Math.abs(k(x, y) / right(x, y) - 1);
  return Number.isNaN(error) && right(x, y) !== 0 ? Infinity : error;
};

/** What a printed cause says that the routine gives. */
function modelOf({ text }: Verified, scale: number): K | undefined {
  const figure = Number(/(?:of|, |^)\s?(-?\d[\d.e+-]*)(?: of the peak| is added.*)?$/.exec(text)?.[1]);
  const bound = /floor/.test(text) ? Math.max : Math.min;
  const method = /this is ([\w-]+), coded/.exec(text)?.[1];
  const models: [RegExp, K][] = [
    [/value is 0$/, () => 0],
    [/value is not finite(;|$)/, () => NaN],
    [/it is a pure Lorentzian/, (x, y) => y / Math.sqrt(Math.PI) / (x * x + y * y)],
    [/it is a pure Gaussian/, (x) => Math.exp(-x * x)],
    [/is added/, (x, y) => truth(x, y) + scale * figure],
    [/\by is held/, (x, y) => truth(x, bound(y, figure))],
    [/\|x\| is held/, (x, y) => truth(bound(Math.abs(x), figure), y)],
    [/of the peak$/, (x, y) => bound(truth(x, y), figure * truth(0, y))],
    [/value is held/, (x, y) => bound(truth(x, y), scale * figure)],
    [/coded rightly/, (x, y) => voigt(x, y, { method: method as "fast" })],
  ];
  return models.find(([pattern]) => pattern.test(text))?.[1];
}

async function audited(
  { setup, call }: Planted,
  more: { js?: string; quantity?: "imag" | "real"; unitPeak?: true },
  flags: object = {},
): Promise<Audit> {
  const options = {
    given: [{ key: "js", text: more.js ?? call }],
    setup: [setup],
    source: [packagePath("dist/index.js")],
    ...more,
  };
  return runAudit((await userRoutines(options))[0], flags);
}

export interface Judgement {
  routine: Planted;
  /** Each false pass, false failure or false claim. */
  faults: string[];
  diagnoses: string[];
  lead: string;
}

export async function judged(seed: number, kinds?: string[]): Promise<Judgement> {
  const random = seeded(seed);
  const routine = planted(random, kinds ?? kindsFor(random));
  const audit = await audited(routine, {});
  const findings = findingsOf(audit);
  const { corrected, step } = audit;
  const faults: string[] = [];
  const own = asK(routine);
  const exceeds = (k: K, place: Place, limit: number, right?: K): string | undefined => {
    const inside = routine.witnesses.filter(
      ([x, y]) =>
        (place.isMirrored ? Math.abs(x) : x) >= place.x[0] &&
        Math.abs(x) <= place.x[1] &&
        y >= place.y[0] &&
        y <= place.y[1],
    );
    return [...inside, ...pointsIn(place, random)]
      .find(([x, y]) => errorAt(k, x, y, right) > 1.001 * limit)
      ?.join(", ");
  };

  const failed = findings.filter(({ status }) => status === "fail").map(({ check }) => check);
  if (routine.kinds.length === 0 && failed.length > 0) faults.push(`a sound routine fails ${failed}`);
  const missed = findings[0].status === "pass" && exceeds(own, WHOLE, TOLERANCE);
  if (missed || (failed.length === 0 && ["seam", "order", "hole"].some((kind) => routine.kinds.includes(kind))))
    faults.push(`false pass: ${missed}`);

  const right: K = corrected?.flags?.quantity === "imag" ? (x, y) => faddeeva(x, y).im : truth;
  const mended = corrected?.isWritten && !corrected.flags?.unitPeak ? asK(routine, corrected.call) : undefined;
  for (const [k, standing, due] of [
    [own, audit.standing, truth],
    [mended, corrected?.standing, right],
  ] as const) {
    const regions = standing?.worst
      ? standing.regions.map(({ region }) => region)
      : [{ ...WHOLE, tolerance: TOLERANCE }];
    for (const region of k ? regions : []) {
      const at = k && exceeds(k, region, region.tolerance, due);
      if (at) faults.push(`false region: ${JSON.stringify(region)} at ${at}`);
    }
    // The maximum of noise cannot be found, so a tenth more is allowed.
    const above = k && standing?.worst && exceeds(k, WHOLE, 1.1 * standing.error, due);
    if (above) faults.push(`false maximum: ${standing.error} is exceeded at ${above}`);
  }

  const causes = [...new Set([...(corrected?.undone ?? []), ...audit.causes.flatMap(Object.values)])].filter(
    Boolean,
  ) as Verified[];
  const isTrue = (diagnosis: string): boolean =>
    routine.kinds.some((kind) => kind === diagnosis || ALSO[kind]?.includes(diagnosis)) ||
    // Liu's formula is a mixture in earnest.
    (diagnosis === "mixture" && routine.setup.includes("'liu'"));
  for (const cause of causes) {
    const k = corrected ? mended : own;
    const model =
      cause.place && right === truth && modelOf(cause, routine.call === "f(x, y)" ? 1 : 4 * Math.sqrt(Math.PI));
    // Where the error passes through 0, no model has a tenth of it; there the tolerance counts.
    const isOff = ([x, y]: number[]): boolean => {
      if (!k || !model || !(errorAt(k, x, y) > TOLERANCE)) return false;
      const [value, modelled] = [k(x, y), model(x, y)];
      return Number.isFinite(value)
        ? !(Math.abs(value - modelled) <= Math.max(0.1 * Math.abs(value - truth(x, y)), TOLERANCE * truth(x, y)))
        : Number.isFinite(modelled);
    };
    const at = cause.place && model && [...pointsIn(cause.place, random, DENSE_POINTS / 4)].find(isOff);
    if (at) faults.push(`false place: ${cause.text} at ${at}`);
    // Faults that meet can make a third in earnest; a model that the dense check bears out is true in any case.
    if (cause.diagnosis && !isTrue(cause.diagnosis) && !(k && model))
      faults.push(`false cause (${cause.diagnosis}): ${cause.text}`);
  }

  if (corrected?.isWritten !== false) {
    const more = { js: corrected?.call, ...(corrected?.flags as { quantity?: "imag" }) };
    const failing = (measurement: Audit["measurement"]): string =>
      String(Object.keys(measurement.outcomes[0]).filter((check) => measurement.outcomes[0][check].status === "fail"));
    const promised = step?.measurement ?? (corrected && !corrected.standing.worst ? corrected.measurement : undefined);
    const seen = promised && failing((await audited(routine, more, step?.flags)).measurement);
    if (promised && seen !== failing(promised)) faults.push(`false step: it fails ${seen}`);
  }
  const lead = auditLead(audit, findings)
    .map((block) => (typeof block === "string" ? block : JSON.stringify(block)))
    .join("\n");
  cleanUpNow();
  return { routine, faults, diagnoses: findings.flatMap(({ diagnosis }) => diagnosis ?? []), lead };
}

/** Takes the count of routines, and the first seed. */
export async function main([count = "500", first = "0"]: string[]): Promise<boolean> {
  const singles = new Map<string, boolean[]>();
  let wrong = 0;
  for (let seed = Number(first); seed < Number(first) + Number(count); seed++) {
    const { routine, faults, diagnoses, lead } = await judged(seed);
    const [kind] = routine.kinds;
    const isNamed = diagnoses[0] === kind;
    if (routine.kinds.length === 1) singles.set(kind, [...(singles.get(kind) ?? []), isNamed]);
    if (faults.length > 0) wrong++;
    const isNews = faults.length > 0 || (routine.kinds.length === 1 && !isNamed) || count === "1";
    if (isNews)
      console.log(
        `\nseed ${seed}, ${routine.kinds}: ${faults.join("; ") || "no false claim"}\n${routine.call} of ${routine.setup}\n${lead}`,
      );
  }
  const all = [...singles.values()].flat();
  const named = (some: boolean[]): string => `${some.filter(Boolean).length} of ${some.length}`;
  console.log(
    `\n${wrong} of ${count} audits hold a false pass or claim. The true cause leads in ${named(all)} single faults:`,
  );
  console.log([...singles].map(([kind, some]) => `${kind} ${named(some)}`).join(", "));
  return wrong === 0 && all.filter(Boolean).length >= 0.8 * all.length;
}
