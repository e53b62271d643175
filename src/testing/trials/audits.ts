// Audits generated routines, and holds each record of the answer to what was planted and to a dense check that shares no
// code with the audit. It reads no sentence, so a rewording cannot turn it off.

import { appendFileSync } from "node:fs";
import { Writable } from "node:stream";
import { commandLoader, parsedOptions } from "../../cli/commands/audit.js";
import { run } from "../../cli/run.js";
import { faddeeva, voigt } from "../../index.js";
import type { AccuracySummary, Audit } from "../../jobs/audit/audit.js";
import type { Finding } from "../../jobs/audit/findings/finding.js";
import type { Statement } from "../../jobs/audit/findings/statement.js";
import { type CheckRow, checkRows } from "../../jobs/audit/render/rows.js";
import { auditSummary } from "../../jobs/audit/render/summary.js";
import { runAudit } from "../../jobs/audit/run.js";
import type { Box } from "../../measure/box.js";
import { chosenRoutines } from "../../routines/choice.js";
import { cleanUpNow } from "../../support/clean-up.js";
import { packagePath } from "../../support/package-files.js";
import { CONVENTIONS, kindsFor, type Planted, planted } from "./faulty.js";
import { type Random, seeded } from "./random.js";

type K = (x: number, y: number) => number;

const WHOLE: Box = { x: [0, 1e5], y: [1e-8, 1e4], isMirrored: true };
const TOLERANCE = 1e-4;
const DENSE_POINTS = 40_000;
const ROOT_PI = Math.sqrt(Math.PI);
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

/** What turns the routine's own value into K, with √2 σ = 4 as in the audit. */
const scaleOf = ({ call }: Planted): number => (call === "f(x, y)" ? 1 : 4 * ROOT_PI);

function asK(routine: Planted, text: string = routine.call): K {
  const names = `const offset = 4 * x, doppler = 4, sigma = 4 / Math.SQRT2, gaussian_hwhm = 4 / ${CONVENTIONS["offset, gaussian_hwhm, lorentzian_hwhm"][0]},
    gaussian_fwhm = 2 * gaussian_hwhm, gamma = 4 * y, lorentzian_hwhm = gamma, lorentzian_fwhm = 2 * gamma;`;
  const code = `${routine.setup}; const pi = Math.PI, sqrt = Math.sqrt; return (x, y) => { ${names} state.y = NaN; return ${scaleOf(routine)} * (${text}); };`;
  return new Function("faddeeva", "voigt", code)(faddeeva, voigt);
}

/** Points all over a box, a tenth of them on its edges. */
function pointsIn({ x, y, isMirrored }: Box, random: Random, count: number = DENSE_POINTS): [number, number][] {
  const along = ([least, greatest]: number[], scale: number): number => {
    const inner = scale * Math.sinh(random.between(Math.asinh(least / scale), Math.asinh(greatest / scale)));
    return random.chance(0.05) ? random.pick([least, greatest]) : Math.min(greatest, Math.max(least, inner));
  };
  return Array.from({ length: count }, () => [along(x, 0.3) * (isMirrored ? random.pick([1, -1]) : 1), along(y, 1e-9)]);
}

function errorAt(k: K, x: number, y: number, right: K = truth): number {
  const error = Math.abs(k(x, y) / right(x, y) - 1);
  return Number.isNaN(error) && right(x, y) !== 0 ? Infinity : error;
}

function clamped({ subject, isFloor, level }: Extract<Statement, { kind: "clamp" }>, scale: number): K | undefined {
  const bound = isFloor ? Math.max : Math.min;
  const models: Record<string, K> = {
    x: (x, y) => truth(bound(Math.abs(x), level), y),
    y: (x, y) => truth(x, bound(y, level)),
    value: (x, y) => bound(truth(x, y), scale * level),
    "share of the peak": (x, y) => bound(truth(x, y), level * truth(0, y)),
  };
  return models[subject];
}

