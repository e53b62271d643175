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
