import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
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

/** A new folder, removed when the run ends. */
export const scratchFolder = (name: string) => mkdtempSync(join(process.env.SHADECAST_SCRATCH!, `${name}-`));

/** A new repository holding the working tree as it is now, with nothing installed or built. */
export async function freshClone() {
  const folder = scratchFolder('clone');
  const generated = /[\\/](\.git|node_modules|dist|test-results|playwright-report)$/;
  cpSync(projectRoot, folder, { recursive: true, filter: (path) => !generated.test(path.slice(projectRoot.length)) });
  await run(folder, 'git', 'init', '-q');
  await run(folder, 'git', 'add', '-A');
  await run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false', 'commit', '-qm.');
  return folder;
}

export async function installInto(folder: string, specifier: string) {
  writeFiles(folder, { 'package.json': '{ "private": true, "type": "module" }' });
  await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', specifier);
  return folder;
}

/** A user of the adapter has three.js. It lies above the consumer, whose own node_modules then holds only what the package brought. */
function linkPeers() {
  for (const name of ['three', '@types/three']) {
    const link = join(process.env.SHADECAST_SCRATCH!, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    if (!existsSync(link)) symlinkSync(join(projectRoot, 'node_modules', name), link, 'junction');
  }
}

/**
 * The folder of the package as a user has it: made by `npm pack` in a fresh clone, and installed. It is found on disk, so that
 * a run makes it once, however often its worker restarts.
 */
export async function installedPackage() {
  const consumer = join(process.env.SHADECAST_SCRATCH!, 'consumer');
  const installed = join(consumer, 'node_modules/shadecast');
  const failure = join(process.env.SHADECAST_SCRATCH!, 'pack-failure.txt');
  if (existsSync(failure)) throw new Error(readFileSync(failure, 'utf8'));
  linkPeers();
  if (!existsSync(installed) && process.env.SHADECAST_TARBALL) await installInto(consumer, resolve(process.env.SHADECAST_TARBALL));
  if (!existsSync(installed)) {
    const clone = await freshClone();
    await run(clone, 'npm', 'pack').catch((error) => {
      writeFileSync(failure, error.message);
      throw error;
    });
    await installInto(consumer, join(clone, readdirSync(clone).find((name) => name.endsWith('.tgz'))!));
  }
  return installed;
}

/** A new folder with these files, from which that package can be imported. */
export async function newApp(files: Record<string, string> = {}) {
  const app = mkdtempSync(join(await installedPackage(), '../../app-'));
  writeFiles(app, files);
  return app;
}

/** Throws the compiler's complaints about an app's TypeScript files, under a user's strict settings. */
export function typeCheck(app: string, module: 'preserve' | 'nodenext' = 'preserve') {
  const compilerOptions = {
    module, strict: true, noEmit: true, target: 'ES2022', moduleDetection: 'force', lib: ['ES2023', 'DOM'], types: [],
    skipDefaultLibCheck: true,
  };
  writeFiles(app, { [`${module}.json`]: JSON.stringify({ compilerOptions }) });
  return run(app, process.execPath, join(projectRoot, 'node_modules/typescript/bin/tsc'), '-p', `${module}.json`);
}
