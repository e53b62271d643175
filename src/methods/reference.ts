import { upperHalfPlane } from "../faddeeva/upper-half.js";
import type { Method } from "./method.js";

export const reference: Method = {
  name: "reference",
  family: "reference",
  source: "Al Azah & Chandler-Wilde 2021",
  domain: "everywhere: 2e-15",
  kernel: (x, y, out) => upperHalfPlane(x, y, out),
};
