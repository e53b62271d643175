import fc from "fast-check";
import { expect, test } from "vitest";
import { IN_AIR_ALONE, LineCollector } from "./lines.js";
import { sumLines } from "./sum.js";

const unit = fc.integer({ min: 0, max: 1e6 }).map((whole) => whole / 1e6);
const decades = (from, to) => unit.map((share) => 10 ** (from + (to - from) * share));

const anySpectrum = fc.record({
  start: decades(1, 4),
  /** In Doppler widths, roughly. */
  span: decades(0, 5),
  atm: fc.oneof(fc.constant(0), decades(-12, 2), decades(-4, 2)),
  cut: fc.option(decades(-2, 0)),
  points: fc.integer({ min: 1, max: 4000 }),
  spacing: fc.constantFrom("even", "crowded", "repeated", "shuffled"),
  lines: fc.array(fc.tuple(unit, decades(-30, -18), decades(-4, 0), fc.constantFrom(0, 30, 90)), {
    minLength: 1,
    maxLength: 40,
    size: "max",
  }),
});
const SHARES = {
  even: (i, count) => i / count,
  crowded: (i, count) => (i / count) ** 5,
  repeated: (i) => Math.floor(i / 30) / 140,
  shuffled: (i) => (i * 0.618034) % 1,
};

test("the tree of fast stays within 1e-6 of the reference's direct sum", () => {
  const holds = ({ start, span, atm, cut, points, spacing, lines }) => {
    const width = start * span * 1e-6;
    const collector = new LineCollector();
    for (const [place, intensity, airWidth, species] of lines) {
      const position = start + width * (2 * place - 0.5);
      collector.add({
        species,
        position,
        intensity,
        airWidth,
        lowerEnergy: 0,
        widthExponent: 0.7,
        airShift: -1e-3 * airWidth,
        ...IN_AIR_ALONE,
      });
    }
    const wavenumbers = Float64Array.from(
      { length: points },
      (_point, i) => start + width * SHARES[spacing](i, points),
    );
    const setup = { lines: collector.finish(), wavenumbers, cutoff: cut === null ? Infinity : cut * width };
    const task = {
      level: { pressure_hpa: 1013.25 * atm, temperature_k: 296 },
      partitionRatios: { 0: 1, 30: 1, 90: 1 },
      points: [0, points],
      lines: [0, lines.length],
    };
    const tree = sumLines({ ...setup, sum: "tree" }, { name: "fast", backend: "simd" }, task);
    const exact = sumLines({ ...setup, sum: "direct" }, { name: "reference", backend: "simd" }, task);
    // Below the least normal double, no relative error is defined.
    const errors = tree.map((value, i) => Math.abs(value - exact[i]) / Math.max(exact[i], 2 ** -1022));
    expect(Math.max(...errors)).toBeLessThan(1e-6);
    expect(Math.min(...tree)).toBeGreaterThanOrEqual(0);
  };
  fc.assert(fc.property(anySpectrum, holds), { numRuns: Number(process.env.PVOIGT_TREE_RUNS ?? 1000) });
});

test("the reference's tree stays within 1e-8 on the longest stretches beside a line whose Gaussian still shows", () => {
  const collector = new LineCollector();
  collector.add({
    species: 0,
    position: 1000,
    intensity: 1e-20,
    airWidth: 0.1,
    lowerEnergy: 0,
    widthExponent: 0.7,
    airShift: 0,
    ...IN_AIR_ALONE,
  });
  const lines = collector.finish();
  const errors = [];
  // The line's √2 σ is 1.74e-3 cm⁻¹, so y runs from 1 to 7.
  for (let atm = 0.017; atm < 0.12; atm *= 1.03) {
    const task = {
      level: { pressure_hpa: 1013.25 * atm, temperature_k: 296 },
      partitionRatios: { 0: 1 },
      points: [0, 64],
      lines: [0, 1],
    };
    for (let middle = 0; middle < 0.02; middle += 5e-4) {
      const half = Math.hypot(middle, 0.1 * atm) / 3.001;
      const wavenumbers = Float64Array.from({ length: 64 }, (_point, i) => 1000 + middle + half * (i / 31.5 - 1));
      const [tree, direct] = ["tree", "direct"].map((sum) =>
        sumLines({ lines, wavenumbers, cutoff: Infinity, sum }, { name: "reference", backend: "js" }, task),
      );
      errors.push(Math.max(...tree.map((value, i) => Math.abs(value / direct[i] - 1))));
    }
  }
  expect(Math.max(...errors)).toBeLessThan(1e-8);
});
