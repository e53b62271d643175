// Inputs that programs really send, beside the sheets' ascending rows of one sign. Stored files depend on every number
// here, and on the names.

import type { Routine, Row } from "../../../routines/routine.js";
import { linear, logarithmic } from "../../../support/spacing.js";
import { roundRows } from "./points.js";

/** Rows of one kind. */
export interface InputSet {
  name: string;
  rows: Row[];
  /** So many points that follow each other share one stored limit. */
  pointsPerLimit: number;
}

const YS = [1.1e-6, 0.011, 0.31, 2.1, 31];
/** At this y, K is a Lorentzian to the last bit. */
const LORENTZIAN_Y = 2 ** 40;
const SIZES = [...logarithmic(0.047, 3100, 20)];
const POSITIVE = [0, ...SIZES];
const NEGATIVE = SIZES.map((size) => -size).reverse();
const ACROSS = [...NEGATIVE, ...POSITIVE];
/** Out to where exp(−x²) underflows, and beyond. */
const ON_AXIS = [0, 1e-9, ...linear(0.13, 8.1, 24), 9.7, 12.3, 15.9, 20.3, 25.7, 41, 3100];
const SCALES = Array.from({ length: 25 }, (_scale, i) => Number(`1e${i - 12}`));

const row = (x: Iterable<number>, y: number, more: Partial<Row> = {}): Row => ({ x: Float64Array.from(x), y, ...more });
const atEachY = (...xs: Iterable<number>[]): Row[] => YS.flatMap((y) => xs.map((x) => row(x, y)));
const bothSigns = (sizes: number[]): number[][] => [sizes, sizes.map((size) => 0 - size).reverse()];

/** A fixed disorder. The step must be a prime that does not divide the length. */
function shuffled(values: ArrayLike<number>, step: number): number[] {
  return Array.from(values, (_value, i) => values[(step * (i + 1)) % values.length]);
}

/** A profile with σ = 0, at offsets in units of γ. */
function lorentzian(offsets: number[], gamma: number): Row {
  return row(
    offsets.map((offset) => offset * LORENTZIAN_Y),
    LORENTZIAN_Y,
    { unit: gamma / LORENTZIAN_Y, isLorentzian: true },
  );
}

function orderSets(): InputSet[] {
  const short = [1, 2, 3, 5, 7].map((length) => [0, 0.7, 2.3, 4.9, 7.1, 13, 41].slice(0, length));
  const long = [
    row(linear(-41, 41, 4133), 0.011),
    row(shuffled(linear(-31, 31, 8300), 2699), 0.31),
    row(linear(0, 61, 33_001), 0.53),
  ];
  return [
    { name: "a round number", rows: roundRows().flatMap(({ sizes, y }) => bothSigns(sizes).map((x) => row(x, y))) },
    {
      name: "a row across the center",
      rows: atEachY(ACROSS, linear(-21, 21, 33), linear(-31, 7.1, 17), [-210, 0.3, 150]),
    },
    {
      name: "a descending row",
      rows: atEachY(POSITIVE.toReversed(), NEGATIVE.toReversed(), ACROSS.toReversed(), [21, 0]),
    },
    {
      name: "a shuffled row",
      rows: atEachY(shuffled(POSITIVE, 11), shuffled(ACROSS, 17), [21, 0.3, 21, 0.3, 2100, 1.1]),
    },
    { name: "a short row", rows: atEachY(...short, [3.1], [21]) },
  ]
    .map((set) => ({ ...set, pointsPerLimit: 1 }))
    .concat({ name: "a long row", rows: long, pointsPerLimit: 128 });
}

function widthSets({ scales, comparison }: Routine): Omit<InputSet, "pointsPerLimit">[] {
  const onAxis = [...bothSigns(ON_AXIS), [0]].map((x) => row(x, 0));
  if (!scales) return [{ name: "the real axis", rows: onAxis }];
  const few = [0, 0.43, 1.3, 2.9, 6.1, 21, 310];
  const farScales = [1e-12, 1e-6, 1e6, 1e12];
  const gaussians = [...onAxis, ...farScales.map((unit) => row(few, 0, { unit }))];
  const lorentzians = [
    ...bothSigns(POSITIVE).map((x) => lorentzian(x, 1.3)),
    ...farScales.map((gamma) => lorentzian(few, gamma)),
  ];
  return [
    { name: "a Lorentzian width of 0", rows: gaussians },
    // Beyond Voigt, the reference needs a Gaussian width.
    ...(comparison.method.shape ? [] : [{ name: "a Gaussian width of 0", rows: lorentzians }]),
    { name: "scaled widths", rows: SCALES.flatMap((unit) => [1.1e-3, 0.31, 31].map((y) => row(few, y, { unit }))) },
  ];
}

export function inputSetsFor(routine: Routine): InputSet[] {
  return [...orderSets(), ...widthSets(routine).map((set) => ({ ...set, pointsPerLimit: 1 }))];
}
