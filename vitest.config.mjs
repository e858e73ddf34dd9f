import { defineConfig } from "vitest/config";

export default defineConfig({
  // Tests share no state, and loading the source once per worker halves their time.
  test: {
    include: ["test/**/*.test.js"],
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The chart bundle is built already, and large.
    server: { deps: { external: [/dist\/vega\.cjs/] } },
    // Where this is set, each of the many processes that the tests start would first parse a file of certificates.
    env: { NODE_EXTRA_CA_CERTS: "" },
  },
});
