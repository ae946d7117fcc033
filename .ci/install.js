// Installs the locked packages if any is missing or at another version, so that every npm script works on a fresh clone.
// An argument names another folder with a lock file of its own.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const root = resolve(import.meta.dirname, '..', process.argv[2] ?? '.');
const read = (file) => JSON.parse(readFileSync(join(root, file), 'utf8'));

const current = Object.entries(read('package-lock.json').packages).every(([folder, { version, optional }]) =>
  !folder || optional || (existsSync(join(root, folder, 'package.json')) && read(`${folder}/package.json`).version === version));

if (!current) {
  console.log('Installing packages...');
  // No package needs its install script, and this project's own would only build the library.
  // `npm pack --dry-run` hands its flag down, but needs the packages all the same.
  const command = 'npm ci --no-dry-run --include=dev --ignore-scripts --prefer-offline --no-audit --no-fund';
  process.exitCode = spawnSync(command, { cwd: root, shell: true, stdio: 'inherit' }).status ?? 1;
}
