import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boxOutside } from '../maths/frustum.js';
import { List } from '../maths/list.js';
import { Geometry } from '../scene/geometry.js';
import { PbrMaterial } from '../scene/material.js';
import { Mesh } from '../scene/mesh.js';
import { Scene } from '../scene/scene.js';
import { boxGeometry, cylinderGeometry, planeGeometry, sphereGeometry, torusGeometry } from '../scene/shapes.js';
import { BoxTree } from './box-tree.js';
import { SceneIndex } from './scene-index.js';
import { shapeOf } from './shape.js';

const isSolid = (geometry) => shapeOf(geometry).solid;
const EYE = Float64Array.of(0, 5, 5);

test('the tree finds what a scan finds, through any edits', () => {
  const coordinate = fc.integer({ min: -50, max: 50 });
  const edit = fc.tuple(fc.nat(299), fc.nat(4), fc.tuple(coordinate, coordinate, coordinate), fc.nat(20));
  fc.assert(fc.property(fc.array(fc.array(edit, { maxLength: 200, size: 'max' }), { maxLength: 8 }), coordinate, (frames, cut) => {
    const tree = new BoxTree();
    const entries = Array.from({ length: 300 }, (_, id) => ({ id, slot: -1, roles: 0 }));
    const planes = Float64Array.of(1, 0, 0, cut, 0, -0.5, 0.75, 10);
    const found = new List();
    for (const edits of frames) {
      for (const [id, roles, low, size] of edits) {
        const entry = Object.assign(entries[id], { roles, box: Float64Array.from([...low, ...low.map((v) => v + size)]) });
        if (roles) tree.set(entry, entry.box, roles);
        else tree.delete(entry);
      }
      tree.refit();
      for (const role of [0, 1]) {
        const members = entries.filter(({ roles }) => (roles >> role) & 1);
        const expected = members.filter(({ box }) => !boxOutside(planes, 2, box, 0)).map(({ id }) => id);
        tree.query(found, role, planes, 2);
        expect(found.items.slice(0, found.length).map(({ id }) => id).sort((a, b) => a - b)).toEqual(expected);
        expect(tree.any(role, planes, 2)).toBe(expected.length > 0);
        expect(tree.bounds[role * 6 + 3]).toBe(Math.max(...members.map(({ box }) => box[3])));
      }
    }
  }), { seed: 2, numRuns: 40 });
});

test('only watertight, outward-facing meshes are solid', () => {
  for (const solid of [boxGeometry(), sphereGeometry(), cylinderGeometry(1, 2, 0), torusGeometry()]) expect(isSolid(solid)).toBe(true);
  const { positions, indices } = boxGeometry().data;
  expect(isSolid(planeGeometry())).toBe(false);
  expect(isSolid(new Geometry({ positions, indices: indices.slice(3) }))).toBe(false);
  expect(isSolid(new Geometry({ positions, indices: indices.toReversed() }))).toBe(false);
});

function boxes(count) {
  const geometry = boxGeometry();
  const meshes = Array.from({ length: count }, (_, i) =>
    new Mesh(geometry, new PbrMaterial({ color: [i, 0, 0] }), { position: [i, 0, 0] }));
  const scene = new Scene().add(...meshes);
  const index = SceneIndex.of(scene);
  index.update(EYE);
  const logged = (edit) => {
    const before = index.log.total;
    edit();
    index.update(EYE);
    return index.log.total - before;
  };
  return { scene, meshes, index, logged };
}

test('meshes that differ in colour alone share a batch, and all share one for shadows', () => {
  const { scene, meshes, index, logged } = boxes(10);
  expect(index.batches.all.size).toBe(1);
  const casterBatches = index.casterBatches.all.size;
  logged(() => (meshes[0].material.roughness = 0.1));
  expect([index.batches.all.size, index.casterBatches.all.size]).toEqual([2, casterBatches]);
  logged(() => scene.remove(...meshes));
  expect([index.batches.all.size, index.casterBatches.all.size]).toEqual([0, 0]);
});

test('only edits that can change a shadow are logged', () => {
  const { meshes: [mesh], logged } = boxes(100);
  expect(logged(() => (mesh.material.color = [0, 1, 0]))).toBe(0);
  expect(logged(() => (mesh.position = [0, 0, 0]))).toBe(0);
  expect(logged(() => (mesh.position = [0, 1, 0]))).toBe(2);
  expect(logged(() => (mesh.castShadow = false))).toBe(1);
  expect(logged(() => (mesh.position = [0, 2, 0]))).toBe(0);
  expect(logged(() => (mesh.castShadow = true))).toBe(1);
  expect(logged(() => Object.assign(mesh.material, { alphaMode: 'blend', opacity: 0 }))).toBe(1);
});
