import {
  boxGeometry, type Camera, Geometry, type GeometryData, Mesh, OrthographicCamera, PerspectiveCamera, SceneNode, sphereGeometry, Texture,
  UnlitMaterial, type UnlitMaterialOptions,
} from 'shadecast';
import { expect, it } from 'vitest';
import { pick, project } from '../index.js';

const SIZE = { width: 200, height: 100 };
const near = (values: readonly number[], digits = 5) => values.map((value) => expect.closeTo(value, digits));
const front = new OrthographicCamera({ position: [0, 0, 10], height: 10 });
const at = (root: SceneNode, x: number, y: number) => pick([100 + 10 * x, 50 - 10 * y], root, front, SIZE);

/** From -1 to 1, facing +Z. */
function sheet(data: Partial<GeometryData> = {}, material: UnlitMaterialOptions = {}) {
  const square = { positions: [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0], uvs: [0, 1, 1, 1, 1, 0, 0, 0], indices: [0, 1, 2, 0, 2, 3] };
  return new Mesh(new Geometry({ ...square, ...data }), new UnlitMaterial(material));
}

it.each([PerspectiveCamera, OrthographicCamera])('gives the point, normal and distance under %o, far from the origin', (Kind) => {
  const camera: Camera = new Kind({ position: [1e5 + 3, 2, 6] }).lookAt([1e5, 0, 0]);
  const box = new Mesh(boxGeometry(), undefined, { position: [1e5, 0, 0], scale: [2, 1, -4] });
  const point = [1e5 + 0.5, 0.25, 2];
  const { x, y, depth } = project(point, camera, SIZE);
  const distance = camera.type === 'perspective' ? Math.hypot(2.5, 1.75, 4) : depth;
  const hit = pick([x, y], box, camera, SIZE);
  expect(hit).toMatchObject({ mesh: box, point: near(point), normal: near([0, 0, 1]), distance: expect.closeTo(distance, 5) });
  expect([pick([1, 1], box, camera, SIZE), pick([-1, 50], box, camera, SIZE)]).toEqual([null, null]);
});

it('gives smooth normals through an uneven scale, and flat ones without any', () => {
  const egg = new Mesh(sphereGeometry(1), undefined, { scale: [3, 1, 1] });
  const { point: [x, y, z], normal } = at(egg, 2, 0.3)!;
  expect(normal).toEqual(near([x / 9, y, z].map((value) => value / Math.hypot(x / 9, y, z)), 2));
  expect(at(sheet(), 0.5, -0.5)).toMatchObject({ normal: near([0, 0, 1]), uv: near([0.75, 0.75]), triangle: 0 });
});

it('finds the nearest copy that is shown, wanted and between the planes', () => {
  const { geometry } = sheet();
  const copies = [0, 1, 2, 3, 9.95, 11].map((z) => new Mesh(geometry, undefined, { position: [0, 0, z] }));
  const group = new SceneNode().add(copies[3]);
  const root = new SceneNode().add(...copies.toSpliced(3, 1), group, sheet({ mode: 'lines' }));
  expect(at(root, 0, 0)!.mesh).toBe(copies[3]);
  group.visible = false;
  expect([at(root, 0, 0)!.distance, at(copies[3], 0, 0)]).toEqual([8, null]);
  copies[2].scale = [0, 0, 0];
  expect(pick([100, 50], root, front, SIZE, { filter: (mesh) => mesh !== copies[1] })!.mesh).toBe(copies[0]);
});

it('sees a back face only if it is drawn', () => {
  const mesh = Object.assign(sheet(), { rotation: [0, 1, 0, 0] });
  expect(at(mesh, 0, 0)).toBeNull();
  mesh.material.doubleSided = true;
  expect(at(mesh, 0, 0)!.normal).toEqual(near([0, 0, 1]));
});

it('passes through holes and what is clear', () => {
  const across = (mesh: Mesh) => [-0.6, 0.6].map((x) => !!at(mesh, x, 0));
  const colorMap = new Texture({ width: 2, height: 1, data: [0, 0, 0, 255, 0, 0, 0, 0] });
  const colors = [1, 0, 0, 1].flatMap((alpha) => [1, 1, 1, alpha]);
  expect(across(sheet({}, { colorMap }))).toEqual([true, true]);
  expect(across(sheet({}, { colorMap, alphaMode: 'mask' }))).toEqual([true, false]);
  expect(across(sheet({ colors }, { alphaMode: 'mask' }))).toEqual([true, false]);
  expect(across(sheet({ colors }, { alphaMode: 'mask', opacity: 0.5 }))).toEqual([false, false]);
  expect([0, 0.2].map((opacity) => !!at(sheet({}, { alphaMode: 'blend', opacity }), 0, 0))).toEqual([false, true]);
  colorMap.offset = [0.5, 0];
  expect(across(sheet({}, { colorMap, alphaMode: 'mask' }))).toEqual([false, true]);
});

it('follows edits, morphs and joints', () => {
  const positions = new Float32Array(sheet().geometry.data.positions);
  const joint = new SceneNode();
  const mesh = sheet({
    positions, normals: Array(4).fill([0, 0, 1]).flat(), morphTargets: [{ positions: Array(4).fill([0, 3, 0]).flat() }],
    joints: [0, 0, 0, 0], weights: [2, 2, 2, 2],
  });
  expect(at(mesh, 0, 0)!.distance).toBe(10);
  for (let i = 2; i < 12; i += 3) positions[i] = 1;
  mesh.geometry.set({ positions });
  expect(at(mesh, 0, 0)!.distance).toBe(9);
  mesh.morphWeights = [-1];
  expect([at(mesh, 0, 0), at(mesh, 0, -3)!.distance]).toEqual([null, 9]);
  mesh.skin = { joints: [joint], inverseBindMatrices: Array.from(joint.worldMatrix) };
  joint.position = [6, 0, 0];
  expect([at(mesh, 0, -3), at(mesh, 6, -3)!.distance]).toEqual([null, 9]);
  joint.scale = [-1, 1, 1];
  joint.rotation = [0, Math.sin(Math.PI / 8), 0, Math.cos(Math.PI / 8)];
  expect(at(mesh, 6 + Math.SQRT1_2, -3)!.normal).toEqual(near([Math.SQRT1_2, 0, Math.SQRT1_2]));
});

it('misses no edge of a large mesh in any order, before or after it has been sorted', () => {
  const side = 128;
  const cells = Array.from({ length: side * side }, (_, i) => i * 7919 % (side * side));
  const positions = cells.flatMap((cell) => [[0, 0], [1, 0], [1, 1], [0, 0], [1, 1], [0, 1]].flatMap(([dx, dy]) => {
    const [x, y] = [(cell % side + dx) / 16 - 4, (Math.floor(cell / side) + dy) / 16 - 4];
    return [x, y, x / 2 + y / 4];
  }));
  const mesh = new Mesh(new Geometry({ positions }));
  for (let x = -4; x <= 4; x += 0.5) for (const y of [0, -4, 1.03, 4]) expect(at(mesh, x, y)!.point).toEqual(near([x, y, x / 2 + y / 4]));
});

it('copes with no triangles, and refuses wrong arguments', () => {
  expect(at(new Mesh(new Geometry({ positions: [] })), 0, 0)).toBeNull();
  const calls = [() => at({} as never, 0, 0), () => at(sheet(), NaN, 0), () => pick([0, 0], sheet(), sheet() as never, SIZE)];
  for (const call of calls) expect(call).toThrow(expect.objectContaining({ code: 'INVALID_VALUE' }));
});
