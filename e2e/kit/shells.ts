import { boxGeometry, Geometry, type Material, Mesh, planeGeometry, SceneNode, sphereGeometry, type Vec3 } from 'shadecast';
import { range, times, turn } from './props.js';

/** With its faces turned inwards. */
export function insideOut({ data }: Geometry) {
  return new Geometry({ ...data, normals: Array.from(data.normals!, (n) => -n), indices: Array.from(data.indices!).reverse() });
}

/** Only the triangles whose middles pass a test. */
export function cut({ data: { positions, normals, uvs, indices } }: Geometry, keep: (x: number, y: number, z: number) => boolean) {
  const triangles = range(indices!.length / 3).map((i) => range(3).map((corner) => indices![3 * i + corner]));
  const middle = (corners: number[]) => range(3).map((axis) => corners.reduce((sum, at) => sum + positions[3 * at + axis] / 3, 0));
  const kept = triangles.filter((corners) => keep(...middle(corners) as [number, number, number])).flat();
  const pick = (list: ArrayLike<number>, size: number) => kept.flatMap((at) => range(size).map((i) => list[at * size + i]));
  return new Geometry({ positions: pick(positions, 3), normals: pick(normals!, 3), uvs: pick(uvs!, 2), indices: range(kept.length) });
}

/** Copies of a shape in one geometry. */
export function merged({ data: { positions, normals, indices } }: Geometry, places: Vec3[]) {
  return new Geometry({
    positions: places.flatMap((place) => Array.from(positions, (value, i) => value + place[i % 3])),
    normals: places.flatMap(() => Array.from(normals!)),
    indices: places.flatMap((_, copy) => Array.from(indices!, (index) => index + copy * positions.length / 3)),
  });
}

export const halfSphere = (radius: number) => cut(sphereGeometry(radius, 16), (_, y) => y > 0);

/** The sides of a cube as separate meshes that face inwards: the four walls, the top, then the bottom. With `thickness`, boards. */
export function sides(size: number, material: Material, count = 6, thickness = 0) {
  const geometry = thickness ? boxGeometry(size + thickness, thickness, size + thickness) : planeGeometry(size);
  const poses: [Vec3, Vec3, number][] = [
    [[1, 0, 0], [0, 0, 1], 90], [[-1, 0, 0], [0, 0, 1], -90], [[0, 0, 1], [1, 0, 0], -90], [[0, 0, -1], [1, 0, 0], 90],
    [[0, 1, 0], [1, 0, 0], 180], [[0, -1, 0], [1, 0, 0], 0],
  ];
  return new SceneNode().add(...poses.slice(0, count).map(([way, axis, degrees]) =>
    new Mesh(geometry, material, { position: times(way, size / 2), rotation: turn(axis, degrees) })));
}
