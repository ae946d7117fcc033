import type { Camera, Color, Mesh, Scene, Vec3 } from 'shadecast';
import * as THREE from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { range, seeded } from '../kit/props.js';

const { Vector3 } = THREE;
const [COLUMNS, ROWS] = [512, 256];
const LIFT = 1e-4;

export type SkyLight = (direction: Vec3) => number;

export interface TracedPixel {
  pixel: number;
  /** What a white matt surface shows there with no shadows, and the share of its green that arrives. */
  open: number;
  share: number;
}

const directionAt = (u: number, v: number) => new Vector3().setFromSphericalCoords(1, v * Math.PI, u * 2 * Math.PI);

/** Draws directions in proportion to a sky's light. Evenly spread numbers give evenly spread directions. */
function sampler(sky: SkyLight) {
  const summed = (values: number[]) => values.reduce((sums, value) => (sums.push(sums.at(-1)! + value), sums), [0]);
  const rows = range(ROWS).map((y) => summed(range(COLUMNS).map((x) =>
    sky(directionAt((x + 0.5) / COLUMNS, (y + 0.5) / ROWS).toArray()) * Math.sin((y + 0.5) / ROWS * Math.PI))));
  const whole = summed(rows.map((row) => row.at(-1)!));
  const invert = (sums: number[], share: number) => {
    let [low, high] = [0, sums.length - 1];
    const wanted = share * sums[high];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      [low, high] = sums[middle] <= wanted ? [middle, high] : [low, middle];
    }
    return low + (wanted - sums[low]) / (sums[high] - sums[low]);
  };
  return {
    power: whole.at(-1)! * 2 * Math.PI ** 2 / COLUMNS / ROWS,
    draw(a: number, b: number) {
      const y = invert(whole, a);
      return directionAt(invert(rows[Math.floor(y)], b) / COLUMNS, y / ROWS);
    },
  };
}

/** All of a scene's triangles, relative to the camera, and for each vertex the colour of its glass if it is any. */
function gather(scene: Scene, eye: THREE.Vector3) {
  const [positions, normals, tints]: [number[], number[], (Color | null)[]] = [[], [], []];
  scene.traverse((node) => {
    if (!('geometry' in node)) return;
    const { geometry: { data }, material, worldMatrix } = node as Mesh;
    const matrix = new THREE.Matrix4().fromArray(worldMatrix);
    const normalMatrix = new THREE.Matrix3().getNormalMatrix(matrix);
    const indices = Array.from(data.indices!);
    for (const index of matrix.determinant() < 0 ? indices.reverse() : indices) {
      positions.push(...new Vector3().fromArray(data.positions, index * 3).applyMatrix4(matrix).sub(eye));
      normals.push(...new Vector3().fromArray(data.normals!, index * 3).applyNormalMatrix(normalMatrix));
      tints.push(material.type === 'pbr' && material.transmission ? material.color : null);
    }
  });
  const bvh = new MeshBVH(new THREE.BufferGeometry()
    .setAttribute('position', new THREE.Float32BufferAttribute(positions, 3))
    .setAttribute('normal', new THREE.Float32BufferAttribute(normals, 3)));
  return { bvh, tints };
}

/** Traces every `spacing`th pixel that shows an opaque surface's front, with `rays` rays over the whole sphere. */
export function traceSky(scene: Scene, camera: Camera, sky: SkyLight, [width, height]: number[], spacing: number, rays: number) {
  const placed = new THREE.Matrix4().fromArray(camera.worldMatrix);
  const { bvh, tints } = gather(scene, new Vector3().setFromMatrixPosition(placed));
  const { power, draw } = sampler(sky);
  const slope = Math.tan((camera as { fov: number }).fov * Math.PI / 360);
  const random = seeded(1);
  const passed = (ray: THREE.Ray) => {
    const first = bvh.raycastFirst(ray, THREE.DoubleSide);
    if (!first || !tints[first.face.a]) return +!first;
    // A closed body tints once, where the light enters it.
    return bvh.raycast(ray, THREE.DoubleSide).reduce((share, { face }) =>
      (!tints[face.a] ? 0 : face.normal.dot(ray.direction) > 0 ? share * tints[face.a]![1] : share), 1);
  };
  const traced: TracedPixel[] = [];
  for (let y = spacing >> 1; y < height; y += spacing) {
    for (let x = spacing >> 1; x < width; x += spacing) {
      const view = new Vector3((2 * x + 1 - width) / height * slope, (1 - (2 * y + 1) / height) * slope, -1).transformDirection(placed);
      const hit = bvh.raycastFirst(new THREE.Ray(new Vector3(), view), THREE.FrontSide);
      if (!hit || tints[hit.face.a]) continue;
      const normal = hit.normal.normalize().multiplyScalar(Math.sign(hit.normal.dot(hit.face.normal)));
      const ray = new THREE.Ray(hit.point.addScaledVector(hit.face.normal, LIFT * hit.distance));
      const shift = [random(), random()];
      let [open, arrived] = [0, 0];
      for (let i = 0; i < rays; i++) {
        ray.direction = draw((i + shift[0]) / rays, (i * 0.618034 + shift[1]) % 1);
        const facing = ray.direction.dot(normal);
        if (facing > 0) [open, arrived] = [open + facing, arrived + facing * passed(ray)];
      }
      if (open) traced.push({ pixel: y * width + x, open: open * power / rays / Math.PI, share: arrived / open });
    }
  }
  return traced;
}
