import { boxGeometry, cylinderGeometry, Geometry, Mesh, PbrMaterial, planeGeometry, SceneNode } from 'shadecast';
import { camera, light, range, sceneOf, turn } from '../kit/props.js';
import type { Workload } from './scenes.js';

/** A column 3 high that bends in the middle. */
function skinnedColumn() {
  const { positions, normals, indices } = cylinderGeometry(0.4, 3).data;
  const upper = range(positions.length / 3).map((i) => Number(positions[i * 3 + 1] > 0));
  const geometry = new Geometry({
    positions, normals, indices, joints: upper.flatMap((joint) => [joint, 0, 0, 0]), weights: upper.flatMap(() => [1, 0, 0, 0]),
  });
  const joints = [new SceneNode(), new SceneNode({ position: [0, 1.5, 0] })];
  const inverseBindMatrices = [1.5, 0].flatMap((y) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, y, 0, 1]);
  const mesh = new Mesh(geometry, new PbrMaterial({ color: [0.9, 0.2, 0.1] }), { skin: { joints, inverseBindMatrices } });
  return { root: new SceneNode({ position: [1, 0, 0] }).add(joints[0].add(joints[1]), mesh), waist: joints[1] };
}

/** Everything that the peers' adapters copy, for checking them. */
export function oneOfEach(): Workload {
  const { root, waist } = skinnedColumn();
  const lights = [light('directional', [3, 4, -2]), light('spot', [-4, 5, 2], [0, 0, 0], 35), light('point', [0, 4, -3])];
  lights.forEach((source, i) => source.color = [Number(i === 0), Number(i === 1), Number(i === 2)]);
  const [cube, grey] = [boxGeometry(), new PbrMaterial({ color: [0.7, 0.7, 0.7] })];
  const cubes = [1, -1].map((side) => new Mesh(cube, grey, { position: [-2, 0.8, side * 1.2], scale: [side, 1.5, 1] }));
  return {
    scene: sceneOf(new Mesh(planeGeometry(12), grey), root, ...cubes, ...lights),
    camera: camera([0, 5, 6], [0, 0.5, 0], { far: 50 }),
    moving: [waist, lights[2]],
    animate(frame) {
      waist.rotation = turn([0, 0, 1], -20 * frame);
      lights[2].position = [frame / 2, 4, -3];
    },
  };
}
