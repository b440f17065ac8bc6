import { defineConfig } from '@playwright/test';

// Tests start their own servers and browsers: see e2e/support.
export default defineConfig({
  testDir: 'e2e',
  timeout: 120_000,
  expect: { timeout: 30_000 },
  workers: 2,
  fullyParallel: true,
  forbidOnly: true,
  reporter: 'list',
});
