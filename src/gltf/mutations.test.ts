import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stubBitmaps } from '../../e2e/gltf/bitmaps.js';
import { withDraco, withGltfpack } from '../../e2e/gltf/compress.js';
import { Fixture } from '../../e2e/gltf/fixtures.js';
import { everything, Handmade } from '../../e2e/gltf/handmade.js';
import { Geometry } from '../scene/geometry.js';
import { Mesh } from '../scene/mesh.js';
import { SceneNode } from '../scene/node.js';
import { Tracked } from '../scene/tracked.js';
import { once } from './document.js';
import { type GltfModel, loadGltf } from './index.js';

stubBitmaps();
/** Raise it for a longer search. */
const RUNS = Number(process.env.MUTATION_RUNS ?? 240);
const { file, shared } = everything();

type Path = (string | number)[];
const pathsOf = (value: unknown, path: Path = []): Path[] => (typeof value !== 'object' || !value ? [] : Object.entries(value)
  .flatMap(([key, child]) => ((next) => [next, ...pathsOf(child, next)])([...path, Array.isArray(value) ? Number(key) : key])));
const at = (json: object, path: Path) => path.reduce((value, key) => value?.[key], json);

function mutated(source: Handmade, ...changes: [Path, unknown][]) {
  const json = structuredClone(source.json);
  for (const [path, value] of changes) {
    const owner = at(json, path.slice(0, -1));
    if (typeof owner === 'object' && owner && !(Array.isArray(owner) && typeof path.at(-1) === 'string')) {
      owner[path.at(-1)!] = structuredClone(value);
    }
  }
  return source.glb({ text: JSON.stringify(json) });
}

const setters = new Map<object, string[]>();
const settersOf = (prototype: object): string[] => (prototype === Object.prototype ? [] : once(setters, prototype, () => [
  ...Object.getOwnPropertyNames(prototype).filter((key) => Object.getOwnPropertyDescriptor(prototype, key)!.set),
  ...settersOf(Object.getPrototypeOf(prototype)),
]));

/** All that can be seen of a model, in each variant, at rest and in each clip. */
function observe(model: GltfModel) {
  const seen: string[] = [];
  const look = () => model.root.traverse((node) => {
    const { name, worldMatrix } = node;
    const bounds = node instanceof Mesh ? node.computeBounds() : null;
    if (/NaN|Infinity/.test(String([worldMatrix, bounds?.min, bounds?.max]))) throw new Error(`"${name}" is not finite`);
    seen.push(JSON.stringify({ name, worldMatrix, node, bounds }, (key, value) => {
      if (key === 'source') return Boolean(value);
      if (value instanceof Geometry) return value.data;
      if (value instanceof SceneNode && key !== 'node') return value.name;
      if (value instanceof Tracked) return settersOf(Object.getPrototypeOf(value)).map((setter) => value[setter]);
      return ArrayBuffer.isView(value) ? String(value) : value;
    }));
  });
  look();
  for (const clip of model.animations) clip.seek(0.4);
  for (const variant of [null, ...model.variants]) {
    model.variant = variant;
    look();
  }
  return seen.join('\n');
}

/** Loads or fails in a way that was foreseen. */
async function open(bytes: Uint8Array) {
  const result = await loadGltf(bytes).catch((error) => error);
  if (!(result instanceof Error)) return result as GltfModel;
  expect(`${result.code} ${result.message}`).toMatch(/^GLTF_\w+ glTF data: (?!it is not valid glTF)/);
  return result as Error & { code: string };
}

test('the sound file has nothing to be warned of', async () => {
  expect((await loadGltf(file.glb())).warnings).toEqual([]);
});

