import { boxGeometry, cylinderGeometry, Geometry, PbrMaterial, SceneNode, sphereGeometry, Texture, UnlitMaterial } from 'shadecast';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Planner } from '../../e2e/kit/planner.js';
import { box, camera, floor, image, light, matte, mesh, range, sceneOf, seeded, turn } from '../../e2e/kit/props.js';
import { cut, insideOut, sides } from '../../e2e/kit/shells.js';
import { Ray } from '../spatial/ray.js';
import { TriangleTree } from '../spatial/triangle-tree.js';

const AT = [0, 2, 0];
const at = (node, options) => Object.assign(node, { position: AT }, options);

function stage(type, ...nodes) {
  const lamp = light(type, AT, [0, 0, 0]);
  const planner = new Planner(sceneOf(floor(), box([1, 1, 1], [7, 0.5, 7]), lamp, ...nodes), camera([14, 9, 15]));
  const culprit = (frames = 1) => planner.step(frames).frame.shutIn.culpritOf(planner.stateOf(lamp))?.mesh ?? null;
  return { lamp, planner, culprit };
}

function skinned({ data }, bone) {
  const vertices = range(data.positions.length / 3);
  const skin = { joints: [bone], inverseBindMatrices: [...new SceneNode().worldMatrix] };
  return Object.assign(mesh(new Geometry({ ...data, joints: vertices.map(() => 0), weights: vertices.map(() => 1) })), { skin });
}

afterEach(() => vi.restoreAllMocks());

describe.each(['point', 'spot'])('a %s', (type) => {
  test('is reported, in the first frame, with the mesh that shuts it in', () => {
    const shells = {
      'crate': box([1, 1, 1], AT),
      'mirrored crate': at(box([1, 1, 1], AT), { scale: [-1, 1, 1] }),
      'tiny ball': mesh(sphereGeometry(0.03), AT),
      'two-sided shed': mesh(boxGeometry(5), AT, matte({ doubleSided: true })),
      'wall': box([10, 4, 0.2], AT),
      'cover with no bottom, on the floor': mesh(cut(boxGeometry(2, 3, 2), (_, y) => y > -1.4), [0, 1.5, 0]),
      'bulb called opaque': at(mesh(sphereGeometry(0.1), AT, new UnlitMaterial()), { shell: 'opaque' }),
    };
    for (const [name, shell] of Object.entries(shells)) expect.soft(stage(type, shell).culprit()?.serial, name).toBe(shell.serial);
    const boards = at(sides(1, matte(), 6, 0.02));
    expect(boards.children).toContain(stage(type, boards).culprit());
  });

  test('names the crate, and not what fills it', () => {
    const crate = box([1, 1, 1], AT);
    const goods = [box([0.9, 0.4, 0.9], [0, 1.78, 0]), box([0.3, 0.4, 0.9], [0.25, 2.2, 0])];
    expect(stage(type, ...goods, crate).culprit()?.serial).toBe(crate.serial);
  });

  test('is not reported if light gets out, or if it is in a room', () => {
    const holes = matte({ alphaMode: 'mask', colorMap: new Texture(image(2, (u) => [255, 255, 255, u < 0.5 ? 255 : 0])) });
    const open = {
      'bulb': mesh(sphereGeometry(0.1), AT, new UnlitMaterial()),
      'amber glass': mesh(sphereGeometry(0.1), AT, new PbrMaterial({ transmission: 1, color: [1, 0.6, 0.2] })),
      'half-clear box': mesh(boxGeometry(0.5), AT, matte({ alphaMode: 'blend', opacity: 0.8 })),
      'shade': mesh(cut(boxGeometry(0.5), (_, y) => y > -0.24), AT),
      'snoot': mesh(cut(cylinderGeometry(0.02, 0.6), (_, y) => y > -0.29), [0, 1.75, 0]),
      'shade over a table': new SceneNode().add(mesh(cut(boxGeometry(0.3), (_, y) => y > -0.14), AT), box([2, 0.05, 2], [0, 1.6, 0])),
      'thick shade over a table, in a room': new SceneNode().add(at(sides(0.3, matte(), 5, 0.01)), box([2, 0.05, 2], [0, 1.6, 0]),
        mesh(insideOut(boxGeometry(3.9)), AT)),
      'cut-out': mesh(boxGeometry(1), AT, holes),
      'crate called clear': at(box([1, 1, 1], AT), { shell: 'clear' }),
      'crate that casts nothing': at(box([1, 1, 1], AT), { castShadow: false }),
      'room': mesh(insideOut(boxGeometry(4)), AT),
      'room of walls': at(sides(3.5, matte(), 6, 0.1)),
    };
    for (const [name, shell] of Object.entries(open)) expect.soft(stage(type, shell).culprit()?.serial, name).toBe(undefined);
  });

  test('is not reported with its shadow off, its near plane beyond the mesh, or the camera in there with it', () => {
    const edits = [
      ({ lamp }) => lamp.castShadow = false, ({ lamp }) => lamp.visible = false, ({ lamp }) => lamp.shadow.near = 1,
      ({ planner }) => planner.camera.position = [0.2, 2.2, 0.2],
    ];
    for (const edit of edits) {
      const made = stage(type, box([1, 1, 1], AT));
      expect(made.culprit()).not.toBe(null);
      edit(made);
      expect.soft(made.culprit()?.serial, `${edit}`).toBe(undefined);
    }
  });

  test('is found in a hand as that is posed, and let go when it moves on', () => {
    const bone = new SceneNode({ position: [3, 1, 0] });
    const hand = skinned(sphereGeometry(0.1, 12), bone);
    const { culprit } = stage(type, bone, hand);
    expect(culprit()).toBe(null);
    bone.position = AT;
    expect(culprit()?.serial).toBe(hand.serial);
    bone.scale = [-1, 1, 1];
    expect(culprit(2)?.serial).toBe(hand.serial);
    bone.position = [0, 2.3, 0];
    expect(culprit()).toBe(null);
  });

  test('is not looked into again until something moves within its range', () => {
    const [crate, distant] = [box([1, 1, 1], AT), box([0.5, 0.5, 0.5], [6, 0.5, 6])];
    const { lamp, planner, culprit } = stage(type, crate, distant);
    lamp.range = 4;
    culprit(2);
    const rays = vi.spyOn(Ray.prototype, 'candidates');
    for (const i of range(10)) {
      planner.camera.position = [14, 9, 15 - i];
      distant.position = [6 - i / 10, 0.5, 6];
      lamp.intensity++;
      expect(culprit()?.serial).toBe(crate.serial);
    }
    expect(rays).not.toHaveBeenCalled();
    crate.rotation = turn([0, 1, 0], 10);
    expect(culprit()?.serial).toBe(crate.serial);
    expect(rays).toHaveBeenCalled();
    planner.scene.remove(crate);
    expect(culprit()).toBe(null);
  });
});

