import { ShadecastError } from '../errors.js';
import type { Geometry } from '../scene/geometry.js';
import { eachInfluence, MORPHED, rigOf } from '../scene/rig.js';
import { POSE_LAYOUT, type PoseList } from '../spatial/pose-list.js';
import type { Device } from './device.js';
import { UNIT } from './state.js';

const { RIG_WIDTH, POSE_SLOTS } = POSE_LAYOUT;
const RIG_ARRAYS = ['joints', 'weights', 'morphTargets'] as const;

/** First each vertex's joints, as a 16-bit number above a 16-bit weight; then each morph target's offsets. Twin: pose.glsl. */
function packRig(geometry: Geometry, words: Uint32Array): Uint32Array {
  const { positions, morphTargets } = geometry.packed;
  const { jointTexels, morphTexels } = rigOf(geometry);
  const vertices = positions.length / 3;
  const floats = new Float32Array(words.buffer);
  for (let vertex = 0; jointTexels && vertex < vertices; vertex++) {
    let [at, most] = [vertex * jointTexels * 4, 0];
    eachInfluence(geometry, vertex, (_, weight) => (most = Math.max(most, weight)));
    eachInfluence(geometry, vertex, (joint, weight) => (words[at++] = joint * 0x10000 + Math.ceil((weight / most) * 0xffff)));
  }
  morphTargets.forEach((target, t) => MORPHED.forEach((name, a) => {
    const size = name === 'colors' ? 4 : 3;
    const first = vertices * (jointTexels + t * morphTexels) + a;
    target[name]?.forEach((offset, i) => (floats[(first + ((i / size) | 0) * morphTexels) * 4 + (i % size)] = offset));
  }));
  return words;
}

/** What vertex shaders skin and morph with: each geometry's joints and morph targets, and the frame's poses. */
export class RigStore {
  private readonly rigs = new Map<Geometry, { texture: WebGLTexture; version: number }>();
  private poses: WebGLTexture | null = null;
  private poseFloats: Float32Array | null = null;

  constructor(private readonly device: Device) {}

  upload(geometry: Geometry): void {
    const { device } = this;
    const { gl } = device;
    const held = this.rigs.get(geometry);
    let version = 0;
    for (let i = 0; i < RIG_ARRAYS.length; i++) version = Math.max(version, geometry.arrayVersions[RIG_ARRAYS[i]] ?? 0);
    if (held?.version === version) return;
    device.free(held?.texture);
    const { jointTexels, morphTexels, offsetBoxes } = rigOf(geometry);
    const vertices = geometry.packed.positions.length / 3;
    const perVertex = jointTexels + morphTexels * offsetBoxes.length;
    const texels = vertices * perVertex;
    const most = RIG_WIDTH * device.capabilities.maxTextureSize;
    if (texels > most) {
      throw new ShadecastError('INVALID_GEOMETRY', `A mesh of ${vertices} vertices with ${offsetBoxes.length} morph targets is too large `
        + `to pose: this GPU takes ${Math.floor(most / perVertex)} such vertices. Split it, or give it fewer targets.`);
    }
    const [width, height] = [Math.min(texels, RIG_WIDTH) || 1, Math.ceil(texels / RIG_WIDTH) || 1];
    this.rigs.set(geometry, { texture: this.create(gl.RGBA32UI, width, height), version });
    const words = packRig(geometry, new Uint32Array(width * height * 4));
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, height, gl.RGBA_INTEGER, gl.UNSIGNED_INT, words);
  }

  uploadPoses({ floats, rows }: PoseList): void {
    const { gl, state } = this.device;
    const { maxTextureSize } = this.device.capabilities;
    if (!rows) return;
    if (rows > maxTextureSize) {
      throw new ShadecastError('INVALID_GEOMETRY', `This GPU poses ${maxTextureSize * POSE_SLOTS} joints and morph targets in a frame. `
        + 'Draw fewer posed meshes.');
    }
    if (floats !== this.poseFloats) {
      this.device.free(this.poses);
      this.poses = this.create(gl.RGBA32F, POSE_SLOTS * 3, Math.min(floats.length / (POSE_SLOTS * 12), maxTextureSize));
      this.poseFloats = floats;
    }
    state.editTexture(UNIT.POSES, gl.TEXTURE_2D, this.poses!);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, POSE_SLOTS * 3, rows, gl.RGBA, gl.FLOAT, floats, 0);
  }

  bind(geometry: Geometry): void {
    this.device.state.bindTexture(UNIT.RIG, this.device.gl.TEXTURE_2D, this.rigs.get(geometry)!.texture);
  }

  keepOnly(used: ReadonlySet<Geometry>): void {
    for (const [geometry, { texture }] of this.rigs) if (!used.has(geometry) && this.rigs.delete(geometry)) this.device.free(texture);
    if (this.rigs.size) return;
    this.device.free(this.poses);
    this.poses = this.poseFloats = null;
  }

  private create(format: number, width: number, height: number): WebGLTexture {
    return this.device.createTexture({ purpose: 'geometry', format, width, height });
  }
}
