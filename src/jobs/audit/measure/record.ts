// Every evaluation of a routine passes through its record, whichever stage asked for it. So the largest error is the
// largest that the run saw, and nothing that is printed later can contradict it.

import { isWithin } from "../../../measure/box.js";
import type { Range } from "../../../measure/lattice.js";
import { type Point, pointAt, type Sample } from "../../../measure/statistics.js";
import { isOdd, type Part } from "../../../numerics/methods/quantity.js";
import { holdsY, type Settings } from "../settings.js";
import { errorIn, rowOf, TIE, worstPoint } from "./points.js";
import { tinyErrorsIn } from "./tiny-x.js";

export interface RecordedRow extends Sample {
  /** NaN where the right value underflows. */
  errors: Float64Array;
  largest: number;
}

/** The rows of a table are its whole domain, with whatever widths they have. */
export type RecordedDomain = Settings & { part: Part; isTable: boolean };

function selected(row: Sample, isKept: (x: number) => boolean): Sample {
  const kept = (values: Float64Array): Float64Array => values.filter((_value, i) => isKept(row.x[i]));
  return { ...row, x: kept(row.x), out: kept(row.out), exact: kept(row.exact), size: row.size && kept(row.size) };
}

function liesWithin(x: Float64Array, [least, greatest]: Range): boolean {
  for (let i = 0; i < x.length; i++) if (!(x[i] >= least && x[i] <= greatest)) return false;
  return true;
}

/** What a row adds to a record. Every value passes through here, so the loop allocates nothing. */
class RowSummary {
  private errors = new Float64Array(0);
  largest = -1;
  largestFinite = -1;
  nonFinite = 0;
  underflow = 0;
  private recorded?: RecordedRow;

  read(row: Sample): void {
    const { length } = row.x;
    if (this.errors.length < length) this.errors = new Float64Array(2 * length);
    let [largestFinite, infinite, nonFinite, underflow] = [-1, 0, 0, 0];
    for (let i = 0; i < length; i++) {
      const error = errorIn(row, i);
      this.errors[i] = error;
      if (error <= largestFinite) continue;
      if (error < Infinity) largestFinite = error;
      else if (error !== Infinity) underflow++;
      else if (Number.isFinite(row.out[i])) infinite++;
      else nonFinite++;
    }
    this.largest = infinite + nonFinite > 0 ? Infinity : largestFinite;
    this.largestFinite = largestFinite;
    this.nonFinite = nonFinite;
    this.underflow = underflow;
    this.recorded = undefined;
  }

  /** The row that was just read, to be kept. */
  keep({ x, y, out, exact, size }: Sample): RecordedRow {
    this.recorded ??= { x, y, out, exact, size, errors: this.errors.slice(0, x.length), largest: this.largest };
    return this.recorded;
  }
}

export class EvaluationRecord {
  /** The rows with an error above half the tolerance, which a region's margin may need; and those that led so far. */
  readonly rows: RecordedRow[] = [];
  /** −1 until a point has an error. */
  largest = -1;
  largestFinite = -1;
  /** The points that have an error; those among them without a finite value; and those where the right one underflows. */
  count = 0;
  nonFinite = 0;
  underflow = 0;
  /** For an odd part, the worst point but for tiny errors at tiny x. */
  worstBeyondTinyX?: Point;
  private largestBeyondTinyX = -1;
  private readonly summary = new RowSummary();

  /** What is recorded for a part of a domain is passed on to the record of the `wider` one. */
  constructor(
    private readonly domain: RecordedDomain,
    private readonly wider?: EvaluationRecord,
  ) {}

  /** Takes the points that lie in the domain. A profile at other widths is for the check `scale`. */
  add(row: Sample): void {
    const { box, isTable } = this.domain;
    if (!isTable && (row.unit !== undefined || !holdsY(this.domain, row.y))) return;
    const inside = isTable || liesWithin(row.x, box.x) ? row : selected(row, (x) => isWithin(box.x, x));
    this.summary.read(inside);
    this.take(inside, this.summary);
  }

  private take(row: Sample, summary: RowSummary): void {
    const { largest } = summary;
    this.count += row.x.length - summary.underflow;
    this.underflow += summary.underflow;
    this.nonFinite += summary.nonFinite;
    this.largestFinite = Math.max(this.largestFinite, summary.largestFinite);
    const leads = largest > this.largest || (largest > 0 && largest >= TIE * this.largest);
    if (leads || largest > this.domain.tolerance / 2) this.rows.push(summary.keep(row));
    this.largest = Math.max(this.largest, largest);
    if (isOdd(this.domain.part) && largest > this.largestBeyondTinyX) this.lookBeyondTinyX(summary.keep(row));
    this.wider?.take(row, summary);
  }

  private lookBeyondTinyX(row: RecordedRow): void {
    const isTiny = tinyErrorsIn(row, this.domain.part, this.domain.tolerance);
    for (let i = 0; i < row.errors.length; i++) {
      if (!(row.errors[i] > this.largestBeyondTinyX) || isTiny(i)) continue;
      this.largestBeyondTinyX = row.errors[i];
      this.worstBeyondTinyX = pointAt(row, i);
    }
  }

  worst(): Point | undefined {
    const leading = this.rows.filter(({ largest }) => largest >= TIE * this.largest);
    return worstPoint(leading, ({ errors }, i) => errors[i])[0];
  }

  /** The worst point above the tolerance among those that `choose` picks from each row. */
  worstAmong(choose: (row: Sample) => (i: number) => boolean): Point | undefined {
    const { tolerance } = this.domain;
    let candidates: Sample[] = [];
    let highest = tolerance;
    for (const row of this.rows) {
      if (!(row.largest > tolerance && row.largest >= TIE * highest)) continue;
      const index = worstIndex(row, Math.max(tolerance, TIE * highest), choose(row));
      if (index < 0) continue;
      if (TIE * row.errors[index] > highest) candidates = [];
      candidates.push(rowOf(pointAt(row, index)));
      highest = Math.max(highest, row.errors[index]);
      if (highest === Infinity) break;
    }
    return worstPoint(candidates, errorIn)[0];
  }
}

/** Of the chosen points with an error above `least`, the worst, and the last among equals. Or −1. */
function worstIndex({ errors }: RecordedRow, least: number, isChosen: (i: number) => boolean): number {
  let worst = -1;
  for (let i = 0; i < errors.length; i++)
    if (errors[i] > least && (worst < 0 || errors[i] >= errors[worst]) && isChosen(i)) worst = i;
  return worst;
}
