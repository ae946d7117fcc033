import { setSamplerParameters } from 'twgl.js';
import type { Allocation } from '../shadows/allocation.js';
import type { ShadowJobs } from '../shadows/jobs.js';
import type { LightState, ShadowView } from '../shadows/light-state.js';
import { MAX_CUBES } from '../shadows/limits.js';
import type { Device } from './device.js';
import { UNIT } from './state.js';

interface Cube {
  size: number;
  texture: WebGLTexture;
  faces: WebGLFramebuffer[];
}

interface Layer {
  framebuffer: WebGLFramebuffer;
  attachments: (WebGLRenderbuffer | null)[];
}

const purpose = 'shadows';

/** The textures behind an allocation: the depth atlas, the cubes, and the layers of still casters. */
export class ShadowMaps {
  atlas: WebGLTexture | null = null;
  /** Reads the atlas's depths instead of comparing with them. */
  readonly rawSampler: WebGLSampler;

  private atlasFramebuffer: WebGLFramebuffer | null = null;
  /** The atlas's twin, which holds the still casters of some of its views. */
  private atlasLayer: Layer | null = null;
  private allocation: Allocation | null = null;
  private cubes = new Map<LightState, Cube>();
  private readonly cubeDepths = new Map<number, WebGLRenderbuffer>();
  private readonly slots: (WebGLTexture | undefined)[] = [];
  private readonly layers = new Map<ShadowView, Layer>();
  // Every sampler that a shader declares needs a texture of its kind, whether it is read or not.
  private readonly noAtlas: WebGLTexture;
  private readonly noCube: WebGLTexture;

  constructor(private readonly device: Device) {
    const { gl } = device;
    this.noAtlas = this.createAtlas('targets', 1, 1);
    this.noCube = device.createTexture({ purpose: 'targets', format: gl.RGBA8, width: 1, height: 1, target: gl.TEXTURE_CUBE_MAP });
    this.rawSampler = device.create('Sampler', purpose);
    setSamplerParameters(gl, this.rawSampler, { minMag: gl.NEAREST, wrap: gl.CLAMP_TO_EDGE });
  }

  /** Makes and frees textures to match the chosen lights. */
  sync(allocation: Allocation): void {
    if (allocation === this.allocation) return;
    if (allocation.atlasWidth !== this.allocation?.atlasWidth || allocation.atlasHeight !== this.allocation.atlasHeight) this.freeAtlas();
    this.syncCubes(allocation.holders.filter(({ inCube }) => inCube));
    if (!this.atlas && allocation.atlasWidth) {
      this.atlas = this.createAtlas(purpose, allocation.atlasWidth, allocation.atlasHeight);
      this.atlasFramebuffer = this.device.createFramebuffer(purpose, null, this.atlas);
    }
    this.allocation = allocation;
  }

  /** Makes the layers that the planner wants, and frees those that it gave up. */
  syncLayers(jobs: ShadowJobs): void {
    if (this.layers.size) this.layers.forEach(this.pruneLayer);
    if (jobs.layers.inAtlas) this.atlasLayer ??= this.createLayer(this.allocation!.atlasWidth, this.allocation!.atlasHeight, false);
    else this.atlasLayer &&= this.freeLayer(this.atlasLayer);
    for (let i = 0; i < jobs.length; i++) {
      const { view } = jobs.items[i];
      const { inCube, size } = view.owner;
      if (view.layered && inCube && !this.layers.has(view)) this.layers.set(view, this.createLayer(size, size, true));
    }
  }

  framebuffer({ owner, index }: ShadowView): WebGLFramebuffer {
    return owner.inCube ? this.cubes.get(owner)!.faces[index] : this.atlasFramebuffer!;
  }

  layer(view: ShadowView): WebGLFramebuffer {
    return (this.layers.get(view) ?? this.atlasLayer!).framebuffer;
  }

  /** Binds everything for lighting, with the atlas compared or raw. */
  bind(raw: boolean): void {
    this.bindAtlas(raw);
    for (let slot = 0; slot < MAX_CUBES; slot++) this.bindCube(slot, slot);
  }

