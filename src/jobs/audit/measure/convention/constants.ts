import { SQRT_LN2, SQRT_PI } from "../../../../support/constants.js";

export interface Constant {
  value: number;
  name: string;
  /** As every language here writes it, if it is more than a number. */
  code?: string;
}

function withInverses(list: [value: number, name: string, code?: string][]): Constant[] {
  return list.flatMap(([value, name, code]) => [
    { value, name, code },
    { value: 1 / value, name: /^√?(\(.*\)|.)$/.test(name) ? `1/${name}` : `1/(${name})` },
  ]);
}

/** What a conversion of widths leaves when it is forgotten, doubled or applied the wrong way. */
export const WIDTH_CONSTANTS: Constant[] = withInverses([
  [2, "2"],
  [4, "4"],
  [Math.SQRT2, "√2"],
  [2 * Math.SQRT2, "√8"],
  [SQRT_LN2, "√(ln 2)"],
  [Math.SQRT2 * SQRT_LN2, "√(2 ln 2)"],
  [2 * SQRT_LN2, "√(4 ln 2)"],
  [2 * Math.SQRT2 * SQRT_LN2, "√(8 ln 2)"],
]);

const CONSTANTS: Constant[] = [
  { value: 1, name: "1" },
  ...WIDTH_CONSTANTS,
  ...withInverses([
    [SQRT_PI, "√π", "sqrt(pi)"],
    [Math.PI, "π", "pi"],
    [Math.PI / 2, "π/2", "(pi/2)"],
    [2 * Math.PI, "2π", "(2*pi)"],
    [4 * Math.PI, "4π", "(4*pi)"],
    [SQRT_PI / 2, "√π/2", "(sqrt(pi)/2)"],
    [Math.SQRT2 * SQRT_PI, "√(2π)", "sqrt(2*pi)"],
    [SQRT_PI / SQRT_LN2, "√(π/ln 2)"],
    [SQRT_PI / SQRT_LN2 / 2, "√(π/(4 ln 2))"],
    [Math.LN2, "ln 2"],
    [2 * Math.LN2, "2 ln 2"],
    [8 * Math.LN2, "8 ln 2"],
  ]),
];

export function isSame(a: number, b: number): boolean {
  return Math.abs(a / b - 1) < 1e-9;
}

/** The known constant, of either sign, that lies nearest. */
export function nearestConstant(value: number): number {
  const distance = (known: Constant): number => Math.abs(Math.log(Math.abs(value) / known.value));
  return Math.sign(value) * CONSTANTS.reduce((best, known) => (distance(known) < distance(best) ? known : best)).value;
}

export function knownConstant(value: number): Constant | undefined {
  return CONSTANTS.find((known) => isSame(known.value, Math.abs(value)));
}
