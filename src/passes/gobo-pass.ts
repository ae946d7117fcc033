import goboFragment from '../../glsl/gobo.frag.glsl';
import screenVertex from '../../glsl/screen.vert.glsl';
import type { Program } from '../gpu/programs.js';
import { UNIT } from '../gpu/state.js';
import type { UploadedImage } from '../gpu/textures.js';
import type { SpotLight } from '../scene/light.js';
import type { ImageSource } from '../scene/texture.js';
import type { LightState } from '../shadows/light-state.js';
import { GOBO_SIZE } from '../shadows/light-table.js';
import type { Frame, Gpu } from './frame.js';

/** The radius of the widest defocus, as a share of the picture. */
const MAX_BLUR = 0.08;
/** The array grows and shrinks by this many layers. */
const LAYER_STEP = 4;
/** WebGL2 guarantees this many. */
const MAX_LAYERS = 256;

interface Layer {
  source: ImageSource;
  blur: number;
  image: UploadedImage | null;
  version: number;
}

function goboOf({ light, on }: LightState): ImageSource | null {
  return on && light.type === 'spot' ? light.gobo : null;
}

/** Keeps one layer of a texture array for each picture and defocus in use. */
export class GoboPass {
  /** Rises when the set of pictures changes. */
  version = 0;

  private layers: Layer[] = [];
  private capacity = -1;
  private texture: WebGLTexture | null = null;
  private readonly framebuffer: WebGLFramebuffer;
  private readonly program: Program;
  private readonly users = new Uint8Array(MAX_LAYERS);

  constructor(private readonly gpu: Gpu) {
    this.framebuffer = gpu.device.create('Framebuffer', 'textures');
    this.program = gpu.programs.get('gobo', screenVertex, goboFragment);
  }

  get sources(): ImageSource[] {
    return this.layers.map(({ source }) => source);
  }

  /** Gives each light its layer, and redraws the layers whose pictures changed. */
  draw({ lights: { all } }: Frame): void {
    const { gl, state } = this.gpu.device;
    if (!this.assign(all)) {
      this.rearrange(all);
      this.assign(all);
    }
    let drawn = false;
    for (let i = 0; i < this.layers.length; i++) drawn = this.refresh(i) || drawn;
    if (drawn) {
      state.editTexture(UNIT.GOBOS, gl.TEXTURE_2D_ARRAY, this.texture!);
      gl.generateMipmap(gl.TEXTURE_2D_ARRAY);
    }
    state.bindTexture(UNIT.GOBOS, gl.TEXTURE_2D_ARRAY, this.texture!);
  }

  private find(source: ImageSource, blur: number): number {
    for (let i = 0; i < this.layers.length; i++) if (this.layers[i].source === source && this.layers[i].blur === blur) return i;
    return -1;
  }

  /** False if a light has no layer, or a layer no light. */
  private assign(states: readonly LightState[]): boolean {
    const { users, layers } = this;
    let complete = this.capacity >= 0;
    users.fill(0, 0, layers.length);
    for (let i = 0; i < states.length; i++) {
      const state = states[i];
      const source = goboOf(state);
      state.goboLayer = source ? this.find(source, (state.light as SpotLight).goboBlur) : -1;
      if (state.goboLayer >= 0) users[state.goboLayer] = 1;
      else if (source && layers.length < MAX_LAYERS) complete = false;
    }
    for (let i = 0; i < layers.length; i++) complete &&= users[i] === 1;
    return complete;
  }

  private rearrange(states: readonly LightState[]): void {
    const { device } = this.gpu;
    const previous = this.layers;
    this.layers = [];
    for (const state of states) {
      const source = goboOf(state);
      const blur = (state.light as SpotLight).goboBlur;
      if (!source || this.find(source, blur) >= 0 || this.layers.length === MAX_LAYERS) continue;
      const held = previous[this.layers.length];
      this.layers.push(held?.source === source && held.blur === blur ? held : { source, blur, image: null, version: 0 });
    }
    if (this.layers.length !== previous.length || this.layers.some(({ source }, i) => source !== previous[i].source)) this.version++;
    const capacity = Math.ceil(this.layers.length / LAYER_STEP) * LAYER_STEP;
    if (capacity === this.capacity) return;
    const { gl } = device;
    const size = capacity ? GOBO_SIZE : 1;
    // A texture that is still attached would outlive its deletion.
    device.state.bindFramebuffer(this.framebuffer);
    device.free(this.texture);
    this.texture = device.createTexture({
      purpose: 'textures', target: gl.TEXTURE_2D_ARRAY, format: gl.RGBA8,
      width: size, height: size, layers: capacity || 1, mipmaps: true, linear: true,
    });
    this.capacity = capacity;
    for (const layer of this.layers) layer.image = null;
  }

  private refresh(index: number): boolean {
    const { device, textures } = this.gpu;
    const { gl, state } = device;
    const layer = this.layers[index];
    const image = textures.upload(layer.source, false);
    if (image === layer.image && image.version === layer.version) return false;
    layer.image = image;
    layer.version = image.version;
    device.beginScreenPass(this.framebuffer, GOBO_SIZE, GOBO_SIZE);
    gl.framebufferTextureLayer(gl.DRAW_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, this.texture, 0, index);
    state.bindTexture(0, gl.TEXTURE_2D, image.texture!);
    this.program.use().set('blurRadius', layer.blur * MAX_BLUR);
    device.drawScreen();
    return true;
  }
}
