import { defineConfig } from '@playwright/test';
import { launchOptions } from './support/browser.js';

// The global set-up fills in the environment; workers read this file again afterwards.
export default defineConfig({
  globalSetup: './support/global-setup.ts',
  outputDir: '../test-results',
  snapshotPathTemplate: '{testDir}/viewer/baselines/{arg}{ext}',
  // Software GL already uses every core.
  workers: 1,
  timeout: 180_000,
  expect: { timeout: 30_000 },
  forbidOnly: !!process.env.CI,
  reporter: 'list',
  use: {
    baseURL: process.env.SHADECAST_URL,
    viewport: { width: 640, height: 360 },
    launchOptions: launchOptions(),
  },
  projects: [
    { name: 'tests', testMatch: '**/*.spec.ts' },
    { name: 'browsers', testMatch: 'browsers/*.run.ts' },
    { name: 'accuracy', testMatch: 'oracle/*.run.ts' },
    { name: 'bench', testMatch: '**/*.bench.ts' },
  ],
});
