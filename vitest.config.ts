import { defineConfig } from "vitest/config";

const common = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  setupFiles: ["test/support/setup.ts"],
  // No test changes a module, so each worker loads the source only once.
  isolate: false,
};

/** Tests that are slow, or that need the reference data or other programs such as Chromium and Python. */
const system = [
  "test/{system,reference,cli}/*.test.ts",
  "test/{manual,released,index,types}.test.ts",
  "test/input/{archives,zip}.test.ts",
  "test/follow/*.test.ts",
  "test/{formats/fuzz,fec/synchroniser,simulate/simulate,validate/verdict}.test.ts",
];

export default defineConfig({
  test: {
    maxWorkers: 2,
    coverage: {
      include: ["src/**/*.{ts,tsx}"],
      exclude: ["src/generated/**", "src/fec/assembly/**"],
      reporter: ["text-summary", "html"],
    },
    projects: [
      { test: { ...common, name: "product", include: ["test/**/*.test.ts"], exclude: system } },
      { test: { ...common, name: "system", include: system } },
    ],
  },
});
