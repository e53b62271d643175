import { peakOf } from "../../../../measure/comparison.js";
import { sample } from "../../../../measure/sample.js";
import {
  isStray,
  NEGLIGIBLE,
  type Point,
  pointAt,
  relativeError,
  type Sample,
} from "../../../../measure/statistics.js";
import { crashOf } from "../../../../routines/routine.js";
import { type Edge, type EdgeFailure, type Outcome, skipped } from "../outcome.js";
import { errorIn, worstPoint } from "../points.js";
import type { Survey } from "../survey.js";
import { type EdgeRows, edgesOfK, ordinaryRows, zeroWidthEdge } from "./edge-rows.js";
import { tryRatioEdges } from "./ratio-edges.js";
import { depthOnWrongSide } from "./sign.js";

/** Below this y the wing sinks without bound, so an error is held against the peak. */
export const SMALL_Y = 1e-8;
/** An edge has to be this many times worse than the domain's inside, or it would only repeat `accuracy`. */
const WORSE_THAN_INSIDE = 2;

interface TriedEdge {
  edge: Edge;
  rows: Sample[];
  failure?: EdgeFailure;
}

function isFaulty(survey: Survey, { x, y, value, expected, size }: Point, limit: number): boolean {
  if (relativeError(value, expected, size) === Infinity || isStray(value, size)) return true;
  if (y >= 0 && depthOnWrongSide(survey, x, value, expected, size) > 0) return true;
  if (y >= 0 && y < SMALL_Y) return Math.abs(value - expected) > limit * peakOf(survey.part, y);
  const hasVanished = value === 0 && Math.abs(expected) > Math.max(NEGLIGIBLE, survey.tolerance * size);
  return hasVanished || relativeError(value, expected, size) > limit;
}

/** One request for all the edges, and one for each only if that crashes. */
async function evaluated(survey: Survey, edges: EdgeRows[]): Promise<TriedEdge[]> {
  try {
    const allRows = edges.flatMap(({ rows }) => rows);
    const samples = await sample(survey.routine, allRows);
    return edges.map(({ edge, rows }) => ({ edge, rows: samples.splice(0, rows.length) }));
  } catch (error) {
    const crash = crashOf(error);
    if (edges.length === 1) return [{ edge: edges[0].edge, rows: [], failure: { edge: edges[0].edge, crash } }];
    const tried: TriedEdge[] = [];
    for (const edge of edges) tried.push(...(await evaluated(survey, [edge])));
    return tried;
  }
}

function hasInfiniteError(row: Sample): boolean {
  for (let i = 0; i < row.x.length; i++) if (errorIn(row, i) === Infinity) return true;
  return false;
}

function failureAt(
  survey: Survey,
  { edge, rows }: TriedEdge,
  limit: number,
  skipsCenter: boolean,
): EdgeFailure | undefined {
  // The way to an edge is asked only for finite values. It has many rows, and most need no closer look.
  const suspects = edge.kind === "way there" ? rows.filter(hasInfiniteError) : rows;
  const isBad = (row: Sample, i: number): boolean =>
    edge.kind === "way there" ? errorIn(row, i) === Infinity : isFaulty(survey, pointAt(row, i), limit);
  const [point] = worstPoint(suspects, (row, i) => (isBad(row, i) && !(skipsCenter && row.x[i] === 0) ? 1 : NaN));
  return point && { edge, point: { ...point, unit: rows[0].unit, isLorentzian: rows[0].isLorentzian } };
}

function failuresAmong(survey: Survey, tried: TriedEdge[], limit: number): EdgeFailure[] {
  const failures: EdgeFailure[] = [];
  for (const each of tried) {
    // A fault at x = 0 shows at every other edge too, and a fault at any edge shows on the way to it.
    const skipsCenter = failures.some(({ edge }) => edge.kind === "x = 0");
    if (each.edge.kind === "way there" && failures.length > 0) continue;
    const failure = each.failure ?? failureAt(survey, each, limit, skipsCenter);
    if (failure) failures.push(failure);
  }
  return failures;
}

function checkTableEdges({ samples }: Survey): Outcome {
  const [worst] = worstPoint(samples, (row, i) =>
    errorIn(row, i) === Infinity && !Number.isFinite(row.out[i]) ? 1 : NaN,
  );
  return worst ? { status: "fail", evidence: { kind: "table not finite" }, worst } : skipped("table");
}

export async function checkEdges(survey: Survey): Promise<Outcome> {
  if (survey.routine.grid) return checkTableEdges(survey);
  const limit = Math.max(survey.tolerance, WORSE_THAN_INSIDE * survey.record.largestFinite);
  const ofK = await evaluated(survey, edgesOfK(survey));
  const ofWidths = await evaluated(survey, zeroWidthEdge(survey));
  const ofRatios = await tryRatioEdges(survey, ordinaryRows(survey), limit);
  const tried = [...ofK, ...ofWidths, ...ofRatios].map(({ edge }) => edge);
  if (tried.length === 0) return skipped("no edge");
  const failures = [
    ...failuresAmong(survey, [...ofK, ...ofWidths], limit),
    ...ofRatios.flatMap(({ failure }) => failure ?? []),
  ];
  const [first] = failures;
  const isPointOfK = first && "point" in first && first.edge.kind !== "ratio" && !first.point.isLorentzian;
  return {
    status: first ? "fail" : "pass",
    evidence: { kind: "edges", tried, limit, failures, rows: ofK.flatMap(({ rows }) => rows) },
    worst: isPointOfK ? first.point : undefined,
  };
}
