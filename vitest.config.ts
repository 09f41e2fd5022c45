import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/build.ts'],
    setupFiles: ['test/support/loopback-only.ts'],
    // Generous, because a timeout is there to end a hang and not to measure speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
