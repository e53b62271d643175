// Holds `fast` to its bound of 1e-6 at ten million seeded random points on each back end. Exits 1 if it fails.
import { getMethod, voigt } from "../dist/index.js";

const ROWS = 20_000;
const POINTS_A_ROW = 500;
const SMALLEST_NORMAL = 2 ** -1022;

let state = 2019;
function random() {
  state = (state * 48271) % 2147483647;
  return state / 2147483647;
}
const spread = (low, high) => 10 ** (low + (high - low) * random());
const pick = (draws) => draws[Math.floor(random() * draws.length)]();
const Y_DRAWS = [
  () => spread(-5, 2),
  () => spread(-5, 2),
  () => 10 * random(),
  () => spread(-30, 9),
  () => spread(-320, 308),
  () => 0,
];
const X_DRAWS = [
  () => 10 * random(),
  () => 30 * random(),
  () => 60 * random(),
  () => spread(-10, 10),
  () => spread(-308, 308),
];

const worst = getMethod("fast").backends.map((backend) => ({ backend, error: 0 }));
for (let row = 0; row < ROWS; row++) {
  const y = pick(Y_DRAWS);
  const x = Float64Array.from({ length: POINTS_A_ROW }, () => (random() < 0.5 ? -1 : 1) * pick(X_DRAWS));
  const exact = voigt(x, y);
  for (const found of worst) {
    for (const [i, value] of voigt(x, y, { method: "fast", backend: found.backend }).entries()) {
      const error = Number.isFinite(value)
        ? Math.abs(value - exact[i]) / Math.max(exact[i], SMALLEST_NORMAL)
        : Infinity;
      if (error > found.error) Object.assign(found, { error, x: x[i], y });
    }
  }
}
for (const { backend, error, x, y } of worst)
  console.log(`${backend}: ${error.toExponential(2)} at x = ${x}, y = ${y}`);
process.exitCode = worst.every(({ error }) => error <= 1e-6) ? 0 : 1;
