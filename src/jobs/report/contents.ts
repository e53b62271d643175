import { type Block, table } from "../../io/output/document.js";
import { collect, errorsByY, overallErrors } from "../../measure/errors.js";
import { sortedUnion } from "../../measure/lattice.js";
import type { ErrorSummary } from "../../measure/summary.js";
import {
  COMPARED,
  ERROR_GRID,
  MAPPED,
  MATVEEV_VERSIONS,
  PSEUDO_VOIGT,
  TIMING_GRID,
} from "../../numerics/methods/paper.js";
import { chosenAxes, chosenGrid, domainInWords, type GridOptions } from "../../routines/axes.js";
import { comparisonOf, defaultMethods, namedMethods, onBackend, type RoutineOptions } from "../../routines/choice.js";
import { type Grid, productGrid } from "../../routines/grid.js";
import type { Routine, Row } from "../../routines/routine.js";
import { crashOf, describeComparison, describeFailure } from "../../routines/routine.js";
import { PAPER_CRITERION } from "../../support/constants.js";
import { listed, measured, plain, scientific } from "../../support/numerals.js";
import { startProgress } from "../../support/progress.js";
import { extent, linear, maxBy, subsample } from "../../support/spacing.js";
import type { Audit } from "../audit/audit.js";
import { checksTable, replacementBlocks } from "../audit/render/result.js";
import { checkRows } from "../audit/render/rows.js";
import { auditSummary } from "../audit/render/summary.js";
import { runAudit } from "../audit/run.js";
import { AUDIT_DOMAIN } from "../audit/settings.js";
import { BIAS_METHODS, BIAS_YS, biasBlocks, describeFitting, measureBias, REALISTIC_FIT } from "../bias/bias.js";
import { accuracyClaims } from "../claims/claims.js";
import { SPEED_STEPS, speedClaims } from "../claims/speed.js";
import { claimsBlocks, claimsTotals } from "../claims/tables.js";
import { type SummaryLayout, summaryBlocks } from "../errors/tables.js";
import { biases, curves, MAP_GRID, maps, tradeoffData, weights } from "../figures/data.js";
import type { Figure } from "../figures/render.js";
import { tradeoffFigure } from "../figures/tradeoff.js";
import { type Assessment, assess, type Candidate, timed } from "../recommend/recommend.js";
import { describeMachine } from "../timing/machine.js";
import { NoTiming } from "../timing/measure.js";
import { benchBlocks, printedTable, warnOfNoise } from "../timing/tables.js";
import { fastestBuiltIn, fieldConclusion, routineConclusion } from "./conclusions.js";
import type { Page, Section } from "./page.js";

export type ReportOptions = RoutineOptions & GridOptions & { tolerance?: number; time: number };
type Content = Omit<Page, "provenance">;

/** What a user's routine is set beside: one or two of each kind. */
const RIVALS = ["fast", "hum1wei24", "zpf16h", "cpf12", "humlicek-w4", "matveev", "kielkopf"];

/** The detail of the error maps that keeps the page under 3 MB. */
const MAP_VERTICES = 130_000;

/** Longer tables by y give way to one row for each method. */
const MOST_YS_IN_TABLE = 8;

function builtIns(options: ReportOptions, defaults: string[]): Routine[] {
  return onBackend(
    options.method ? namedMethods(options.method, options.quantity) : defaultMethods(defaults.join(), options.quantity),
    options.backend,
    comparisonOf(options),
  );
}

async function errorBlocks(summaries: ErrorSummary[], layout: SummaryLayout): Promise<Block[]> {
  const blocks: Block[] = [];
  for await (const block of summaryBlocks([summaries], layout)) blocks.push(block);
  return blocks;
}

function asInPaper(number: number, figure: Figure): Figure {
  return { ...figure, caption: `After Figure ${number} of the paper. ${figure.caption}` };
}

function notInPaper(figure: Figure): Figure {
  return { ...figure, caption: `Not in the paper. ${figure.caption}` };
}

function tradeoffSection(candidates: Candidate[], domainLabel: string): Section {
  const fastestFirst = table(candidates, [
    ["method", "text", (row) => row.method],
    ["back end", "status", (row) => row.backend],
    ["ns a point", "number", (row) => measured(row.ns_per_point)],
    ["max error", "number", (row) => scientific(row.max_rel_error)],
  ]);
  return {
    id: "tradeoff",
    title: "Time against error",
    content: [notInPaper(tradeoffFigure(candidates, domainLabel)), fastestFirst],
  };
}

