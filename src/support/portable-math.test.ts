import fc from "fast-check";
import { expect, test } from "vitest";
import { portableExp, portableLog10 } from "./portable-math.js";

// Baselines of earlier releases were recorded on grids from Node's own functions, which are fdlibm's up to Node 24.
const isFdlibm = process.arch === "x64" && Number.parseInt(process.versions.node, 10) <= 24;
const expectSame = (ours, nodes) => expect(ours).toBeNear(nodes, isFdlibm ? 0 : 5e-16);

test("a log-spaced grid has the bits that Node's own functions gave it", () => {
  const share = fc.integer({ min: 0, max: 1e9 }).map((whole) => whole / 1e9);
  fc.assert(
    fc.property(share, fc.integer({ min: -320, max: 300 }), (t, power) => {
      expectSame(portableExp(t * Math.LN10), Math.exp(t * Math.LN10));
      for (const x of [Number(`${1 + 9 * t}e${power}`), 100 * t + 0.001]) expectSame(portableLog10(x), Math.log10(x));
    }),
    { numRuns: 3000 },
  );
});
