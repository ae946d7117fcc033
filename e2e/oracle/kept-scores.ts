import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { projectRoot } from '../support/server.js';

const FOLDER = join(tmpdir(), 'shadecast-peer-scores');

/** The files on which a peer's score depends. Shadecast's renderer is not among them. */
const INPUTS = [
  ...['judge', 'oracle.page', 'scenes', 'three-copy', 'tracer', 'tuning'].map((name) => `e2e/oracle/${name}.ts`),
  ...['adapter', 'babylon', 'peers', 'playcanvas', 'three'].map((name) => `e2e/support/peers/${name}.ts`),
  'e2e/support/peers/package-lock.json', 'node_modules/three/package.json',
  'e2e/kit/picture.ts', 'e2e/kit/props.ts', 'src/scene/shapes.ts',
];

/** Tuning the peers takes many minutes and always ends alike, so each score is kept until its `key` or one of those files changes. */
export async function kept<T>(key: unknown, measure: () => Promise<T>): Promise<T> {
  const hash = INPUTS.reduce((sum, name) => sum.update(readFileSync(join(projectRoot, name))), createHash('sha256'));
  const file = join(FOLDER, `${hash.update(JSON.stringify(key)).digest('hex')}.json`);
  if (process.env.AFRESH || !existsSync(file)) {
    mkdirSync(FOLDER, { recursive: true });
    writeFileSync(file, JSON.stringify(await measure()));
  }
  return JSON.parse(readFileSync(file, 'utf8'));
}
