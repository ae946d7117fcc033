import type { Device } from '../gpu/device.js';
import { NEAR } from '../maths/frustum.js';
import type { Frame } from '../passes/frame.js';
import { GROUND } from '../spatial/box-tree.js';
import type { Level } from './levels.js';
import { BLOCK_FLOATS, HEADER_FLOATS, SKY_LAYOUT } from './views.js';

const purpose = 'targets';

/** One set of directions on the GPU: their views, and a layer of depth maps for each level. */
export class SkyMaps {
  readonly block = new Float32Array(BLOCK_FLOATS);
  /** How many directions the block holds, and whether they have changed since it was uploaded. */
  count = 0;
  viewsChanged = false;
  /** Texels along a tile. */
  size = 0;
  layers: WebGLFramebuffer[] = [];
  texture: WebGLTexture | null = null;
  /** In a scene with glass: what the glass in front of each texel's depth lets through, and in alpha the depth of the first. */
  tints: WebGLTexture | null = null;
  tintLayers: WebGLFramebuffer[] = [];

  private buffer: WebGLBuffer | null = null;
  /** For each level, a copy that holds its still casters alone. */
  private readonly twins: ([WebGLFramebuffer, WebGLRenderbuffer] | undefined)[] = [];

  constructor(private readonly device: Device) {}

  /** Returns whether what it held is gone. */
  ensure(size: number, levels: number, tinted: boolean): boolean {
    if (size === this.size && levels === this.layers.length && tinted === !!this.tints) return false;
    const { device } = this;
    const { gl } = device;
    const [target, width] = [gl.TEXTURE_2D_ARRAY, size * SKY_LAYOUT.SKY_TILES];
    this.free();
    this.size = size;
    this.texture = device.createTexture({ purpose, format: gl.DEPTH_COMPONENT16, width, height: width, target, layers: levels });
    for (let level = 0; level < levels; level++) this.layers.push(device.createFramebuffer(purpose, null, this.texture, target, 0, level));
    if (tinted) this.tints = device.createTexture({ purpose, format: gl.RGBA8, width, height: width, target, layers: levels });
    for (let level = 0; tinted && level < levels; level++) {
      this.tintLayers.push(device.createFramebuffer(purpose, this.tints, null, target, 0, level));
      gl.framebufferTextureLayer(gl.DRAW_FRAMEBUFFER, gl.DEPTH_ATTACHMENT, this.texture, 0, level);
    }
    this.buffer = device.create('Buffer', purpose);
    gl.bindBuffer(gl.UNIFORM_BUFFER, this.buffer);
    gl.bufferData(gl.UNIFORM_BUFFER, this.block.byteLength, gl.DYNAMIC_DRAW);
    device.account(this.buffer, this.block.byteLength);
    return (this.viewsChanged = true);
  }

  twin(level: number): WebGLFramebuffer {
    const { device } = this;
    const width = this.size * SKY_LAYOUT.SKY_TILES;
    if (!this.twins[level]) {
      const depth = device.createRenderbuffer(purpose, device.gl.DEPTH_COMPONENT16, width, width);
      this.twins[level] = [device.createFramebuffer(purpose, null, depth), depth];
    }
    return this.twins[level][0];
  }

  freeTwins(): void {
    if (this.twins.length) for (const object of this.twins.splice(0).flat()) this.device.free(object);
  }

  /** Twin: the Sky block in sky-views.glsl. */
  upload({ eye, index, width, height }: Frame, levels: readonly Level[], groundIsLowest: boolean): void {
    const { block } = this;
    const { gl } = this.device;
    const { bounds } = index.tree;
    block[0] = this.count;
    block[1] = 2 / this.size;
    block[2] = 1 / width;
    block[3] = 1 / height;
    block[7] = groundIsLowest && index.ground.main ? bounds[GROUND * 6 + 4] - eye.origin[1] : 1e30;
    block[8] = this.layers.length;
    block[11] = eye.perspective ? 0 : eye.extent[NEAR];
    for (let level = 0; level < this.layers.length; level++) {
      const { box, cube } = levels[level];
      for (let i = 0; i < 3; i++) block[12 + level * 4 + i] = cube[i] - eye.origin[i];
      block[15 + level * 4] = cube[3];
      block[4 + level] = 0.98 / Math.sqrt((box[3] - box[0]) ** 2 + (box[4] - box[1]) ** 2 + (box[5] - box[2]) ** 2);
    }
    gl.bindBufferBase(gl.UNIFORM_BUFFER, 1, this.buffer);
    gl.bufferSubData(gl.UNIFORM_BUFFER, 0, block, 0, this.viewsChanged ? BLOCK_FLOATS : HEADER_FLOATS);
    this.viewsChanged = false;
  }

  bind(unit: number): void {
    this.device.state.bindTexture(unit, this.device.gl.TEXTURE_2D_ARRAY, this.texture!);
  }

  free(): void {
    if (!this.size) return;
    this.freeTwins();
    for (const object of [...this.layers.splice(0), ...this.tintLayers.splice(0), this.texture, this.tints, this.buffer]) {
      this.device.free(object);
    }
    this.tints = null;
    this.size = 0;
  }
}
