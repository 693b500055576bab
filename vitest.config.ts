import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{app,main,emulator,renderer,tests}/**/*.test.{ts,tsx}"],
    // Many tests wait for a browser or a compiler, so every core is used.
    maxWorkers: "100%",
    // Generous, so that a busy machine fails nothing. Speed is measured in bench/.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { requireAssertions: true, poll: { timeout: 30_000 } },
  },
});
