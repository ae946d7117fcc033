import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { build, type Rolldown } from 'vite';
import { projectRoot } from '../support/server.js';

/** The environment without what `npm test` added, so that commands see no more of this checkout than a user's would. */
export const cleanEnvironment = Object.fromEntries(Object.entries(process.env)
  .filter(([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|INIT_CWD|NODE_ENV|FORCE_COLOR|GIT_)/.test(name))
  .map(([name, value]) => [name, name === 'PATH' ? value!.replace(/[^:;]*node_modules[\\/]\.bin[:;]/g, '') : value]));

export async function run(cwd: string, command: string, ...args: string[]) {
  const shell = process.platform === 'win32' && command === 'npm';
  try {
    return (await promisify(execFile)(command, args, { cwd, env: cleanEnvironment, shell })).stdout;
  } catch (error) {
    throw new Error(`${(error as Error).message}\n${(error as { stdout: string }).stdout}`, { cause: error });
  }
}

export function writeFiles(folder: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** A new repository holding the working tree as it is now, with nothing installed or built. */
export async function freshRepository(folder: string) {
  const generated = ['.git', 'node_modules', 'dist', 'test-results', 'playwright-report'];
  for (const name of readdirSync(projectRoot).filter((name) => !generated.includes(name))) {
    cpSync(join(projectRoot, name), join(folder, name), { recursive: true });
  }
  await run(folder, 'git', 'init', '-q');
  await run(folder, 'git', 'add', '-A');
  await run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false', 'commit', '-qm.');
}

export async function installInto(folder: string, specifier: string) {
  writeFiles(folder, { 'package.json': '{ "private": true, "type": "module" }' });
  await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', specifier);
}

export function samplesIn(file: string) {
  return [...readFileSync(join(projectRoot, file), 'utf8').matchAll(/^ *```(?:ts|typescript)\r?\n([^]*?)^ *```/gm)].map(([, code]) => code);
}

/** Builds a page with a canvas and this script, with Vite's defaults. Returns the chunks. */
export async function buildApp(folder: string, script: string) {
  const canvas = '<canvas style="width: 320px; height: 180px"></canvas>';
  writeFiles(folder, {
    'main.ts': script,
    'index.html': `<!doctype html><link rel="icon" href="data:,">${canvas}<script type="module" src="./main.ts"></script>`,
  });
  const { output } = await build({ root: folder, configFile: false, logLevel: 'error' }) as Rolldown.RolldownOutput;
  return output.filter((file) => file.type === 'chunk');
}
