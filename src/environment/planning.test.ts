import fc from 'fast-check';
import { vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { evenSky, glass, paint, underEvenSky, yard } from '../../e2e/environment/skies.page.js';
import { Planner } from '../../e2e/kit/planner.js';
import { box, camera, floor, mesh, range } from '../../e2e/kit/props.js';
import type { Vec3 } from '../maths/types.js';
import { sphereGeometry } from '../scene/shapes.js';
import { DIRECTION_FLOATS, Directions, REFINEMENTS } from './directions.js';
import { daylightEnvironment, studioEnvironment } from './index.js';
import { SkyPlan } from './maps-plan.js';
import { BLOCK_FLOATS, HEADER_FLOATS, SKY_LAYOUT } from './views.js';

const { picture } = evenSky();
const between = (min: number, max: number) => fc.integer({ min: min * 100, max: max * 100 }).map((value) => value / 100);
const point = (reach: number) => fc.tuple(between(-reach, reach), between(0, 20), between(-reach, reach));

/** Plans the sky's maps along with each frame. */
function skyPlanner(scene, eye) {
  const [planner, plan] = [new Planner(scene, eye), new SkyPlan()];
  return (resting = false) => {
    const { frame } = planner.step();
    plan.aim(frame, picture, 0, resting);
    plan.renew(frame, true);
    return plan;
  };
}

/** The light that a set of directions brings to a surface, in units of the picture's mean. */
function irradiance(set: Float32Array, normal: Vec3) {
  let sum = 0;
  for (let at = 0; at < set.length; at += DIRECTION_FLOATS) sum += set[at + 4] * Math.max(vec3.dot(set.subarray(at), normal), 0);
  return sum / Math.PI;
}

test.each([1, 0.25, 0.05])('directions stand for all of the light, and together the refinements do so more closely (%s below)', (below) => {
  // Its mean is 1, and a matt surface sees two thirds of its slope.
  const directions = new Directions(paint(([x]) => [1 + x, 1 + x, 1 + x]).picture, 64, below);
  const refinements = range(REFINEMENTS).map((pass) => directions.refinement(pass));
  const normals = range(300).map((i) => vec3.normalize([], [Math.cos(i * 2.4), 0.1 + i / 100, Math.sin(i * 2.4)]) as unknown as Vec3);
  const worst = (sets: Float32Array[]) => Math.max(...normals.map((normal) =>
    Math.abs(sets.reduce((sum, set) => sum + irradiance(set, normal), 0) - 1 - (2 / 3) * normal[0])));
  expect(worst([directions.live])).toBeLessThan(0.06);
  expect(worst(refinements)).toBeLessThan(worst([directions.live]) / 4);
});

test('only a small, strong source is taken for a sun, and it points where it was painted', () => {
  const sun = vec3.normalize([], [-0.3, 0.6, 0.7]);
  expect(vec3.angle(daylightEnvironment({ sun }).picture.sun!.toward, sun)).toBeLessThan(0.004);
  expect([studioEnvironment(), daylightEnvironment({ cloud: 1 }), evenSky()].map((sky) => sky.picture.sun)).toEqual([null, null, null]);
});

test('a black panorama gives finite directions', () => {
  expect(new Directions(paint(() => [0, 0, 0]).picture, 16, 1).live.every(Number.isFinite)).toBe(true);
});

test('levels nest, the first holds every mesh, and each fits in its tile from every direction', () => {
  fc.assert(fc.property(fc.array(point(300), { minLength: 1, maxLength: 4 }), point(400), (places, from) => {
    const scene = underEvenSky(floor(1000), ...places.map((place) => box([1, 2, 3], place)));
    const plan = skyPlanner(scene, camera(from, [0.005, 0, 0]))();
    const [root] = plan.levels;
    const holds = (inner: ArrayLike<number>) =>
      range(3).every((i) => inner[i] >= root.box[i] - 1e-9 && inner[i + 3] <= root.box[i + 3] + 1e-9);
    for (const [x, y, z] of places) expect(holds([x - 0.5, y - 1, z - 1.5, x + 0.5, y + 1, z + 1.5])).toBe(true);
    const block = new Float32Array(BLOCK_FLOATS);
    plan.writeViews(block, plan.directions.live, 78);
    plan.levels.slice(0, plan.levelCount).forEach((level, i) => {
      expect(holds(level.box)).toBe(true);
      const corners = range(8).map((corner) => range(3).map((axis) => level.box[axis + 3 * ((corner >> axis) & 1)] - root.cube[axis]));
      const reaches = range(64).flatMap((view) => {
        const row = block.subarray(HEADER_FLOATS + view * SKY_LAYOUT.SKY_VIEW * 4);
        return corners.flatMap((corner) =>
          [0, 1].map((a) => Math.abs(vec3.dot(corner, row.subarray(8 + 4 * a)) * row[16 + 4 * i + a] + row[18 + 4 * i + a])));
      });
      expect(Math.max(...reaches)).toBeLessThan(1 - 2 / 78);
    });
  }), { seed: 1, numRuns: 40 });
});

test('a mesh that moves far from the camera leaves the finer levels alone, and the still meshes are kept', () => {
  const { scene, eye } = yard(150);
  const far = box([1, 1, 1], [120, 0.5, -120]);
  const step = skyPlanner(scene.add(far), eye);
  const drawn = () => step().jobs.map(({ draws, drawsTwin }) => (drawsTwin ? 'all and twin' : draws));
  expect([drawn(), drawn()]).toEqual([[true, true, true], [false, false, false]]);
  far.position = [121, 0.5, -120];
  expect(drawn()).toEqual(['all and twin', false, false]);
  far.position = [122, 0.5, -120];
  expect(drawn()).toEqual([true, false, false]);
});

test('the tints of much glass are kept while another mesh moves, and drawn again when the glass changes', () => {
  const { scene, eye, crate } = yard();
  const bowl = mesh(sphereGeometry(1, 128), [0, 1, 3], glass([1, 0, 0]) as never);
  const step = skyPlanner(scene.add(bowl), eye);
  const tintsAfter = (change: () => unknown) => (change(), step().jobs[0].tints);
  const nudge = () => (crate.position = [crate.position[0] + 0.01, 0.6, 0.6]);
  const changes = [() => 0, nudge, nudge, () => (bowl.material.color = [0, 1, 0]), nudge, () => (bowl.visible = false)];
  expect(changes.map(tintsAfter)).toEqual(['last', 'before-movers', 'no', 'last', 'last', 'no']);
});

test('only meshes that keep moving cost directions, and not once the view has been settled', () => {
  const heavy = mesh(sphereGeometry(1, 320), [0, 1, 0]);
  const step = skyPlanner(underEvenSky(floor(), heavy), camera([0, 3, 6]));
  const counts = range(5).map((i) => ((heavy.position = [i / 100, 1, 0]), step().directions.count));
  expect(counts).toEqual([64, 64, 64, 32, 32]);
  expect(step().describeShortfall()).toMatch(/32 directions.*keep moving/);
  expect([step(true).directions.count, step().directions.count, step().describeShortfall()]).toEqual([64, 64, '']);
});
