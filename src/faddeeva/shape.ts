/** Speed dependence of width and shift, and the complex narrowing frequency, each over the Lorentzian half width. */
export const RATIOS = ["gamma2", "delta2", "narrowing", "narrowing_im"] as const;
export type Ratio = (typeof RATIOS)[number];
export type Shape = Record<Ratio, number>;

export const VOIGT_SHAPE: Shape = { gamma2: 0, delta2: 0, narrowing: 0, narrowing_im: 0 };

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
export function shapeFault(shape: Shape): string | undefined {
  const { narrowing } = shape;
  const ranges = { gamma2: [0, 0.5], delta2: [-0.5, 0.5], narrowing: [0, 10], narrowing_im: [-narrowing, narrowing] };
  const name = RATIOS.find((each) => !(shape[each] >= ranges[each][0] && shape[each] <= ranges[each][1]));
  const range =
    name === "narrowing_im" ? "be no larger in size than narrowing" : name && `lie from ${ranges[name].join(" to ")}`;
  return name && `${name} is ${shape[name]} times the Lorentzian half width, and must ${range}`;
}
