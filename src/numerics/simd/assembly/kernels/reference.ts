import { farSeries, nearSeries, trapezoid, withGaussian } from "../trapezoid";

/** K of the reference. */
export class Kernel {
  isLong(): void {}
  core(x: v128): v128 {
    return trapezoid(x, true);
  }
  middle(x: v128): v128 {
    return withGaussian(nearSeries(x, true), x);
  }
  wing(x: v128): v128 {
    return farSeries(x, true);
  }
}