async function biasSection(routines: Routine[], { y, quantity = "real" }: ReportOptions): Promise<Section> {
  const section = { id: "bias", title: "What the error does to a fit" };
  if (quantity !== "real") return { ...section, content: ["A fit takes K alone; leave out --quantity to see it."] };
  const { values } = (await chosenAxes({ y }, { ...ERROR_GRID, y: BIAS_YS })).y;
  const ys = subsample(
    values.filter((value) => value > 0),
    4,
  );
  if (ys.length === 0 || routines[0].grid)
    return { ...section, content: ["A fit needs the routine itself, and some y above 0."] };
  try {
    return {
      ...section,
      content: [
        notInPaper(await biases(routines, { y, ...REALISTIC_FIT })),
        ...biasBlocks(await measureBias(routines, ys, REALISTIC_FIT), describeFitting(REALISTIC_FIT, routines)),
      ],
    };
  } catch (error) {
    // A fit needs both signs of x, which the domain may have left out.
    return { ...section, content: [`No fit was made, since ${describeFailure(crashOf(error))}.`] };
  }
}

export async function fieldReport(options: ReportOptions): Promise<Content> {
  const compared = builtIns(options, COMPARED);
  const grid = await chosenGrid(options, ERROR_GRID, compared);
  const all = builtIns(options, ["all"]);
  const progress = startProgress("report", 2 * all.length + SPEED_STEPS + 8);
  const errorCurves = await curves(builtIns(options, PSEUDO_VOIGT), options, true);
  const errorMaps = await maps(builtIns(options, MAPPED), await chosenGrid(options, MAP_GRID, []), MAP_VERTICES);
  progress(3);
  const overall = grid.ys.length > MOST_YS_IN_TABLE;
  const summaries = overall ? await overallErrors(compared, grid) : await collect(errorsByY(compared, grid));
  const errorTable = await errorBlocks(summaries, {
    gridLabel: grid.label,
    methodCount: compared.length,
    overall,
    comparison: compared[0].comparison,
  });
  const { candidates, domainLabel } = await tradeoffData(all, options, options.time, progress);
  const speed = await speedClaims(options.time, progress);
  const claims = [...(await accuracyClaims()), ...speed.claims];
  progress(4);
  const paper = (names: string[]): Routine[] => onBackend(namedMethods(names.join()));
  const formulas = [
    asInPaper(1, await weights(paper(PSEUDO_VOIGT), {})),
    asInPaper(4, await curves(paper(MATVEEV_VERSIONS), {}, false)),
  ];
  const machine = describeMachine();
  const conclusion = fieldConclusion(candidates, options.tolerance ?? PAPER_CRITERION, domainLabel, all[0].comparison);
  warnOfNoise(
    candidates.filter(({ max_rel_error }) => max_rel_error <= (options.tolerance ?? PAPER_CRITERION)),
    true,
  );
  const timing = [speed.numpyTable, speed.table].flatMap((records) =>
    records.length > 0 ? benchBlocks(records, { label: `x = ${TIMING_GRID.x}`, machine, isPaperGrid: true }) : [],
  );
  return {
    title: "How wrong and how fast are Voigt approximations?",
    sections: [
      { id: "conclusion", title: "Conclusion", content: [...conclusion, claimsTotals(claims, machine)] },
      tradeoffSection(candidates, domainLabel),
      { id: "maps", title: "Where the errors lie", content: [asInPaper(3, errorMaps)] },
      { id: "errors", title: "Errors along x", content: [asInPaper(2, errorCurves), ...errorTable] },
      await biasSection(builtIns(options, BIAS_METHODS), options),
      { id: "formulas", title: "The weights, and the versions of Matveev's formula", content: formulas },
      { id: "timing", title: "The paper's timing table", content: [...timing, ...printedTable()] },
      { id: "claims", title: "The paper's claims", content: claimsBlocks(claims, machine) },
    ],
  };
}

