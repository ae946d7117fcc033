import { defineConfig } from '@playwright/test';
import { launchOptions } from './support/browser.js';

/** What `npm run test:quick` runs: whole files, and from the slower files the tests that see most. A test joins with the tag @quick. */
const QUICK = [
  /@quick/, /(directions|shortcuts|loading|shadows|setup)\.spec/,
  /(solids|two-sided) matches ray tracing/, /a cached shadow follows/, /the probe gives the verdicts/, /a malformed link is explained/,
];

/** The library in whole programs: as a package, beside three.js, and in the viewer. */
const INTEGRATION = /e2e[\\/](package|three|viewer)[\\/].*\.spec\.ts$|[\\/]package\.spec\.ts$/;
/** These never open the lab, so it is all one to them which library it holds. */
const WITHOUT_LAB = /e2e[\\/](package|viewer)[\\/]|[\\/](package|recipes)\.spec\.ts$/;
/** What CI runs a second time, on the library as it is published: quick files that between them use every entry. */
const BUILT_SAMPLE = [
  /@quick/, /(bad-values|glass|gobos|poses|controls|loading|ktx2|ies|inspect|setup|reading)\.spec/,
  /element.picture\.spec/, /three.renderer\.spec/,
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
    { name: 'tests', testMatch: '**/*.spec.ts', testIgnore: INTEGRATION },
    // Whichever test comes first waits for a fresh clone to be installed and packed.
    { name: 'integration', testMatch: INTEGRATION, timeout: 360_000 },
    { name: 'built', testMatch: '**/*.spec.ts', testIgnore: WITHOUT_LAB, grepInvert: /@source/ },
    { name: 'built-sample', testMatch: '**/*.spec.ts', testIgnore: WITHOUT_LAB, grep: BUILT_SAMPLE, grepInvert: /@source/ },
    { name: 'quick', testMatch: '**/*.spec.ts', grep: QUICK },
    { name: 'browsers', testMatch: 'browsers/*.run.ts' },
    { name: 'accuracy', testMatch: 'oracle/*.run.ts' },
    { name: 'release', testMatch: 'package/*.run.ts' },
    { name: 'bench', testMatch: '**/*.bench.ts' },
  ],
});
