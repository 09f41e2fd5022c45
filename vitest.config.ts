import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Installing needs the registry and takes minutes, so those tests run only when they are named.
    exclude: process.argv.includes('test/install') ? [] : ['test/install/**'],
    globalSetup: ['test/support/build.ts'],
    setupFiles: ['test/support/loopback-only.ts'],
    // Generous, because a timeout is there to end a hang and not to measure speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