/** What a statement says that the routine gives. */
function modelOf(statement: Statement, scale: number): K | undefined {
  switch (statement.kind) {
    case "zero":
      return () => 0;
    case "not finite":
      return () => NaN;
    case "background":
      return (x, y) => truth(x, y) + scale * statement.level;
    case "clamp":
      return clamped(statement, scale);
    case "formula":
      return (x, y) => voigt(x, y, { method: statement.method.name as "fast" });
    case "limit":
      if (statement.limit === "Gaussian") return (x) => Math.exp(-x * x);
      return statement.limit === "Lorentzian" ? (x, y) => y / ROOT_PI / (x * x + y * y) : undefined;
    default:
      return undefined;
  }
}

class Judge {
  /** Each false pass, false failure or false statement. */
  readonly faults: string[] = [];
  /** The count of statements that were held to a dense check. */
  modelsChecked = 0;

  constructor(
    private readonly routine: Planted,
    private readonly random: Random,
  ) {}

  private pointAbove(limit: number, k: K, box: Box, right?: K): string | undefined {
    const planted = this.routine.samplePoints.filter(([x, y]) => {
      const at = box.isMirrored ? Math.abs(x) : x;
      return at >= box.x[0] && at <= box.x[1] && y >= box.y[0] && y <= box.y[1];
    });
    return [...planted, ...pointsIn(box, this.random)]
      .find(([x, y]) => errorAt(k, x, y, right) > 1.001 * limit)
      ?.join(", ");
  }

  verdict(rows: CheckRow[]): void {
    const { kinds } = this.routine;
    const failed = rows.filter(({ status }) => status === "fail").map(({ check }) => check);
    if (kinds.length === 0 && failed.length > 0) this.faults.push(`a sound routine fails ${failed}`);
    if (failed.length === 0 && ["seam", "order", "hole"].some((kind) => kinds.includes(kind)))
      this.faults.push("false pass");
  }

  accuracy({ regions, worst }: AccuracySummary, k: K, right: K): void {
    const error = worst?.error ?? 0;
    for (const region of error > TOLERANCE ? regions : [{ ...WHOLE, tolerance: TOLERANCE }]) {
      const at = this.pointAbove(region.tolerance, k, region, right);
      if (at) this.faults.push(`false region: ${JSON.stringify(region)} at ${at}`);
    }
    // The maximum of noise cannot be found, so a tenth more is allowed.
    const above = error > TOLERANCE && this.pointAbove(1.1 * error, k, WHOLE, right);
    if (above) this.faults.push(`false maximum: ${error} is exceeded at ${above}`);
  }

  /** `k` is missing where the routine that the finding is about cannot be run here. */
  finding({ statement, diagnosis, place, agreement = 0 }: Finding, k?: K): void {
    const model = modelOf(statement, scaleOf(this.routine));
    if (k && model && place) {
      const isOff = ([x, y]: number[]): boolean => {
        const [value, modelled] = [k(x, y), model(x, y)];
        if (!Number.isFinite(value) || !Number.isFinite(modelled))
          return Number.isFinite(value) !== Number.isFinite(modelled);
        // A formula may pass through 0, where no difference is small beside the value itself.
        const right = statement.kind === "formula" ? truth(x, y) : 0;
        const size = Math.max(Math.abs(value), Math.abs(modelled), right);
        return Math.abs(value - modelled) > Math.max(agreement * size, 1e-300);
      };
      const at = pointsIn(place, this.random, DENSE_POINTS / 4).find(isOff);
      this.modelsChecked++;
      if (at) this.faults.push(`false ${statement.kind} at ${at}`);
      // Faults that meet can make a third in earnest; a model that the dense check bears out is true in any case.
      return;
    }
    const { kinds, setup } = this.routine;
    const isPlanted = kinds.some((kind) => kind === diagnosis || ALSO[kind]?.includes(diagnosis ?? ""));
    // Im w at a tiny x loses its digits to any shift, and this statement only sums up measured points.
    if (statement.kind === "tiny x" && kinds.includes("part")) return;
    // Liu's formula is a mixture in earnest.
    if (diagnosis && !isPlanted && !(diagnosis === "mixture" && setup.includes("'liu'")))
      this.faults.push(`false diagnosis: ${diagnosis}`);
  }

