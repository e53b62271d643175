/** Speed dependence of width and shift, and the complex narrowing frequency, each over the Lorentzian half width. */
export const RATIOS = ["gamma2", "delta2", "narrowing", "narrowing_im"] as const;
export type Ratio = (typeof RATIOS)[number];
export type Shape = Record<Ratio, number>;

export const VOIGT_SHAPE: Shape = { gamma2: 0, delta2: 0, narrowing: 0, narrowing_im: 0 };

/** A ratio may come from a division, and be rounded past its limit. */
const PLAY = 1 + 1e-15;

export function isRatio(name: string): name is Ratio {
  return Object.hasOwn(VOIGT_SHAPE, name);
}

export function isSymmetric({ delta2, narrowing_im }: Shape = VOIGT_SHAPE): boolean {
  return delta2 === 0 && narrowing_im === 0;
}

/** As `--shape` takes it. Empty for a Voigt line. */
export function shapeText(shape: Shape = VOIGT_SHAPE): string {
  return RATIOS.flatMap((name) => (shape[name] === 0 ? [] : `${name}=${shape[name]}`)).join(",");
}

/** The first ratio that lies outside the range on which the reference was tested, in words. */
export function shapeFault({ gamma2, delta2, narrowing, narrowing_im }: Shape): string | undefined {
  const fault = (name: Ratio, value: number, range: string): string =>
    `${name} is ${Number(value.toPrecision(14))} times the Lorentzian half width, and must ${range}`;
  if (!(gamma2 >= 0 && gamma2 <= 0.5 * PLAY)) return fault("gamma2", gamma2, "lie from 0 to 0.5");
  if (!(Math.abs(delta2) <= 0.5 * PLAY)) return fault("delta2", delta2, "lie from -0.5 to 0.5");
  if (!(narrowing >= 0 && narrowing <= 10 * PLAY)) return fault("narrowing", narrowing, "lie from 0 to 10");
  return Math.abs(narrowing_im) <= narrowing * PLAY
    ? undefined
    : fault("narrowing_im", narrowing_im, "be no larger in size than narrowing");
}
