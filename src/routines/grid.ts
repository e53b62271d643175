export interface Row {
  x: Float64Array;
  y: number;
  /** The √2 σ with which a profile is to be called, where that matters. */
  unit?: number;
  /** Whether a profile is to get a Gaussian width of 0. The y must then be so large that K is a Lorentzian. */
  isLorentzian?: boolean;
  /** Whether the routine must get this row in a call of its own, since that is what is tested. */
  staysWhole?: boolean;
}

/** Points in rows of equal y. The rows of a user's table may each have their own x. */
export interface Grid {
  ys: Float64Array;
  xAt(row: number): Float64Array;
  points: number;
  label: string;
  /** Whether they are a program's own points, in its order. The same y may then have many rows. */
  isListed?: boolean;
  /** For points that were given as an offset and two widths: each row's √2 σ. */
  units?: Float64Array;
}

export function productGrid(xs: Float64Array, ys: Float64Array, label: string = ""): Grid {
  return { ys, xAt: () => xs, points: xs.length * ys.length, label };
}

/** Where each run of equal y, and of equal unit, starts. */
function rowStarts(ys: Float64Array, units?: Float64Array): Uint32Array {
  const isStart = (i: number): boolean => i === 0 || ys[i] !== ys[i - 1] || units?.[i] !== units?.[i - 1];
  return new Uint32Array(ys.length).map((_start, i) => i).filter(isStart);
}

/** Points in the order given. Each run of equal y, and of equal unit, is a row. */
export function listedGrid(xs: Float64Array, ys: Float64Array, label: string, units?: Float64Array): Grid {
  const starts = rowStarts(ys, units);
  const ofRows = (values: Float64Array): Float64Array => new Float64Array(starts).map((start) => values[start]);
  return {
    ys: ofRows(ys),
    xAt: (row) => xs.subarray(starts[row], starts[row + 1]),
    points: xs.length,
    label,
    isListed: true,
    units: units && ofRows(units),
  };
}
