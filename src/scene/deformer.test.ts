import { expect, test } from 'vitest';
import { Geometry } from './geometry.js';
import { Mesh } from './mesh.js';

const red = { positions: [0, 0, 0], colors: [1, 0, 0, 1] };

test('colours morph, alpha included, stay within 0 and 1, and are uploaded again', () => {
  const mesh = new Mesh(new Geometry({ ...red, morphTargets: [{ colors: [-1, 1, 0, -0.5] }] }));
  for (const [weight, color] of [[0.5, [0.5, 0.5, 0, 0.75]], [3, [0, 1, 0, 0]], [0, red.colors]] as const) {
    mesh.morphWeights = [weight];
    const { packed, arrayVersions, version } = mesh.posed();
    expect([[...packed.colors!], arrayVersions.colors]).toEqual([color, version]);
  }
  expect([...mesh.geometry.packed.colors!]).toEqual(red.colors);
});

test('colours that no target changes are not copied', () => {
  const mesh = new Mesh(new Geometry({ ...red, morphTargets: [{ positions: [1, 0, 0] }] }), undefined, { morphWeights: [1] });
  expect(mesh.posed().packed.colors).toBe(mesh.geometry.packed.colors);
});
