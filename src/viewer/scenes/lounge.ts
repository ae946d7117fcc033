// The studio's product: a velvet chair, a stool and a table, between them cloth, metal, lacquer and glass.
import { quat } from 'gl-matrix';
import { type Color, type Geometry, Mesh, PbrMaterial, SceneNode, sphereGeometry, torusGeometry, type Vec3 } from 'shadecast';
import { RADIANS, yaw } from './props.js';
import { cushion, turned } from './surfaces.js';

function part(geometry: Geometry, material: PbrMaterial, position: Vec3, [x, y, z]: Vec3 = [0, 0, 0]): Mesh {
  return new Mesh(geometry, material, { position, rotation: quat.fromEuler([0, 0, 0, 1], x, y, z) });
}

const around = (radius: number, y: number, degrees: number): Vec3 =>
  [radius * Math.sin(degrees * RADIANS), y, radius * Math.cos(degrees * RADIANS)];
const velvet = (color: Color, sheenColor: Color): PbrMaterial =>
  new PbrMaterial({ color, roughness: 0.9, specularIntensity: 0.2, sheenColor, sheenRoughness: 0.45 });

function createChair(brass: PbrMaterial): SceneNode {
  const teal = velvet([0.004, 0.085, 0.1], [0.1, 0.45, 0.48]);
  const leg = turned([[0, 0], [0.011, 0], [0.011, 0.01], [0.021, 0.26], [0.021, 0.27]]);
  const petals = [-4, -3, -2, -1, 0, 1, 2, 3, 4].map((i) => {
    const [height, turn] = [0.72 - 0.021 * i * i, 180 + 25 * i];
    const petal = part(cushion([0.2, height, 0.115], 0.5, 0.85, 0.16), teal, [0, height / 2, 0]);
    return new SceneNode({ position: around(0.325, 0.235, turn), rotation: quat.fromEuler([0, 0, 0, 1], 11, turn, 0) }).add(petal);
  });
  return new SceneNode({ name: 'chair' }).add(
    ...petals,
    part(cushion([0.72, 0.11, 0.74], 0.3, 0.9), teal, [0, 0.29, 0.015]),
    part(cushion([0.68, 0.15, 0.72], 0.5, 0.9), teal, [0, 0.405, 0.035]),
    part(cushion([0.7, 0.022, 0.72], 0.2, 0.9), brass, [0, 0.232, 0.01]),
    part(cushion([0.34, 0.13, 0.3], 1.1, 0.45), velvet([0.62, 0.52, 0.42], [0.5, 0.45, 0.4]), [0.02, 0.615, -0.17], [68, 8, 0]),
    ...[45, 135, 225, 315].map((turn) => part(leg, brass, around(0.33, 0, turn), [-11, turn, 0])),
  );
}

function createStool(brass: PbrMaterial): SceneNode {
  const ochre = velvet([0.5, 0.17, 0.02], [0.8, 0.42, 0.14]);
  return new SceneNode({ name: 'stool' }).add(
    part(turned([[0, 0], [0.2, 0], [0.2, 0.004], [0.2, 0.06], [0.2, 0.065]]), brass, [0, 0, 0]),
    part(turned([[0, 0.055], [0.2, 0.055], [0.24, 0.06], [0.245, 0.2], [0.24, 0.35], [0.17, 0.375], [0.03, 0.365], [0, 0.34]], 22), ochre,
      [0, 0, 0]),
    part(cushion([0.045, 0.02, 0.045], 1, 1), ochre, [0, 0.362, 0]),
  );
}

function createTable(brass: PbrMaterial): SceneNode {
  const lacquer = new PbrMaterial({ color: [0.42, 0.035, 0.02], roughness: 0.5, clearcoat: 1, clearcoatRoughness: 0.03 });
  const china = new PbrMaterial({ color: [0.85, 0.83, 0.78], roughness: 0.25, clearcoat: 1 });
  const chrome = new PbrMaterial({ color: [0.95, 0.95, 0.95], metallic: 1, roughness: 0.05 });
  const glass = new PbrMaterial({ color: [0.55, 0.85, 0.7], roughness: 0.03, transmission: 1, thickness: 0.08 });
  const foot = turned([[0, 0], [0.17, 0], [0.175, 0.012], [0.04, 0.03], [0.016, 0.12], [0.014, 0.38], [0.03, 0.47], [0.1, 0.5]]);
  const top = turned([[0, 0.495], [0.2, 0.495], [0.245, 0.51], [0.25, 0.53], [0.24, 0.525], [0.23, 0.52], [0, 0.52]]);
  const vase = turned([[0, 0], [0.04, 0], [0.045, 0.005], [0.09, 0.09], [0.06, 0.17], [0.016, 0.21], [0.016, 0.28], [0.026, 0.3],
    [0.01, 0.29]], 16);
  const flask = turned([[0, 0], [0.045, 0], [0.055, 0.01], [0.06, 0.09], [0.018, 0.12], [0.016, 0.16], [0.022, 0.17]]);
  return new SceneNode({ name: 'table' }).add(
    part(foot, lacquer, [0, 0, 0]), part(top, lacquer, [0, 0, 0]), part(torusGeometry(0.247, 0.005, 64), brass, [0, 0.526, 0]),
    part(vase, china, [-0.06, 0.52, -0.07]), part(flask, glass, [0.11, 0.52, 0.01]),
    part(sphereGeometry(0.045, 48), chrome, [-0.05, 0.565, 0.12]),
  );
}

export function createLounge(): SceneNode {
  const brass = new PbrMaterial({ color: [0.9, 0.66, 0.3], metallic: 1, roughness: 0.22 });
  return new SceneNode({ name: 'lounge' }).add(
    Object.assign(createChair(brass), { position: [0, 0, -0.1], rotation: yaw(-8) }),
    Object.assign(createStool(brass), { position: [-0.62, 0, 0.42] }),
    Object.assign(createTable(brass), { position: [0.76, 0, 0.02] }),
  );
}
