import { rationalPart, squaredDistance } from "../mixture";
import { add, at, halfToThe, mul } from "../vector";

export const GAUSS_HEIGHT = slots(1);
export const BUMP_HEIGHT = slots(1);
export const BUMP_DECAY = slots(1);

export class Kernel {
  core(x: v128): v128 {
    const u = squaredDistance(x);
    const bump = mul(at(BUMP_HEIGHT), halfToThe(mul(u, at(BUMP_DECAY))));
    return add(rationalPart(u), add(mul(at(GAUSS_HEIGHT), halfToThe(u)), bump));
  }
  middle(x: v128): v128 {
    return x;
  }
  wing(x: v128): v128 {
    return rationalPart(squaredDistance(x));
  }
}
