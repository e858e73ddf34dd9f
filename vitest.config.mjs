import { defineConfig } from "vitest/config";

export default defineConfig({
  // Tests share no state, and loading the source once per worker halves their time.
  test: { include: ["test/**/*.test.js"], isolate: false, testTimeout: 120_000, hookTimeout: 120_000 },
});
