// Every evaluation of a routine passes through its record, whichever stage asked for it. So the largest error is the
// largest that the run saw, and nothing that is printed later can contradict it.

import { isWithin } from "../../../measure/box.js";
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

function withErrors(row: Sample): RecordedRow {
  const errors = new Float64Array(row.x.length);
  let largest = -1;
  for (let i = 0; i < errors.length; i++) {
    errors[i] = errorIn(row, i);
    if (errors[i] > largest) largest = errors[i];
  }
  const { x, y, out, exact, size } = row;
  return { x, y, out, exact, size, errors, largest };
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

  /** What is recorded for a part of a domain is passed on to the record of the `wider` one. */
  constructor(
    private readonly domain: RecordedDomain,
    private readonly wider?: EvaluationRecord,
  ) {}

  /** Takes the points that lie in the domain. A profile at other widths is for the check `scale`. */
  add(row: Sample): void {
    const { box, isTable } = this.domain;
    if (isTable) {
      this.take(withErrors(row));
      return;
    }
    if (row.unit !== undefined || !holdsY(this.domain, row.y)) return;
    const isInside = (x: number): boolean => isWithin(box.x, x);
    this.take(withErrors(row.x.every(isInside) ? row : selected(row, isInside)));
  }

  private take(row: RecordedRow): void {
    const { errors, largest, out } = row;
    for (let i = 0; i < errors.length; i++) {
      if (Number.isNaN(errors[i])) this.underflow++;
      else this.count++;
      if (errors[i] === Infinity && !Number.isFinite(out[i])) this.nonFinite++;
      if (errors[i] > this.largestFinite && errors[i] < Infinity) this.largestFinite = errors[i];
    }
    const leads = largest > this.largest || (largest > 0 && largest >= TIE * this.largest);
    if (leads || largest > this.domain.tolerance / 2) this.rows.push(row);
    this.largest = Math.max(this.largest, largest);
    if (isOdd(this.domain.part) && largest > this.largestBeyondTinyX) this.lookBeyondTinyX(row);
    this.wider?.take(row);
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
    const wrongRows = this.rows.filter(({ largest }) => largest > tolerance);
    const candidates: Sample[] = [];
    let highest = tolerance;
    // With the worst rows first, most rows need no look.
    for (const row of wrongRows.sort((a, b) => b.largest - a.largest || 0)) {
      if (row.largest < TIE * highest || highest === Infinity) break;
      const isChosen = choose(row);
      const [point, error] = worstPoint([row], ({ errors }, i) =>
        errors[i] > tolerance && isChosen(i) ? errors[i] : NaN,
      );
      if (point) candidates.push(rowOf(point));
      highest = Math.max(highest, error);
    }
    return worstPoint(candidates, errorIn)[0];
  }
}