  async nextCommand(args: string[]): Promise<void> {
    const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
    const status = await run([...args, "--format", "json"], { stdout: nowhere, stderr: nowhere });
    if (status !== 0) this.faults.push(`the next command exits ${status}`);
  }
}

async function audited({ setup, call }: Planted): Promise<Audit> {
  const args = ["audit", "--js", call, "--setup", setup, "--source", packagePath("dist/index.js")];
  const options = (await parsedOptions(args)) ?? {};
  const [routine] = await chosenRoutines(options);
  return runAudit(routine, options, commandLoader(args, routine));
}

export interface Judgement {
  faults: string[];
  modelsChecked: number;
  /** Those of the rows, and then those of the other findings. */
  diagnoses: string[];
  rows: CheckRow[];
  summary: string;
}

export async function judged(routine: Planted, random: Random = seeded(0)): Promise<Judgement> {
  const audit = await audited(routine);
  const { correction, findings, next } = audit;
  const rows = checkRows(audit);
  const judge = new Judge(routine, random);
  const own = asK(routine);
  const isImag = correction?.flags.quantity === "imag";
  const corrected = correction?.isWritten && !correction.flags.unitPeak ? asK(routine, correction.call) : undefined;
  judge.verdict(rows);
  judge.accuracy(audit.accuracy, own, truth);
  if (correction && corrected)
    judge.accuracy(correction.accuracy, corrected, isImag ? (x, y) => faddeeva(x, y).im : truth);
  const last = correction ? corrected : own;
  for (const finding of [...(correction?.findings ?? []), ...findings])
    judge.finding(finding, isImag ? undefined : last);
  if (next) await judge.nextCommand(next.args);
  cleanUpNow();
  const summary = auditSummary(audit)
    .map((block) => (typeof block === "string" ? block : JSON.stringify(block)))
    .join("\n");
  const diagnoses = [...rows, ...(correction?.findings ?? []), ...findings].flatMap(({ diagnosis }) => diagnosis ?? []);
  return { faults: judge.faults, modelsChecked: judge.modelsChecked, diagnoses, rows, summary };
}

/** Takes the count of routines, the first seed, and a file to which each audit's rows are added as a line of JSON. */
export async function main([count = "500", first = "0", rowsFile]: string[]): Promise<boolean> {
  const singles = new Map<string, boolean[]>();
  let [wrong, modelsChecked] = [0, 0];
  for (let seed = Number(first); seed < Number(first) + Number(count); seed++) {
    const random = seeded(seed);
    const routine = planted(random, kindsFor(random));
    const judgement = await judged(routine, random);
    const { faults, diagnoses, summary } = judgement;
    const { kinds, call, setup } = routine;
    const isNamed = diagnoses[0] === kinds[0];
    if (kinds.length === 1) singles.set(kinds[0], [...(singles.get(kinds[0]) ?? []), isNamed]);
    if (faults.length > 0) wrong++;
    modelsChecked += judgement.modelsChecked;
    if (rowsFile) appendFileSync(rowsFile, `${JSON.stringify({ seed, routine, ...judgement })}\n`);
    if (faults.length > 0 || (kinds.length === 1 && !isNamed) || count === "1")
      console.log(`\nseed ${seed}, ${kinds}: ${faults.join("; ") || "nothing false"}\n${call} of ${setup}\n${summary}`);
  }
  const all = [...singles.values()].flat();
  const named = (some: boolean[]): string => `${some.filter(Boolean).length} of ${some.length}`;
  console.log(
    `\n${wrong} of ${count} audits hold a false pass or statement; ${modelsChecked} models were checked densely.`,
  );
  console.log(`The true diagnosis leads in ${named(all)} single faults:`);
  console.log([...singles].map(([kind, some]) => `${kind} ${named(some)}`).join(", "));
  return wrong === 0 && all.filter(Boolean).length >= 0.8 * all.length;
}
