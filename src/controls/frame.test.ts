import fc from 'fast-check';
import { boxGeometry, Mesh, OrthographicCamera, PerspectiveCamera, SceneNode } from 'shadecast';
import { expect, it } from 'vitest';
import { frame, project } from './index.js';

const between = (min: number, max: number) => fc.integer({ min: min * 100, max: max * 100 }).map((value) => value / 100);
const triple = (min: number, max: number) => fc.tuple(between(min, max), between(min, max), between(min, max));

it('shows all of a box of any size, from where the camera looks, and a tight fit touches the margin', () => {
  const kinds = fc.constantFrom(PerspectiveCamera, OrthographicCamera);
  const inputs = [kinds, triple(0.1, 5), triple(-1, 1), between(-4, 5), between(0.2, 5), fc.boolean()] as const;
  fc.assert(fc.property(...inputs, (Kind, sides, turn, power, aspect, tight) => {
    const box = new Mesh(boxGeometry(...sides), undefined, { position: [100, -3, 7], scale: Array(3).fill(10 ** power) });
    const camera = new Kind({ rotation: [...turn, 0.3] });
    const canvas = { width: aspect, height: 1 };
    const back = Array.from(camera.worldMatrix).slice(8, 11);
    frame(box, camera, canvas, { tight });
    const { min, max } = box.computeBounds()!;
    const seen = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => project([0, 1, 2].map((axis) => (i >> axis & 1 ? max : min)[axis]), camera, canvas));
    const reach = Math.max(...seen.flatMap(({ x, y }) => [Math.abs(2 * x / aspect - 1), Math.abs(2 * y - 1)]));
    expect(seen.every(({ inView }) => inView)).toBe(true);
    expect(reach).toBeLessThan(1 / 1.1 + 1e-6);
    if (tight) expect(reach).toBeCloseTo(1 / 1.1, 4);
    expect(Array.from(camera.worldMatrix).slice(8, 11)).toEqual(back.map((value) => expect.closeTo(value, 6)));
  }), { seed: 2, numRuns: 300 });
});

it('leaves the camera alone if there is nothing to see, and copes with a point and a canvas of no size', () => {
  const camera = new PerspectiveCamera({ position: [1, 2, 3] });
  expect([frame(new SceneNode(), camera, { width: 1, height: 1 }), camera.position]).toEqual([null, [1, 2, 3]]);
  expect(frame({ min: [5, 5, 5], max: [5, 5, 5] }, camera, { width: 0, height: 0 }))
    .toEqual({ target: [5, 5, 5], distance: expect.closeTo(2.56) });
  expect(() => frame({} as never, camera, { width: 1, height: 1 })).toThrow(expect.objectContaining({ code: 'INVALID_VALUE' }));
});

it('projects to pixels from the top left, and knows what is behind', () => {
  const [camera, canvas] = [new PerspectiveCamera({ fov: 90, scale: [3, 3, 3] }), { width: 400, height: 200 }];
  expect(project([5, 5, -10], camera, canvas)).toEqual({ x: expect.closeTo(250), y: expect.closeTo(50), depth: 10, inView: true });
  for (const point of [[0, 0, 1], [0, 0, 0], [21, 0, -10], [0, 0, -2000]]) expect(project(point, camera, canvas).inView).toBe(false);
});
