import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ESLint } from 'eslint';
import { afterAll, describe, expect, it } from 'vitest';
import { root } from '../entries.js';

async function objections(rule: string, filePath: string, code: string, cwd = root) {
  const [{ messages }] = await new ESLint({ cwd, overrideConfigFile: join(root, '.ci/eslint.config.js') }).lintText(code, { filePath });
  expect(messages.filter(({ fatal }) => fatal)).toEqual([]);
  return messages.filter(({ ruleId }) => ruleId === `shadecast/${rule}`).map(({ message }) => message);
}

describe('layers', { timeout: 60_000 }, () => {
  it.each([
    ['scene', "import '../maths/box.js';"],
    ['gltf', "import '../scene/node.js';"],
    ['controls', "import 'shadecast';"],
    ['element', "import 'shadecast/controls'; import './poster.js';"],
    ['three', "import type { Scene } from 'three'; export type Mesh = import('three').Mesh;"],
  ])('let src/%s %s', async (part, code) => {
    expect(await objections('layers', `src/${part}/a.ts`, code)).toEqual([]);
  });

  it.each([
    ['scene/a', "import type { A } from '../gpu/device.js';", 'one way'],
    ['scene/a', "type A = import('../gpu/device.js').A;", 'one way'],
    ['index', "export * from './gltf/index.js';", 'one way'],
    ['gltf/a', "await import('../controls/index.js');", 'one way'],
    ['gltf/a', "import 'shadecast';", 'relative path'],
    ['stray/a', "import '../scene/node.js';", 'a place'],
    ...['controls', 'element', 'three', 'viewer'].map((part) => [`${part}/a`, "import '../scene/node.js';", 'public entries']),
    ['three/a', "import { Scene } from 'three';", 'only types'],
    ['three/a', "import { type Scene } from 'three';", 'only types'],
    ['scene/a', "import type { Scene } from 'three';", 'Other engines'],
    ['three/a', "import type { Entity } from 'playcanvas';", 'Other engines'],
  ])('stop src/%s.ts at %s', async (file, code, words) => {
    expect(await objections('layers', `src/${file}.ts`, code)).toEqual([expect.stringContaining(words)]);
  });
});

describe('circles', { timeout: 60_000 }, () => {
  const folder = mkdtempSync(join(tmpdir(), 'shadecast-circles-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const files = {
    a: '',
    value: "import { a } from './a.js';",
    type: "import type { A } from './a.js';",
    inline: "export type B = import('./a.js').A;",
    lazy: "export const load = () => import('./a.js');",
    far: "export * from './type.js';",
    leaf: "// import './a.js';",
    fork: "import './leaf.js';",
  };
  for (const [name, code] of Object.entries(files)) writeFileSync(join(folder, `${name}.ts`), code);

  it.each(['value', 'type', 'inline', 'lazy', 'far'])('are found through %s.ts', async (name) => {
    const found = await objections('circles', 'a.ts', `import type { B } from './${name}.js';`, folder);
    expect(found).toEqual([expect.stringMatching(`a\\.ts > .*${name}\\.ts > .*a\\.ts`)]);
  });

  it('are found through an entry', async () => {
    expect(await objections('circles', 'src/errors.ts', "import 'shadecast';")).toHaveLength(1);
  });

  it('are not seen in two routes to one file', async () => {
    expect(await objections('circles', 'a.ts', "import './fork.js'; import './leaf.js';", folder)).toEqual([]);
  });
});
