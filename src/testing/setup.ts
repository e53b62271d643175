import fc from "fast-check";
import { afterAll, expect, vi } from "vitest";

// Test files share a process, in which the product is loaded and optimized once. Each gets its own helpers, whose hooks
// are its own, and leaves the folder and the environment as it found them.
vi.resetModules();
const folder = process.cwd();
afterAll(() => {
  process.chdir(folder);
  vi.unstubAllEnvs();
});

// Hundreds of short child processes need neither certificates nor a pool of BLAS threads.
delete process.env.NODE_EXTRA_CA_CERTS;
// The gates of the tests must not write to the page of the run that tests them.
delete process.env.GITHUB_STEP_SUMMARY;
process.env.OPENBLAS_NUM_THREADS = "1";

fc.configureGlobal({ seed: 2019, numRuns: 200 });

expect.extend({
  /** Within a relative tolerance. */
  toBeNear(received, expected, tolerance) {
    const error = Math.abs(received - expected) / Math.abs(expected);
    return {
      pass: received === expected || error <= tolerance,
      message: () => `${received} differs from ${expected} by ${error}; the tolerance is ${tolerance}`,
    };
  },
});
