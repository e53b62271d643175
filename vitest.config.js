import { defineConfig } from "vitest/config";
import { importsFromNativeBuild } from "./src/testing/native-build.ts";

const SLOW = "src/**/*.slow.test.ts";

/** @type {(name: string, test: object) => object} */
const suite = (name, test) => ({
  plugins: [importsFromNativeBuild],
  test: {
    name,
    server: { deps: { external: [/\.test-build/] } },
    isolate: false,
    setupFiles: ["src/testing/setup.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    ...test,
  },
});

export default defineConfig({
  test: {
    globalSetup: ["src/testing/native-build.ts"],
    // Many tests wait on a clock or a child process, so even two cores serve three files at once.
    maxWorkers: 3,
    projects: [
      suite("quick", { include: ["src/**/*.test.ts"], exclude: [SLOW] }),
      suite("slow", { include: [SLOW], globalSetup: ["src/testing/find-python.ts"] }),
    ],
  },
});