test('one wrong value costs no other part, and changes nothing without a warning', async () => {
  const sound = observe(await loadGltf(file.glb()));
  // The control's own parts, and the lists that hold them, are left alone.
  const paths = pathsOf(file.json).filter(([list, index]) => !(index >= shared[list]))
    .filter((path) => !/^(buffers|extensionsRequired|(nodes|meshes|accessors|bufferViews)$|scenes(,0(,nodes(,5)?)?)?$)/.test(String(path)));
  const wrongFor = (path: Path): unknown[] => {
    const value = at(file.json, path);
    const key = path.findLast((part) => typeof part === 'string') as string;
    // Any number would do for these.
    const isFree = /Factor|^(translation|matrix|scale|offset|rotation|weights|znear|zfar|ymag|color|intensity|range)$/.test(key);
    return [
      null, true, [[]], ...key === 'name' ? [] : ['n/a', '', '__proto__'], ...typeof value === 'object' ? [7] : [{ toString: 0 }, []],
      ...Array.isArray(value) && typeof value[0] === 'number' ? [[...value, 99], { 0: 1 }] : [],
      ...typeof value === 'number' ? [String(value)] : [],
      ...typeof value === 'number' && !isFree ? [-1, -3] : [],
      ...typeof value === 'number' && !isFree && !/Strength|Cutoff|ior/.test(key) ? [99999] : [],
      ...Number.isInteger(value) && !isFree && !/Strength|ior|yfov/.test(key) ? [0.5] : [],
    ].filter((wrong) => wrong !== true || typeof value !== 'boolean');
  };
  const cases = paths.flatMap((path) => wrongFor(path).map((value): [Path, unknown] => [path, value]));
  for (const change of RUNS >= cases.length ? cases : fc.sample(fc.constantFrom(...cases), { seed: 3, numRuns: RUNS, unbiased: true })) {
    const what = JSON.stringify(change);
    const model = await open(mutated(file, change)) as GltfModel;
    expect.soft(model.root?.find('control')?.computeBounds(), `${what} ${model.message}`).toEqual({ min: [-1, -1, 0], max: [1, 1, 0] });
    if (model.root) expect.soft(observe(model) === sound || model.warnings.length > 0, `${what} is noticed`).toBe(true);
  }
}, 60_000 + RUNS * 50);

const anything = fc.constantFrom(
  undefined, null, -1, 0, 1, 2, 3, 5, 2.5, 1e-320, 1e6, 1e300, -1e300, 5121, 'VEC4', 'constructor', '', [], [0], [0, 0, 0], [[]], {}, true,
);
const changesTo = (source: Handmade) =>
  fc.array(fc.tuple(fc.constantFrom(...pathsOf(source.json)), anything), { minLength: 1, maxLength: 6 });

async function survives(bytes: Uint8Array) {
  const model = await open(bytes);
  if (model instanceof Error) return;
  const copy = model.clone();
  expect(observe(copy)).toBe(observe(model));
  for (const clip of copy.animations) clip.weight = 0.3;
  observe(copy);
}

test('several values of any kind give a finite model, equal to its clone, or a coded error', async () => {
  const property = fc.asyncProperty(changesTo(file), (changes) => survives(mutated(file, ...changes)));
  await fc.assert(property, { seed: 4, numRuns: RUNS / 2, unbiased: true });
}, 60_000 + RUNS * 50);

test('and so do wrong bytes', async () => {
  const word = fc.constantFrom(0, 0xffffffff, 0x7f800000, 0x7f7fffff, 0xff7fffff, 0xbf800000, 1);
  const sound = file.glb();
  const inBinary = fc.integer({ min: (sound.length - file.bytes.length) / 4 - 2, max: sound.length / 4 - 1 });
  const place = fc.oneof({ weight: 20, arbitrary: inBinary }, fc.nat(4));
  await fc.assert(fc.asyncProperty(fc.array(fc.tuple(place, word), { minLength: 1, maxLength: 8 }), (changes) => {
    const words = new Uint32Array(sound.slice().buffer);
    for (const [index, value] of changes) words[index] = value;
    return survives(new Uint8Array(words.buffer));
  }), { seed: 5, numRuns: RUNS / 4, unbiased: true });
}, 60_000 + RUNS * 50);

test.each([['Draco', withDraco], ['meshopt', (fixture: Fixture) => withGltfpack(fixture, '-c')]])('and so with %s', async (_, compress) => {
  const fixture = new Fixture();
  fixture.node('quad', fixture.quad());
  const glb = Buffer.from(await compress(fixture));
  const end = 20 + glb.readUInt32LE(12);
  const packed = Object.assign(new Handmade(), { json: JSON.parse(glb.toString('utf8', 20, end)), bytes: glb.subarray(end + 8) });
  const property = fc.asyncProperty(changesTo(packed), (changes) => survives(mutated(packed, ...changes.slice(0, 2))));
  await fc.assert(property, { seed: 6, numRuns: RUNS / 8, unbiased: true });
}, 60_000 + RUNS * 50);
