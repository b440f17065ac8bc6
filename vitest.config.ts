import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Loading the source anew for each file would take as long as the tests do.
  test: { include: ['src/**/*.test.ts'], testTimeout: 60_000, isolate: false },
});