  bindAtlas(raw: boolean): void {
    const { gl, state } = this.device;
    state.bindTexture(UNIT.ATLAS, gl.TEXTURE_2D, this.atlas ?? this.noAtlas, raw ? this.rawSampler : null);
  }

  /** Binds one slot's cube to the sampler of another. */
  bindCube(sampler: number, slot: number): void {
    const { gl, state } = this.device;
    state.bindTexture(UNIT.CUBES + sampler, gl.TEXTURE_CUBE_MAP, this.slots[slot] ?? this.noCube);
  }

  private readonly pruneLayer = (layer: Layer, view: ShadowView): void => {
    if (view.layered && view.owner.views[view.index] === view) return;
    this.freeLayer(layer);
    this.layers.delete(view);
  };

  private createLayer(width: number, height: number, cube: boolean): Layer {
    const { device } = this;
    const color = cube ? device.createRenderbuffer(purpose, device.capabilities.cubeFormat, width, height) : null;
    const depth = device.createRenderbuffer(purpose, device.gl.DEPTH_COMPONENT24, width, height);
    return { framebuffer: device.createFramebuffer(purpose, color, depth), attachments: [color, depth] };
  }

  private freeLayer({ framebuffer, attachments }: Layer): null {
    for (const object of [framebuffer, ...attachments]) this.device.free(object);
    return null;
  }

  private createAtlas(use: 'shadows' | 'targets', width: number, height: number): WebGLTexture {
    const { gl } = this.device;
    const texture = this.device.createTexture({ purpose: use, format: gl.DEPTH_COMPONENT24, width, height, linear: true });
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_COMPARE_FUNC, gl.LEQUAL);
    return texture;
  }

  private freeAtlas(): void {
    this.device.free(this.atlasFramebuffer);
    this.device.free(this.atlas);
    this.atlas = this.atlasFramebuffer = null;
    this.atlasLayer &&= this.freeLayer(this.atlasLayer);
  }

  /** A light keeps its cube, or takes one that another gave up; the rest are freed before any is made. */
  private syncCubes(states: LightState[]): void {
    const { device, cubes: previous } = this;
    const keeps = (state: LightState): boolean => previous.get(state)?.size === state.size;
    const spare = [...previous].filter(([state]) => !states.includes(state) || !keeps(state)).map(([, cube]) => cube);
    this.cubes = new Map();
    for (const state of states) {
      const fitting = spare.findIndex(({ size }) => size === state.size);
      const cube = keeps(state) ? previous.get(state) : fitting >= 0 && spare.splice(fitting, 1)[0];
      if (cube) this.cubes.set(state, cube);
    }
    for (const { faces, texture } of spare) for (const object of [...faces, texture]) device.free(object);
    for (const [size, depth] of this.cubeDepths) {
      if (states.some((state) => state.size === size)) continue;
      device.free(depth);
      this.cubeDepths.delete(size);
    }
    this.slots.length = 0;
    for (const state of states) {
      if (!this.cubes.has(state)) this.cubes.set(state, this.createCube(state.size));
      this.slots[state.slot] = this.cubes.get(state)!.texture;
    }
  }

  /** @carriedBy Lamp */
  private createCube(size: number): Cube {
    const { device, cubeDepths } = this;
    const { gl, capabilities } = device;
    // WebGL2 wants a framebuffer's attachments all of one size, so the depth buffer is shared by size.
    if (!cubeDepths.has(size)) cubeDepths.set(size, device.createRenderbuffer(purpose, gl.DEPTH_COMPONENT24, size, size));
    const format = capabilities.cubeFormat;
    const texture = device.createTexture({ purpose, format, width: size, height: size, target: gl.TEXTURE_CUBE_MAP });
    const faces = Array.from({ length: 6 }, (_, face) =>
      device.createFramebuffer(purpose, texture, cubeDepths.get(size)!, gl.TEXTURE_CUBE_MAP_POSITIVE_X + face));
    return { size, texture, faces };
  }
}
