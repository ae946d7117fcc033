import { spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import type { Page } from '@playwright/test';
import { entries } from '../../.ci/entries.js';
import { expect, test } from '../support/test.js';
import { buildApp, servingApp } from './bundle.js';
import { cleanEnvironment, freshClone, installedPackage, installInto, newApp, run, scratchFolder, typeCheck } from './consumer.js';
import { expectPicture } from './picture.js';
import { firstProgram, MANUAL } from './samples.js';

async function expectFirstProgramToDraw(page: Page, app: string) {
  await buildApp(app, firstProgram());
  await servingApp(app, async (address) => {
    await page.goto(address);
    await expectPicture(page, 'canvas');
    await page.goto('about:blank');
  });
}

test.describe('from git', () => {
  let clone: string;
  let installing: Promise<string>;

  // Each of these tests waits for an install that keeps one core busy, so the second's begins during the first.
  test.beforeAll(async () => {
    clone = await freshClone();
    installing = installInto(scratchFolder('from-git'), `git+${pathToFileURL(clone)}`);
    installing.catch(() => {});
  });
  test.afterAll(() => Promise.allSettled([installing]));

  test('npm start installs and serves the viewer in a fresh clone', async ({ page }) => {
    const group = process.platform !== 'win32';
    const server = spawn('npm start -- --host 127.0.0.1 --port 0', { cwd: clone, env: cleanEnvironment, shell: true, detached: group });
    try {
      const url = await new Promise<string>((resolve, reject) => {
        let output = '';
        for (const stream of [server.stdout, server.stderr]) {
          stream.on('data', (text) => {
            output += stripVTControlCharacters(String(text));
            const address = /http:\/\/127\.0\.0\.1:\d+\//.exec(output);
            if (address) resolve(address[0]);
          });
        }
        server.on('exit', () => reject(new Error(output)));
      });
      await page.setViewportSize({ width: 320, height: 180 });
      await page.goto(`${url}?scene=gobo&t=2.5&ui=0`);
      await expect(page.locator('html')).toHaveAttribute('data-state', 'ready', { timeout: 90_000 });
      await page.goto('about:blank');
    } finally {
      if (server.exitCode === null) {
        if (group) process.kill(-server.pid!);
        else await run(clone, 'taskkill', '/t', '/f', '/pid', String(server.pid));
      }
    }
    expect(await run(clone, 'git', 'status', '--porcelain'), 'files changed by starting').toBe('');
  });

  test("the README's first program draws when installed from a git URL", async ({ page }) => {
    await expectFirstProgramToDraw(page, await installing);
    expect(readdirSync(join(await installing, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual(['shadecast']);
  });
});

test("npm pack works in a fresh clone with no node_modules, and the README's first program draws from its tarball", async ({ page }) => {
  await expectFirstProgramToDraw(page, await newApp());
});

test('every entry imports in Node, with no DOM', async () => {
  const app = await newApp();
  await Promise.all(entries.map(async ({ specifier }) => {
    const script = `console.log(Object.keys(await import('${specifier}')).length)`;
    expect(Number(await run(app, process.execPath, '--input-type=module', '-e', script)), specifier).toBeGreaterThan(0);
  }));
  expect(existsSync(join(await installedPackage(), '../three')), 'three.js among the dependencies').toBe(false);
});

test("every entry's types resolve, for a bundler and for Node", async () => {
  const app = await newApp({
    'entries.ts': [
      ...entries.map(({ specifier }, i) => `export * as entry${i} from '${specifier}';`),
      "import { SpotLight } from 'shadecast';",
      '// @ts-expect-error If the types were lost, this would pass.',
      "new SpotLight().intensity = 'bright';",
    ].join('\n'),
  });
  await Promise.all([typeCheck(app, 'preserve'), typeCheck(app, 'nodenext')]);
});

test('the package has the manual, and every page that its messages and types cite', async () => {
  const folder = await installedPackage();
  const code = readdirSync(join(folder, 'dist'), { recursive: true, encoding: 'utf8' }).filter((name) => /\.[jt]s$/.test(name));
  const cited = code.flatMap((name) => readFileSync(join(folder, 'dist', name), 'utf8').match(/(?<![\w/])(docs|e2e)\/[\w/-]+\.md/g) ?? []);
  expect([...MANUAL, ...cited].filter((page) => !existsSync(join(folder, page)))).toEqual([]);
});

test('an install from the tarball brings no other package, and takes under 5 MB', async () => {
  const folder = await installedPackage();
  expect(readdirSync(join(folder, '..')).filter((name) => !name.startsWith('.'))).toEqual(['shadecast']);
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => statSync(join(folder, name)));
  const megabytes = files.reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0) / 1e6;
  console.log(`Installed: ${megabytes.toFixed(1)} MB`);
  expect(megabytes).toBeLessThan(5);
});