/** The most boxes and triangles that any frame touched, until the culprit was named or the frames ran out. */
function search(shell, frames, each = () => {}, ...others) {
  const { culprit } = stage('point', shell, ...others);
  let [work, most, found] = [0, 0, null];
  const { grow } = TriangleTree.prototype;
  const { test: meets } = Ray.prototype;
  vi.spyOn(TriangleTree.prototype, 'grow').mockImplementation(function (...args) {
    const done = grow.apply(this, args);
    work += done;
    return done;
  });
  vi.spyOn(Ray.prototype, 'test').mockImplementation(function (...args) {
    const [before, hit] = [this.work, meets.apply(this, args)];
    work += this.work - before;
    return hit;
  });
  for (let frame = 0; frame < frames && !found; frame++) {
    work = 0;
    each(frame);
    found = culprit();
    most = Math.max(most, work);
  }
  return { most, found };
}

test('a million triangles are searched a little in each frame, in any order', () => {
  const [side, random] = [708, seeded(1)];
  const positions = new Float32Array(3 * (side + 1) ** 2);
  const indices = new Uint32Array(6 * side ** 2);
  for (let row = 0, i = 0; row <= side; row++) {
    for (let column = 0; column <= side; column++, i++) {
      const [up, round] = [Math.PI * row / side, 2 * Math.PI * column / side];
      positions.set([Math.sin(up) * Math.sin(round), Math.cos(up), Math.sin(up) * Math.cos(round)], 3 * i);
      if (row < side && column < side) indices.set([i, i + side + 1, i + 1, i + 1, i + side + 1, i + side + 2], 6 * (row * side + column));
    }
  }
  const ball = mesh(new Geometry({ positions, indices }), AT);
  const ordered = search(ball, 1000);
  expect(ordered.found?.serial).toBe(ball.serial);
  expect(ordered.most).toBeLessThan(200_000);
  vi.restoreAllMocks();
  for (let i = 0; i < indices.length; i += 3) {
    const other = 3 * Math.floor(random(0, i / 3));
    for (let k = 0; k < 3; k++) [indices[i + k], indices[other + k]] = [indices[other + k], indices[i + k]];
  }
  expect(search(mesh(new Geometry({ positions, indices }), AT), 400).most).toBeLessThan(200_000);
}, 30_000);
