import goboFragment from '../../glsl/gobo.frag.glsl';
import screenVertex from '../../glsl/screen.vert.glsl';
import type { Program } from '../gpu/programs.js';
import { UNIT } from '../gpu/state.js';
import type { UploadedImage } from '../gpu/textures.js';
import type { SpotLight } from '../scene/light.js';
import { type ImageSource, isVideo } from '../scene/texture.js';
import type { LightState } from '../shadows/light-state.js';
import { GOBO_SIZE } from '../shadows/light-table.js';
import type { Frame, Gpu } from './frame.js';

/** The radius of the widest defocus, as a share of the picture. */
const MAX_BLUR = 0.08;
const BLUR_TAPS = 48;
/** A long array grows and shrinks by this many layers. */
const LAYER_STEP = 4;
/** WebGL2 guarantees this many. */
const MAX_LAYERS = 256;

interface Layer {
  source: ImageSource;
  blur: number;
  fit: SpotLight['goboFit'];
  image: UploadedImage | null;
  /** The picture's version that the layer holds. */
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
  private framebuffers: WebGLFramebuffer[] = [];
  private readonly terms = new Float32Array(4);
  private readonly program: Program;
  private readonly users = new Uint8Array(MAX_LAYERS);

  constructor(private readonly gpu: Gpu) {
    this.program = gpu.programs.get('gobo', screenVertex, goboFragment);
  }

  get sources(): ImageSource[] {
    return this.layers.map(({ source }) => source);
  }

  /** Gives each light its layer, and uploads the pictures. */
  reserve({ lights: { all } }: Frame): void {
    if (!this.assign(all)) {
      this.rearrange(all);
      this.assign(all);
    }
    for (let i = 0; i < this.layers.length; i++) {
      const layer = this.layers[i];
      const image = this.gpu.textures.upload(layer.source, false);
      if (image !== layer.image) layer.version = -1;
      layer.image = image;
    }
  }

  /** Redraws the layers whose pictures changed. */
  draw(): void {
    const { gl, state } = this.gpu.device;
    let drawn = false;
    // A video's layer is read at its finest level alone, which spares making the others for every frame.
    for (let i = 0; i < this.layers.length; i++) drawn = (this.refresh(i) && !isVideo(this.layers[i].source)) || drawn;
    if (drawn) {
      state.editTexture(UNIT.GOBOS, gl.TEXTURE_2D_ARRAY, this.texture!);
      gl.generateMipmap(gl.TEXTURE_2D_ARRAY);
    }
    state.bindTexture(UNIT.GOBOS, gl.TEXTURE_2D_ARRAY, this.texture!);
  }

  private find({ gobo, goboBlur, goboFit }: SpotLight, layers: readonly Layer[] = this.layers): number {
    for (let i = 0; i < layers.length; i++) {
      if (layers[i].source === gobo && layers[i].blur === goboBlur && layers[i].fit === goboFit) return i;
    }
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
      state.goboLayer = source ? this.find(state.light as SpotLight) : -1;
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
      const light = state.light as SpotLight;
      const { length } = this.layers;
      if (!source || this.find(light) >= 0 || length === MAX_LAYERS) continue;
      const held = this.find(light, previous) === length;
      this.layers.push(held ? previous[length] : { source, blur: light.goboBlur, fit: light.goboFit, image: null, version: -1 });
    }
    if (this.layers.length !== previous.length || this.layers.some(({ source }, i) => source !== previous[i].source)) this.version++;
    const count = this.layers.length;
    const capacity = count < LAYER_STEP ? count : Math.ceil(count / LAYER_STEP) * LAYER_STEP;
    if (capacity === this.capacity) return;
    const { gl } = device;
    const size = capacity ? GOBO_SIZE : 1;
    for (const object of [...this.framebuffers, this.texture]) device.free(object);
    this.texture = device.createTexture({
      purpose: 'textures', target: gl.TEXTURE_2D_ARRAY, format: gl.RGBA8,
      width: size, height: size, layers: capacity || 1, mipmaps: true, linear: true,
    });
    this.framebuffers = Array.from({ length: capacity }, (_, layer) =>
      device.createFramebuffer('textures', this.texture, null, gl.TEXTURE_2D_ARRAY, 0, layer));
    this.capacity = capacity;
    for (const layer of this.layers) layer.image = null;
  }

  private refresh(index: number): boolean {
    const { device } = this.gpu;
    const { terms } = this;
    const layer = this.layers[index];
    const { width, height, version, texture } = layer.image!;
    if (version === layer.version) return false;
    layer.version = version;
    const side = layer.fit === 'contain' ? Math.max(width, height) : Math.min(width, height);
    terms[0] = layer.fit === 'stretch' ? 1 : side / width;
    terms[1] = layer.fit === 'stretch' ? 1 : side / height;
    terms[2] = layer.blur * MAX_BLUR;
    terms[3] = layer.blur ? BLUR_TAPS : 1;
    // Cleared, not discarded: ANGLE takes discarding one layer as leave to wipe them all.
    device.beginScreenPass(this.framebuffers[index], GOBO_SIZE, GOBO_SIZE, true);
    device.gl.clear(device.gl.COLOR_BUFFER_BIT);
    device.state.bindTexture(0, device.gl.TEXTURE_2D, texture!);
    this.program.use().set('terms', terms);
    device.drawScreen();
    return true;
  }
}
