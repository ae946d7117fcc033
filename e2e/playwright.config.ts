import { defineConfig } from '@playwright/test';
import { launchOptions } from './support/browser.js';

/** What `npm run test:quick` runs: whole files, and from the slower files the tests that see most. A test joins with the tag @quick. */
const QUICK = [
  /@quick/, /(directions|shortcuts|loading|shadows|setup)\.spec/,
  /(solids|two-sided) matches ray tracing/, /a cached shadow follows/, /the probe gives the verdicts/, /a malformed link is explained/,
];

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
    { name: 'built', testMatch: '**/*.spec.ts' },
    { name: 'quick', testMatch: '**/*.spec.ts', grep: QUICK },
    { name: 'browsers', testMatch: 'browsers/*.run.ts' },
    { name: 'accuracy', testMatch: 'oracle/*.run.ts' },
    { name: 'release', testMatch: 'package/*.run.ts' },
    { name: 'bench', testMatch: '**/*.bench.ts' },
  ],
});
