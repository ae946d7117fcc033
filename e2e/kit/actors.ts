import { Geometry, type Mesh, SceneNode } from 'shadecast';

/** Gives a mesh its own geometry, hung on one joint, which is its first child. */
export function skinned(mesh: Mesh) {
  const { positions, normals, uvs, indices } = mesh.geometry.data;
  const perVertex = (value: number) => Array.from({ length: positions.length / 3 }, () => [value, 0, 0, 0]).flat();
  const joint = new SceneNode();
  mesh.geometry = new Geometry({ positions, normals, uvs, indices, joints: perVertex(0), weights: perVertex(1) });
  mesh.skin = { joints: [joint], inverseBindMatrices: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1] };
  return mesh.add(joint);
}
