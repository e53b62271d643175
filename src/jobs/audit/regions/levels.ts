// For each y at which the record holds an error above a limit, how near to the center the nearest one lies.

import type { Range } from "../../../measure/lattice.js";
import type { RecordedRow } from "../measure/record.js";
import type { Survey } from "../measure/survey.js";

export interface Level {
  y: number;
  /** The nearest bad x to each side of the center. */
  left: number;
  right: number;
  /** The largest bad |x| within the center that is left out. */
  inner: number;
  /** Whether all x were looked at. */
  isFull: boolean;
}

export function isClear({ left, right }: Level, x: Range): boolean {
  return left < x[0] && right > x[1];
}

export class Levels {
  private readonly levels = new Map<number, Level>();
  /** The same levels. Sorting them again is quick, since few are new each time. */
  private readonly sorted: Level[] = [];
  /** For each part, the count of its record's rows that have been read. */
  private read: number[];
  /** The least and the greatest bad |x|, outside the center that is left out. */
  nearest = Infinity;
  farthest = -1;

  constructor(
    private readonly surveys: Survey[],
    readonly limit: number,
    private readonly center: number,
  ) {
    this.read = surveys.map(() => 0);
    for (const { y } of surveys[0].fullRows) this.at(y).isFull = true;
    this.update();
  }

  at(y: number): Level {
    const known = this.levels.get(y);
    if (known) return known;
    const level = { y, left: -Infinity, right: Infinity, inner: 0, isFull: false };
    this.levels.set(y, level);
    this.sorted.push(level);
    return level;
  }

  /** Takes in what has been recorded since. */
  update(): void {
    for (const [part, { record }] of this.surveys.entries())
      for (const row of record.rows.slice(this.read[part])) if (row.largest > this.limit) this.addRow(row);
    this.read = this.surveys.map(({ record }) => record.rows.length);
  }

  private addRow({ x, y, errors }: RecordedRow): void {
    const level = this.at(y);
    for (let i = 0; i < errors.length; i++) if (errors[i] > this.limit) this.addBad(level, x[i]);
  }

  private addBad(level: Level, x: number): void {
    const size = Math.abs(x);
    if (size < this.center) {
      if (size > level.inner) level.inner = size;
      return;
    }
    if (x <= 0 && x > level.left) level.left = x;
    if (x >= 0 && x < level.right) level.right = x;
    if (size > this.farthest) this.farthest = size;
    if (size < this.nearest) this.nearest = size;
  }

  ascending(): Level[] {
    return this.sorted.sort((a, b) => a.y - b.y);
  }

  /** The full levels, and between each two of them one level that stands for all the others. */
  condensed(): Level[] {
    const levels: Level[] = [];
    for (const level of this.ascending()) {
      const last = levels.at(-1);
      if (!last || last.isFull || level.isFull) levels.push({ ...level });
      else Object.assign(last, { left: Math.max(last.left, level.left), right: Math.min(last.right, level.right) });
    }
    return levels;
  }
}
