import fc from 'fast-check';
import { Geometry, Mesh, SceneNode } from 'shadecast';
import { expect, test } from 'vitest';
import { Planner } from '../../e2e/kit/planner.js';
import { camera, floor, light, range, sceneOf, turn } from '../../e2e/kit/props.js';
import { baked, figures, riggedBall, skeleton } from '../../e2e/kit/rigs.js';

const between = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((value) => value / 100);
const exactly = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const VERTICES = 9;
const points = exactly(between(-3, 3), 3 * VERTICES);
const placement = fc.record({
  position: exactly(between(-9, 9), 3),
  rotation: fc.tuple(between(-1, 1), between(0, 360)).map(([x, degrees]) => turn([x, 1, 0.5], degrees)),
  scale: exactly(fc.oneof(between(-2, 2), fc.constantFrom(0, 1)), 3),
});
const pulls = fc.constantFrom(1, 4, 5, 8, 12).chain((influences) => fc.record({
  joints: exactly(fc.oneof({ arbitrary: fc.nat(6), weight: 9 }, fc.constantFrom(-1, 300, 70_000)), influences * VERTICES),
  weights: exactly(fc.oneof(between(-0.3, 2), fc.constant(0)), influences * VERTICES),
}));
const posedMesh = fc.tuple(
  points, pulls, fc.array(points, { maxLength: 3 }), fc.array(between(-2, 2), { maxLength: 4 }), placement,
  fc.array(fc.tuple(placement, placement), { minLength: 1, maxLength: 8 }), fc.constantFrom(0, 1e5),
).map(([positions, pulls, targets, morphWeights, own, bones, far]) => {
  const joints = bones.map(([pose]) => new SceneNode(pose));
  const skin = { joints, inverseBindMatrices: bones.flatMap(([, bind]) => [...new SceneNode(bind).worldMatrix]) };
  const geometry = new Geometry({ positions, ...pulls, morphTargets: targets.map((offsets) => ({ positions: offsets })) });
  const mesh = new Mesh(geometry, undefined, { ...own, skin, morphWeights });
  new SceneNode({ position: [far, 0, 0] }).add(mesh, ...joints);
  return { mesh, origin: [far, 0, 0] };
});

test("the joints' box holds every posed vertex, and the exact bounds are those of glTF's formulae", () => {
  fc.assert(fc.property(posedMesh, ({ mesh, origin }) => {
    const [{ min, max }, exact, { box }] = [baked(mesh, origin).computeBounds(), mesh.computeBounds(), mesh.pose()];
    for (const axis of range(3)) {
      expect(Math.max(box[axis] - min[axis], max[axis] - box[axis + 3])).toBeLessThan(1e-4);
      expect(Math.abs(exact.min[axis] - min[axis]) + Math.abs(exact.max[axis] - max[axis])).toBeLessThan(1e-3);
    }
  }), { seed: 3, numRuns: 400 });
});

test("a walking figure's box is less than a third larger than the figure each way", () => {
  const [{ root, stride }] = figures(1);
  for (const phase of range(7)) {
    stride(phase);
    const [{ min, max }, { box }] = [root.computeBounds(), root.children[0].pose()];
    for (const axis of range(3)) expect((box[axis + 3] - box[axis]) / (max[axis] - min[axis])).toBeLessThan(4 / 3);
  }
});

test('the box follows a change of geometry, skin or weights', () => {
  const { root, skin } = skeleton();
  const mesh = new Mesh(riggedBall(4), undefined, { skin });
  const right = (edit) => (edit(), mesh.pose().box[3]);
  const first = right(() => {});
  expect(right(() => root.position = [10, 0, 0])).toBeCloseTo(first + 10);
  expect(right(() => mesh.skin = null)).toBeCloseTo(1);
  expect(right(() => mesh.morphWeights = [2])).toBeCloseTo(2);
  expect(right(() => mesh.geometry.set({ positions: mesh.geometry.data.positions.map((value) => 3 * value) }))).toBeCloseTo(4);
});

test('a crowd out of step takes one draw in each view, and lists each pose once', () => {
  const crowd = figures(100);
  const scene = sceneOf(floor(40), light('directional', [2, 5, 1]), light('spot', [0, 12, 3]), ...crowd.map(({ root }) => root));
  const planner = new Planner(scene, camera([0, 14, 22]));
  for (const frame of range(6)) {
    crowd.forEach(({ root, stride }, i) => {
      root.position = [i % 10 * 1.5 - 7, 0, Math.floor(i / 10) * 1.5 - 7];
      stride(i + frame / 9);
    });
    const { shadows, opaque, drawList } = planner.step().frame;
    const draws = ({ first, end }) => drawList.draws.items.slice(first, end).filter(({ batch }) => batch.geometry.data.joints);
    expect(draws(opaque).map(({ instanceCount }) => instanceCount)).toEqual([100]);
    expect(Math.max(...shadows.items.slice(0, shadows.length).map(({ casters }) => draws(casters).length))).toBe(1);
    expect(drawList.poses.slots).toBe(100 * 16);
  }
});

test('a figure that keeps moving is left out of the cascades that its shadow misses, and put back when the camera moves', () => {
  const [{ root, stride }] = figures(1);
  const [sun, eye] = [light('directional', [2, 5, 1]), camera([0, 2, 4], [0, 1, 0])];
  const posts = [-90, 90].map((z) => Object.assign(figures(1)[0].root, { position: [z, 0, z] }));
  const planner = new Planner(sceneOf(floor(200), root, ...posts, sun), eye);
  const cascadesWithIt = () => {
    const { shadows, drawList } = planner.step().frame;
    return shadows.items.slice(0, shadows.length).filter(({ casters: { first, end } }) =>
      drawList.draws.items.slice(first, end).some(({ batch }) => batch.geometry === root.children[0].geometry)).map(({ view }) =>
        view.index);
  };
  const walking = range(6).map((frame) => (stride(frame), cascadesWithIt()));
  expect(walking[1].length).toBeGreaterThan(1);
  expect(walking[5]).toEqual([0]);
  expect(cascadesWithIt()).toEqual([]);
  eye.position = [0, 2, 4.001];
  expect(cascadesWithIt()).toEqual(walking[1].slice(1));
});
