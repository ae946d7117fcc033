import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { entries, root } from './entries.js';

const read = (file: string) => readFileSync(join(root, file), 'utf8');
const manifest = JSON.parse(read('package.json'));

it.each([...entries.map(({ name }) => (name === 'index' ? 'core' : name)), 'viewer'])('e2e/%s has browser tests', (folder) => {
  expect(readdirSync(join(root, 'e2e', folder))).toContainEqual(expect.stringMatching(/\.spec\.ts$/));
});

it('nothing is loose in e2e/ but the configuration and its README', () => {
  const loose = readdirSync(join(root, 'e2e'), { withFileTypes: true }).filter((item) => item.isFile() && item.name[0] !== '.');
  expect(loose.map(({ name }) => name).sort()).toEqual(['README.md', 'playwright.config.ts']);
});

it("the README gives the Node versions of package.json's engines", () => {
  expect(read('README.md')).toContain(`\`${manifest.engines.node}\``);
});
