import { farSeries, nearSeries, trapezoid } from "../trapezoid";

/** Im w of the reference, at |x|. */
export class Kernel {
  isLong(): void {}
  core(x: v128): v128 {
    return trapezoid(x, false);
  }
  middle(x: v128): v128 {
    return nearSeries(x, false);
  }
  wing(x: v128): v128 {
    return farSeries(x, false);
  }
}
