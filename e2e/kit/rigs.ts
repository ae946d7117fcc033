import { mat3, mat4, vec3 } from 'gl-matrix';
import { Geometry, type GeometryData, type Material, Mesh, SceneNode, sphereGeometry } from 'shadecast';
import { matte, range, turn } from './props.js';

/** A ball with colours, tangents and two morph targets, whose vertices each hang from `influences` of twelve joints. */
export function riggedBall(influences: number, edit = (joint: number, weight: number, _vertex: number, _slot: number) => [joint, weight]) {
  const { data } = sphereGeometry(1, 16);
  const points = range(data.positions.length / 3).map((i) => range(3).map((axis) => data.positions[3 * i + axis]));
  const pulls = points.flatMap(([x, y, z], vertex) => range(influences).map((slot) => (influences === 1
    ? edit(y > 0 ? 0 : 1, 1, vertex, slot) : edit(slot, 1.1 + Math.sin(2 * x + slot) * Math.cos(2 * y + z - 2 * slot), vertex, slot))));
  const each = (make: (x: number, y: number, z: number) => number[]) => points.flatMap(([x, y, z]) => make(x, y, z));
  return new Geometry({
    ...data,
    tangents: each((x, _, z) => [z, 0, 1e-3 - x, 1]),
    colors: each((x, y) => [0.6 + 0.4 * x, 0.6 + 0.4 * y, 0.8, 1]),
    ...influences && { joints: pulls.map(([joint]) => joint), weights: pulls.map(([, weight]) => weight) },
    morphTargets: [
      { positions: each((x, y) => [0.5 * y * y, 0.3 * x, 0]), normals: each((x, y) => [0.4 * y, -0.3 * x, 0]) },
      { positions: each((x) => [0, 0, 0.4 * x]), tangents: each((_, y) => [0, 0.9, y]), colors: each((x) => [0.8, -0.7, x, 0]) },
    ],
  });
}

/** Twelve joints, each in a pose of its own, under one node. */
export function skeleton() {
  const joints = range(12).map((i) =>
    new SceneNode({ position: [Math.sin(i) / 2, i / 20, Math.cos(3 * i) / 2], rotation: turn([1, i, 2], 15 + 5 * i),
      scale: [1, 1 - i / 30, 1] }));
  const inverseBindMatrices = joints.flatMap((_, i) => [...mat4.fromTranslation(mat4.create(), [i / 40, 0, 0])]);
  return { root: new SceneNode().add(...joints), skin: { joints, inverseBindMatrices } };
}

/** A plain mesh in the shape that glTF's formulae give a posed one. Its vertices are relative to `origin`. */
export function baked(mesh: Mesh, origin = [0, 0, 0]) {
  const { joints, weights, morphTargets, indices, uvs, ...arrays } = mesh.geometry.data;
  const count = arrays.positions.length / 3;
  const influences = (joints?.length ?? 0) / count;
  const out = { positions: [], normals: [], tangents: [], colors: [] } as Record<'positions' | 'normals' | 'tangents' | 'colors', number[]>;
  let mirrored = false;
  for (const vertex of range(count)) {
    const morphed = (name: keyof typeof out, size: number, moved = 3) => range(size).map((i) => (arrays[name]?.[size * vertex + i] ?? 0)
      + morphTargets!.reduce((sum, target, t) =>
        sum + (i < moved ? (mesh.morphWeights[t] ?? 0) * (target[name]?.[moved * vertex + i] ?? 0) : 0), 0));
    const pulls = range(influences).map((slot) => [joints![vertex * influences + slot], weights![vertex * influences + slot]])
      .filter(([joint, weight]) => weight > 0 && mesh.skin?.joints[joint]);
    const total = pulls.reduce((sum, [, weight]) => sum + weight, 0);
    const matrix = pulls.reduce((sum, [joint, weight]) => {
      const bind = range(16).map((i) => mesh.skin!.inverseBindMatrices[16 * joint + i]);
      return mat4.multiplyScalarAndAdd(sum, sum, mat4.multiply([], Array.from(mesh.skin!.joints[joint].worldMatrix), bind), weight / total);
    }, (total ? Array(16).fill(0) : Array.from(mesh.worldMatrix)) as mat4);
    const [turning, tangent] = [mat3.fromMat4([], matrix), morphed('tangents', 4)];
    mirrored = mat3.determinant(turning) < 0;
    out.positions.push(...vec3.subtract([], vec3.transformMat4([], morphed('positions', 3), matrix), origin));
    out.normals.push(...vec3.normalize([], vec3.transformMat3([], morphed('normals', 3), mat3.normalFromMat4([], matrix) ?? turning)));
    out.tangents.push(...vec3.normalize([], vec3.transformMat3([], tangent, turning)), mirrored ? -tangent[3] : tangent[3]);
    out.colors.push(...morphed('colors', 4, 4).map((value) => Math.min(Math.max(value, 0), 1)));
  }
  const data: GeometryData = { ...out, uvs, indices: indices && mirrored ? Array.from(indices).reverse() : indices };
  return new Mesh(new Geometry(data), mesh.material, { position: origin });
}

