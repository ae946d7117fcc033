import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { breaks } from '../../.ci/api/gate.js';
import { apiReport, RELEASED_REPORT } from '../../.ci/api/report.js';
import { projectRoot } from '../support/server.js';
import { expect, test } from '../support/test.js';
import { RELEASED, withReleasedProgram } from './released.js';

test('record this version as a release', async ({ page }) => {
  const { version } = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));
  const savedFile = join(RELEASED, `setup-${version}.json`);
  expect(existsSync(savedFile), `${version} is on record already: raise the version in package.json`).toBe(false);
  const report = apiReport();
  if (!process.env.BREAKING) {
    expect(breaks(readFileSync(RELEASED_REPORT, 'utf8'), report), 'set BREAKING=1 to release these all the same').toEqual([]);
  }
  writeFileSync(savedFile, await withReleasedProgram(page, () => page.evaluate<string>('program.save()')));
  writeFileSync(RELEASED_REPORT, `// The API of release ${version}, written by \`npm run record-release\`.\n\n${report}`);
});
