import { test } from '../support/test.js';

test('pick: a million triangles, and many meshes', async ({ lab }) => {
  console.table(await lab.evaluate(async () => {
    const { Geometry, Mesh, SceneNode } = shadecast;
    const { pick } = await load('controls');
    const random = kit.seeded(1);
    const camera = kit.camera([0, 1, 1]);
    const side = 708;
    const positions = new Float32Array(3 * (side + 1) ** 2).map((_, i) => {
      const [x, z] = [Math.floor(i / 3) % (side + 1) / side - 0.5, Math.floor(i / 3 / (side + 1)) / side - 0.5];
      return [2 * x, Math.sin(30 * x) * Math.cos(20 * z) / 20, 2 * z][i % 3];
    });
    const indicesOf = (cells: number[]) => Uint32Array.from(cells.flatMap((cell) =>
      [0, side + 1, 1, 1, side + 1, side + 2].map((step) => cell + Math.floor(cell / side) + step)));
    const cells = kit.range(side * side);
    const indices = indicesOf(cells);
    const shuffled = indicesOf(cells.map((cell) => [random(), cell]).sort((a, b) => a[0] - b[0]).map(([, cell]) => cell));
    const joints = [new SceneNode(), new SceneNode()];
    const four = (values: number[]) => new Float32Array(positions.length / 3 * 4).map((_, i) => values[i % 4]);
    const skinned = new Mesh(new Geometry({ positions, indices, joints: four([0, 1, 0, 1]), weights: four([0.4, 0.3, 0.2, 0.1]) }));
    skinned.skin = { joints, inverseBindMatrices: joints.flatMap((joint) => Array.from(joint.worldMatrix)) };
    const ball = shadecast.sphereGeometry(0.01);
    const cases = {
      'a million triangles': new Mesh(new Geometry({ positions, indices })),
      'the same, shuffled': new Mesh(new Geometry({ positions, indices: shuffled })),
      'the same, skinned and moving': skinned,
      '10,000 spheres': new SceneNode().add(...kit.range(1e4).map(() => kit.mesh(ball, [2 * random() - 1, 0, 2 * random() - 1]))),
    };
    return Object.fromEntries(Object.entries(cases).map(([name, root]) => {
      const times = kit.range(41).map(() => {
        joints[1].position = [0, random() / 10, 0];
        const start = performance.now();
        pick([0.2 + 0.6 * random(), 0.3 + 0.5 * random()], root, camera, { width: 1, height: 1 });
        return +(performance.now() - start).toFixed(1);
      });
      const later = times.slice(1).sort((a, b) => a - b);
      return [name, { 'first, ms': times[0], 'median later': later[20], 'slowest later': later[39] }];
    }));
  }));
});