/** The usual map, widened to hold the audits' worst point, and a curve through that point. */
async function viewsOf(audits: Audit[], options: GridOptions): Promise<{ mapGrid: Grid; curveRow?: Row }> {
  const [{ routine, accuracy, settings } = audits[0]] = maxBy(audits, (audit) => audit.accuracy.worst?.error ?? NaN);
  const usual = await chosenGrid(options, { ...MAP_GRID, y: AUDIT_DOMAIN.y }, [routine]);
  const worst = accuracy.worst && accuracy.worst.error > settings.tolerance ? accuracy.worst.example : undefined;
  if (!worst || routine.grid) return { mapGrid: usual };
  const { xs } = settings;
  const reach = Math.max(25, 1.2 * Math.abs(worst.x));
  const ends = [worst.x < 0 ? -reach : 0, reach].map((end) => Math.min(Math.max(end, xs[0]), xs[xs.length - 1]));
  const [from, to] = extent(ends[0] < ends[1] ? ends : xs);
  const x = sortedUnion(linear(from, to, MAP_GRID.xCount), [worst.x]);
  return { mapGrid: productGrid(x, sortedUnion(usual.ys, [worst.y])), curveRow: { x, y: worst.y } };
}

/** Those that can be timed, fastest first; and why each other cannot. */
async function timedWherePossible(
  owns: Routine[],
  assessments: Assessment[],
  trial: Parameters<typeof timed>[1],
): Promise<[Candidate[], string[]]> {
  if (assessments.length === 0) return [[], ["A table of values cannot be timed."]];
  try {
    return [await timed(assessments, trial), []];
  } catch (error) {
    if (!(error instanceof NoTiming)) throw error;
    const commands = owns.filter(({ origin }) => origin.kind === "exec").map(({ name }) => name);
    const others = assessments.filter((_each, i) => !commands.includes(owns[i]?.name));
    return [
      await timed(others, trial),
      [`${listed(commands)} gave no time of its own; "pvoigt bench" with the same command says how to add one.`],
    ];
  }
}

export async function routineReport(owns: Routine[], given: ReportOptions): Promise<Content> {
  const audits: Audit[] = [];
  for (const own of owns) audits.push(await runAudit(own, given));
  // Everything else is drawn where the routines run.
  const options = { ...given, ...Object.assign({}, ...audits.map(({ crash }) => crash?.flags)) };
  const [{ comparison }] = owns;
  const isTable = owns.some(({ grid }) => grid);
  const rivals = builtIns(options, RIVALS);
  const progress = startProgress("report", 2 * (owns.length + rivals.length) + 2);
  const grid = await chosenGrid(options, AUDIT_DOMAIN, owns);
  const axes = await chosenAxes(options, AUDIT_DOMAIN);
  const trial = { axes, milliseconds: options.time, progress };
  const assessments = await assess(isTable ? [] : [...owns, ...rivals], trial);
  // The maxima are those of the search, so that the conclusion agrees with the audit.
  const summaries = await overallErrors([...owns, ...rivals], grid, {
    maxima: assessments.map(({ errors }) => errors),
  });
  const errorTable = await errorBlocks(summaries, {
    gridLabel: grid.label,
    methodCount: summaries.length,
    overall: true,
    refine: !isTable,
    comparison,
  });
  progress(1);
  const { mapGrid, curveRow } = await viewsOf(audits, options);
  const errorMaps = mapGrid.ys.some((y) => y > 0)
    ? await maps(owns.length > 1 ? owns : [...owns, rivals[0]], mapGrid, MAP_VERTICES)
    : "A map needs some y above 0.";
  const errorCurves = await curves(owns, options, true, curveRow);
  progress(1);
  const [candidates, untimed] = await timedWherePossible(owns, assessments, trial);
  const tolerance = options.tolerance ?? PAPER_CRITERION;
  const conclusions = audits.flatMap((audit, i) => [
    ...(owns.length > 1 ? [{ heading: owns[i].name }] : []),
    ...auditSummary(audit),
    ...replacementBlocks(audit),
    routineConclusion(summaries[i], summaries.slice(owns.length), candidates),
  ]);
  const checks = owns.flatMap(({ name }, i) => [
    `Each check of ${name}, with a tolerance of ${plain(tolerance)}:`,
    checksTable(checkRows(audits[i])),
  ]);
  return {
    title: `How wrong and how fast ${owns.length > 1 ? "are" : "is"} ${listed(owns.map(({ name }) => name))}?`,
    sections: [
      {
        id: "conclusion",
        title: "Conclusion",
        content: [...conclusions, ...fastestBuiltIn(candidates, tolerance), ...untimed],
      },
      { id: "audit", title: "Audit", content: checks },
      { id: "maps", title: "Where the errors lie", content: [errorMaps, errorCurves] },
      { id: "errors", title: "Beside the built-in methods", content: errorTable },
      await biasSection([...owns, ...builtIns(options, ["thompson", "fast"])], options),
      ...(candidates.length > 0
        ? [tradeoffSection(candidates, domainInWords(axes) + describeComparison(comparison))]
        : []),
    ],
  };
}
