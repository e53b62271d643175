import { rowsOf } from "../../measure/sample.js";
import { errorAt, type Sample } from "../../measure/statistics.js";
import type { Grid } from "../../routines/grid.js";
import { plain } from "../../support/numerals.js";
import { extent, subsample } from "../../support/spacing.js";

const BLOCKS = "▁▂▃▄▅▆▇█";
/** The lowest block stands for an error up to this power of ten, and each further one for ten times more. */
const LOWEST = -7;
const NOT_FINITE = "!";

/** Where along x each row errs, as block characters. Bins are even in asinh x, so the core has room beside the wing. */
export class Strips {
  private readonly bins = new Map<string, Float64Array>();
  private readonly from: number;
  private readonly span: number;

  constructor(
    grid: Grid,
    private readonly width: number,
  ) {
    const rows = subsample(rowsOf(grid), 1000);
    const [least, greatest] = extent(rows.flatMap(({ x }) => extent(x)));
    this.from = Math.asinh(least);
    this.span = Math.asinh(greatest) - this.from || 1;
  }

  add(key: string, row: Sample): void {
    const bins = this.bins.get(key) ?? new Float64Array(this.width).fill(-1);
    this.bins.set(key, bins);
    for (let i = 0; i < row.x.length; i++) {
      const place = Math.floor((this.width * (Math.asinh(row.x[i]) - this.from)) / this.span);
      const bin = Math.max(0, Math.min(this.width - 1, place));
      const error = errorAt(row, i);
      if (error > bins[bin]) bins[bin] = error;
    }
  }

  draw(key: string): string {
    const block = (error: number): string => {
      if (error < 0 || error === Infinity) return error < 0 ? " " : NOT_FINITE;
      return BLOCKS[Math.max(0, Math.min(BLOCKS.length - 1, Math.ceil(Math.log10(error)) - LOWEST))];
    };
    return Array.from(this.bins.get(key) ?? [], block).join("");
  }

  private xAt(share: number): string {
    return plain(Number(Math.sinh(this.from + share * this.span).toFixed(9)), 2);
  }

  get legend(): string {
    return (
      `along x: the largest error from x = ${this.xAt(0)} to ${this.xAt(1)}, with x = ${this.xAt(0.5)} in the middle. ` +
      `A step is a factor of ten: ${BLOCKS[0]} ≤ 1e${LOWEST}, ${BLOCKS[3]} ≤ 1e${LOWEST + 3}, ${BLOCKS[7]} > 0.1.`
    );
  }
}
