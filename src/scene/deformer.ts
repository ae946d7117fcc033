import { mat4 } from 'gl-matrix';
import { clamp, createMatrix, isMirrored } from '../maths/types.js';
import { Geometry, type PackedGeometry } from './geometry.js';
import type { SceneNode } from './node.js';
import type { Skin } from './skin.js';

/** What a pose is made from. */
interface Posable extends SceneNode {
  readonly geometry: Geometry;
  readonly skin: Skin | null;
  readonly morphWeights: readonly number[];
}

/** Each array, with its numbers for a vertex in the geometry and in a morph target. */
const DEFORMED = [['positions', 3, 3], ['normals', 3, 3], ['tangents', 4, 3], ['colors', 4, 4]] as const;
const meshFromWorld = createMatrix();
const meshFromBind = createMatrix();
const inverseBind = createMatrix();
const blended = new Float64Array(12);

function morph(out: PackedGeometry, base: PackedGeometry, weights: readonly number[]): void {
  for (let a = 0; a < DEFORMED.length; a++) {
    const name = DEFORMED[a][0];
    const size = DEFORMED[a][1];
    const offsetSize = DEFORMED[a][2];
    const values = out[name];
    if (!values || values === base[name]) continue;
    values.set(base[name]!);
    for (let t = 0; t < base.morphTargets.length; t++) {
      const offsets = base.morphTargets[t][name];
      const weight = weights[t];
      if (!offsets || !weight) continue;
      for (let from = 0, to = 0; from < offsets.length; from += offsetSize, to += size) {
        for (let i = 0; i < offsetSize; i++) values[to + i] += weight * offsets[from + i];
      }
    }
    if (name === 'colors') for (let i = 0; i < values.length; i++) values[i] = clamp(values[i], 0, 1);
  }
}

function applyBlended(values: Float32Array, at: number, translate: number): void {
  const x = values[at];
  const y = values[at + 1];
  const z = values[at + 2];
  for (let row = 0; row < 3; row++) {
    values[at + row] = blended[row] * x + blended[row + 3] * y + blended[row + 6] * z + blended[row + 9] * translate;
  }
}

/** Cofactors carry a normal through any scale, as in surface.vert.glsl. */
function applyCofactors(normals: Float32Array, at: number, sign: number): void {
  const x = normals[at] * sign;
  const y = normals[at + 1] * sign;
  const z = normals[at + 2] * sign;
  const m = blended;
  for (let row = 0; row < 3; row++) {
    const a = (row + 1) % 3;
    const b = (row + 2) % 3;
    normals[at + row] = x * (m[3 + a] * m[6 + b] - m[3 + b] * m[6 + a]) + y * (m[6 + a] * m[b] - m[6 + b] * m[a])
      + z * (m[a] * m[3 + b] - m[b] * m[3 + a]);
  }
}

/**
 * Morphs and skins one mesh on the CPU. A pose is drawn in up to 73 views, so deforming it once beats deforming it
 * in each view's vertex shader; it also gives exact bounds, and needs no shader variants.
 */
export class Deformer {
  /** Whether most of the joints mirror the mesh, within its own space. */
  mirrored = false;

  private result: Geometry | null = null;
  private source: Geometry | null = null;
  private sourceVersion = -1;
  private meshVersion = -1;
  private poseVersion = -1;
  private palette = new Float64Array(0);

  pose(mesh: Posable): Geometry {
    const { geometry } = mesh;
    const base = geometry.packed;
    const skin = base.joints && mesh.skin;
    if (!this.result || geometry !== this.source || geometry.version !== this.sourceVersion) {
      const { positions, normals, tangents } = base;
      const colors = base.morphTargets.some((target) => target.colors) ? base.colors?.slice() : base.colors;
      this.result = new Geometry({ ...base, positions: positions.slice(), normals: normals?.slice(), tangents: tangents?.slice(), colors });
      this.source = geometry;
      this.sourceVersion = geometry.version;
      this.meshVersion = -1;
    }
    let poseVersion = skin ? mesh.worldVersion : 0;
    for (let i = 0; skin && i < skin.joints.length; i++) poseVersion += skin.joints[i].worldVersion;
    const { result } = this;
    if (mesh.version === this.meshVersion && poseVersion === this.poseVersion) return result;
    this.meshVersion = mesh.version;
    this.poseVersion = poseVersion;
    morph(result.packed, base, mesh.morphWeights);
    if (skin) this.applySkin(result.packed, skin, mesh.world());
    else this.mirrored = false;
    result.changed();
    result.arrayVersions.positions = result.arrayVersions.normals = result.arrayVersions.tangents = result.version;
    if (result.packed.colors !== base.colors) result.arrayVersions.colors = result.version;
    return result;
  }

  /** Joints place the vertices in the world; the result is taken back to the mesh's space, where float32 holds it. */
  private applySkin(out: PackedGeometry, { joints, inverseBindMatrices }: Skin, worldFromMesh: Float64Array): void {
    if (this.palette.length !== joints.length * 12) this.palette = new Float64Array(joints.length * 12);
    const { palette } = this;
    if (!mat4.invert(meshFromWorld, worldFromMesh)) mat4.identity(meshFromWorld);
    let mirroring = 0;
    for (let j = 0; j < joints.length; j++) {
      for (let i = 0; i < 16; i++) inverseBind[i] = inverseBindMatrices[j * 16 + i];
      mat4.multiply(meshFromBind, mat4.multiply(meshFromBind, meshFromWorld, joints[j].world()), inverseBind);
      for (let i = 0; i < 12; i++) palette[j * 12 + i] = meshFromBind[i + Math.floor(i / 3)];
      mirroring += +isMirrored(meshFromBind);
    }
    this.mirrored = mirroring > joints.length / 2;
    const sign = this.mirrored ? -1 : 1;
    const indices = out.joints!;
    const weights = out.weights!;
    const vertexCount = out.positions.length / 3;
    const influences = indices.length / vertexCount;
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      let total = 0;
      for (let i = 0; i < 12; i++) blended[i] = 0;
      for (let k = vertex * influences; k < (vertex + 1) * influences; k++) {
        const at = (indices[k] >>> 0) * 12;
        const weight = weights[k];
        if (!(weight > 0) || at >= palette.length) continue;
        total += weight;
        for (let i = 0; i < 12; i++) blended[i] += weight * palette[at + i];
      }
      if (!total) continue;
      if (total !== 1) for (let i = 0; i < 12; i++) blended[i] /= total;
      applyBlended(out.positions, vertex * 3, 1);
      if (out.normals) applyCofactors(out.normals, vertex * 3, sign);
      if (!out.tangents) continue;
      applyBlended(out.tangents, vertex * 4, 0);
      out.tangents[vertex * 4 + 3] *= sign;
    }
  }
}
