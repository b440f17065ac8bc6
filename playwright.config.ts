import { defineConfig } from '@playwright/test';

// Tests start their own servers and browsers: see e2e/support.
export default defineConfig({
  testDir: 'e2e',
  timeout: 120_000,
  expect: { timeout: 30_000 },
  // Caching the whole app takes a third of a short test. Specs that need it say `allow`.
  use: { serviceWorkers: 'block' },
  workers: 2,
  fullyParallel: true,
  forbidOnly: true,
  reporter: 'list',
});
