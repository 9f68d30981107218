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
  "test/{system,reference}/*.test.ts",
  "test/{manual,released,cli/follow,cli/live-sources,cli/kept-files,formats/fuzz}.test.ts",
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
