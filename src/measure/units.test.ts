// What each figure is a fraction of, and in which units a routine is called.
import { expect, test } from "vitest";
import { AUDIT_DOMAIN } from "../jobs/audit/settings.js";
import { chosenAxes } from "../routines/axes.js";
import { chosenRoutines } from "../routines/choice.js";
import { productGrid } from "../routines/grid.js";
import { valuesOf } from "../testing/routines.js";
import { save } from "../testing/run.js";
import { overallErrors } from "./errors.js";
import { sample } from "./sample.js";
import { domainOf, search } from "./search.js";

const SQRT_PI = Math.sqrt(Math.PI);
const sampled = async (options, x, y) =>
  (await sample((await chosenRoutines(options))[0], [{ x: Float64Array.of(x), y }]))[0];
const summary = async (options, xs, y, refine) =>
  (
    await overallErrors(await chosenRoutines(options), productGrid(Float64Array.from(xs), Float64Array.of(y)), {
      refine,
    })
  )[0];

test("the wing's error is that of the worse side", async () => {
  const js = "y/sqrt(pi)/(x*x + y*y)*(x < 0 ? 1.02 : 1.01)";
  for (const xs of [
    [-1e5, 1e5],
    [1e5, -1e5],
  ])
    expect((await summary({ js }, xs, 1)).wing_rel_error).toBeNear(0.02, 1e-6);
});

test("--refine closes in on the worse side of a jump", async () => {
  const js = "y/sqrt(pi)/(x*x + y*y)*(x < 3.21 ? 1 + x : 1)";
  expect((await summary({ js }, [0, 10], 1e6, true)).max_rel_error).toBeNear(3.21, 1e-7);
});

// The values are mpmath's.
test("∂K/∂y is held against |w′|, and a shaped line against its own peak", async () => {
  expect((await sampled({ method: "fast", quantity: "dy" }, 1, 1)).size[0]).toBeNear(
    Math.hypot(0.193050534108, 0.102452880176),
    1e-10,
  );
  const shape = { gamma2: 0.1, delta2: 0, narrowing: 0, narrowing_im: 0 };
  expect((await sampled({ method: "fast", measure: "peak", shape }, 2, 1)).size[0]).toBeNear(0.441233399575828, 1e-12);
});

test("a profile's derivative is by its own offset", async () => {
  const { out, exact } = await sampled(
    { js: "-2*offset*gamma/pi/(offset**2 + gamma**2)**2", quantity: "dx" },
    1e4,
    1e4,
  );
  expect(out[0]).toBeNear(exact[0], 1e-6);
});

test("each name of a width, and each ratio, has its own size", async () => {
  const sizes = async (js) => (await valuesOf({ js: `(${js} + 0*offset)/4/sqrt(pi)` }))[0];
  expect(await sizes("gaussian_fwhm/sigma")).toBeNear(Math.sqrt(8 * Math.LN2), 1e-14);
  expect(await sizes("gamma/lorentzian_fwhm")).toBeNear(0.5, 1e-14);
  expect(await sizes("gamma2/lorentzian_fwhm")).toBeNear(0.05, 1e-14);
});

test("a table of full widths has the y of their halves", async () => {
  const [{ grid, fill }] = await chosenRoutines({
    values: save("fwhm.csv", "offset,gaussian,lorentzian,value\n0,2,3,0.1"),
    convention: "fwhm",
  });
  const row = { x: grid.xAt(0), y: grid.ys[0], out: new Float64Array(1) };
  await fill([row]);
  expect([row.y, row.out[0]]).toEqual([
    expect.toBeNear(1.5 * Math.sqrt(Math.LN2), 1e-14),
    expect.toBeNear((0.1 * SQRT_PI) / Math.sqrt(Math.LN2), 1e-14),
  ]);
});

// Just above a pole of residue 1/(2√π) on the real axis, the real part is 1/(2√π y); K is exp(−x²) there.
test.each([Math.SQRT1_2, 1.2345678, -0.31])("the search follows a ridge down to a pole at x = %d", async (pole) => {
  const [routine] = await chosenRoutines({ js: `y/sqrt(pi)/((x - ${pole})**2 + y*y)/2` });
  const { largest, worst } = await search(routine, domainOf(await chosenAxes({}, AUDIT_DOMAIN)));
  expect(worst.y).toBe(1e-8);
  expect(largest).toBeNear(Math.exp(pole * pole) / (2 * SQRT_PI * 1e-8), 1e-4);
});