/** Each bone's parent, where it starts, and how long and thick it is. A limb hangs down, and the trunk and head stand up. */
const BONES: [parent: number, x: number, y: number, length: number, radius: number][] = [
  [-1, 0, 0.95, 0.25, 0.15], [0, 0, 1.2, 0.28, 0.17], [1, 0, 1.5, 0.26, 0.1],
  ...[-1, 1].flatMap((side, i): [number, number, number, number, number][] => [
    [0, 0.1 * side, 0.95, -0.45, 0.08], [3 + 6 * i, 0.1 * side, 0.5, -0.42, 0.06], [4 + 6 * i, 0.1 * side, 0.08, -0.08, 0.07],
    [1, 0.23 * side, 1.45, -0.3, 0.05], [6 + 6 * i, 0.23 * side, 1.15, -0.27, 0.04], [7 + 6 * i, 0.23 * side, 0.88, -0.1, 0.04],
  ]),
];

/** A person of 15 joints and 3,360 triangles. Copies share the geometry; `stride` poses one at a phase of its walk, in radians. */
export function figures(count: number, material: Material = matte()) {
  const data = { positions: [], normals: [], indices: [], joints: [], weights: [] } as Record<string, number[]>;
  const { positions, normals, indices } = sphereGeometry(1, 16).data;
  BONES.forEach(([parent, x, y, length, radius], bone) => {
    data.indices.push(...Array.from(indices!, (index) => index + data.positions.length / 3));
    for (let at = 0; at < positions.length; at += 3) {
      const [half, own] = [Math.abs(length) * 0.62, Math.min(1, 1.1 + 0.6 * positions[at + 1] * Math.sign(length))];
      data.positions.push(x + radius * positions[at], y + length / 2 + half * positions[at + 1], radius * positions[at + 2]);
      data.normals.push(...vec3.normalize([], [normals![at] / radius, normals![at + 1] / half, normals![at + 2] / radius]));
      data.joints.push(bone, Math.max(parent, 0), 0, 0);
      data.weights.push(own, 1 - own, 0, 0);
    }
  });
  const geometry = new Geometry(data as unknown as GeometryData);
  const inverseBindMatrices = BONES.flatMap(([, x, y]) => [...mat4.fromTranslation(mat4.create(), [-x, -y, 0])]);
  return range(count).map(() => {
    const joints = BONES.map(([parent, x, y]) =>
      new SceneNode({ position: [x - (BONES[parent]?.[1] ?? 0), y - (BONES[parent]?.[2] ?? 0), 0] }));
    const root = new SceneNode().add(new Mesh(geometry, material, { skin: { joints, inverseBindMatrices } }));
    joints.forEach((joint, i) => (joints[BONES[i][0]] ?? root).add(joint));
    const stride = (phase: number) => joints.forEach((joint, i) => {
      const swing = Math.sin(phase + (i >= 9 ? Math.PI : 0));
      const degrees =
        i < 3 ? 2 * Math.sin(2 * phase) : [28 * swing, 20 + 20 * swing, 8 * swing, -24 * swing, -15 - 10 * swing, 5 * swing][(i - 3) % 6];
      joint.rotation = turn([1, 0, 0], degrees);
    });
    return { root, joints, stride };
  });
}
