import { defineConfig } from "vitest/config";

const common = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  setupFiles: ["test/support/setup.ts"],
  // No test changes a module, so each worker loads the source only once.
  isolate: false,
};

/** These need Chromium, Python or other programs, or the reference data, or they are slow. */
const system = [
  "test/{system,reference,cli}/*.test.ts",
  "test/{manual,released,index}.test.ts",
  "test/input/{archives,zip}.test.ts",
  "test/follow/*.test.ts",
  "test/{formats/fuzz,fec/synchroniser,simulate/simulate,validate/verdict}.test.ts",
];

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      { test: { ...common, name: "product", include: ["test/**/*.test.ts"], exclude: system } },
      { test: { ...common, name: "system", include: system } },
    ],
  },
});
