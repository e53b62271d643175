import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["src/**/*.test.ts"],
    globalSetup: ["src/testing/bundle-jobs.ts"],
    server: { deps: { external: [/\.test-build/] } },
    setupFiles: ["src/testing/setup.ts"],
    // Many tests wait on a clock or a child process, so even two cores serve three files at once.
    maxWorkers: 3,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
