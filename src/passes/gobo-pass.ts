import screenVertex from '../../glsl/screen.vert.glsl';
import type { Program } from '../gpu/programs.js';
import { UNIT } from '../gpu/state.js';
import type { UploadedImage } from '../gpu/textures.js';
import { RADIANS_PER_DEGREE } from '../maths/types.js';
import { Watch } from '../maths/watch.js';
import type { PointLight, SpotLight } from '../scene/light.js';
import { type ImageSource, isVideo, sourceStamp } from '../scene/texture.js';
import type { LightState } from '../shadows/light-state.js';
import { MAX_GOBO_ANGLE } from '../shadows/light-table.js';
import { GOBO_SIZE } from '../shadows/table-layout.js';
import type { Frame, Gpu } from './frame.js';
import { LAMP_SHADERS } from './lamp-shaders.js';

/** The radius of the widest defocus, as a share of the picture. */
const MAX_BLUR = 0.08;
const BLUR_TAPS = 48;
/** WebGL2 guarantees this many. */
const MAX_LAYERS = 256;
const KINDS = { FLAT_PICTURE: 6, PANORAMA: 7, NO_PICTURE: 8 };

type Lamp = PointLight | SpotLight;

/** Shows each thing that decides what a lamp's layer holds. @carriedBy Lamp */
function describe(watch: Watch, lamp: Lamp): Watch {
  watch.see(lamp.type).see(lamp.gobo).see(lamp.profile);
  if (lamp.type !== 'spot' || !lamp.gobo) return watch;
  watch.see(lamp.goboBlur).see(lamp.goboFit);
  return lamp.profile ? watch.see(lamp.outerAngle).see(lamp.goboRotation) : watch;
}

/** @carriedBy Lamp */
function picturesOf({ gobo }: Lamp): readonly ImageSource[] {
  return !gobo ? [] : 'length' in gobo ? gobo : [gobo];
}

const isFixed = (picture: ImageSource): boolean => sourceStamp(picture) === null;
const hasProblem = ({ problem }: UploadedImage): boolean => !!problem;

interface Layer {
  /** One of the lamps that use it. */
  lamp: Lamp;
  readonly recipe: readonly unknown[];
  readonly pictures: readonly ImageSource[];
  /** The pictures' copies on the GPU, then the profile's; and a watch on their versions. */
  readonly images: UploadedImage[];
  readonly versions: Watch;
  /** Whether its picture has needed drawing in another way before, and so may again in every frame. */
  readonly restless: boolean;
  /** Drawn from pictures that cannot change, whose copies are then let go. */
  finished: boolean;
}

/** Keeps one layer of a texture array for each gobo and profile in use. */
export class GoboPass {
  /** The linear pictures that are needed, then the sRGB ones. Replaced when they change. */
  sources: ImageSource[][] = [[], []];

  private layers: Layer[] = [];
  private texture: WebGLTexture | null = null;
  private framebuffers: WebGLFramebuffer[] = [];
  private readonly recipes = new Watch();
  private program!: Program;
  private readonly kind = new Int32Array(2);
  private readonly terms = new Float32Array(4);
  private readonly spread = new Float32Array(2);

  constructor(private readonly gpu: Gpu) {}

  /** Gives each light its layer, and uploads the pictures. */
  reserve({ lights: { all, fading } }: Frame): void {
    const { textures, programs } = this.gpu;
    if (LAMP_SHADERS) this.program ??= programs.get('gobo', screenVertex, LAMP_SHADERS.gobo, KINDS);
    for (let i = 0; i < all.length; i++) if (hasLayer(all[i])) describe(this.recipes.see(all[i]), all[i].light as Lamp);
    if (this.recipes.changed()) this.rearrange(all);
    for (let i = 0; i < fading.length; i++) fading[i].goboLayer = fading[i].successor!.goboLayer;
    for (let i = 0; i < this.layers.length; i++) {
      const { pictures, images, lamp, finished } = this.layers[i];
      if (finished) continue;
      for (let p = 0; p < pictures.length; p++) images[p] = textures.upload(pictures[p], false);
      if (lamp.profile) images[pictures.length] = textures.upload(lamp.profile.shape, true);
    }
  }

  /** Redraws the layers whose pictures changed. */
  draw(): void {
    const { gl, state } = this.gpu.device;
    let needsLevels = false;
    let anyFinished = false;
    for (let i = 0; i < this.layers.length; i++) {
      const layer = this.layers[i];
      const { images, versions, pictures } = layer;
      for (let p = 0; p < images.length; p++) versions.see(images[p]).see(images[p].version);
      if (!versions.changed()) continue;
      this.drawLayer(i);
      layer.finished = !layer.restless && pictures.every(isFixed) && !images.some(hasProblem);
      anyFinished ||= layer.finished;
      // A video's layer is read at its finest level alone, which spares making the others for every frame.
      needsLevels ||= pictures.length !== 1 || !isVideo(pictures[0]);
    }
    if (anyFinished) this.listSources();
    if (needsLevels) {
      state.editTexture(UNIT.GOBOS, gl.TEXTURE_2D_ARRAY, this.texture!);
      gl.generateMipmap(gl.TEXTURE_2D_ARRAY);
    }
    state.bindTexture(UNIT.GOBOS, gl.TEXTURE_2D_ARRAY, this.texture!);
  }

  private rearrange(states: readonly LightState[]): void {
    const previous = this.layers;
    const layers: Layer[] = (this.layers = []);
    for (const state of states) {
      state.goboLayer = -1;
      if (!hasLayer(state)) continue;
      const lamp = state.light as Lamp;
      const { values: recipe } = describe(new Watch(), lamp);
      const matches = (layer?: Layer): boolean =>
        layer?.recipe.length === recipe.length && recipe.every((part, i) => part === layer.recipe[i]);
      state.goboLayer = layers.findIndex(matches);
      if (state.goboLayer >= 0 || layers.length === MAX_LAYERS) continue;
      const held = previous[(state.goboLayer = layers.length)];
      const pictures = picturesOf(lamp);
      const restless = previous.some((layer) => layer.lamp === lamp && layer.pictures[0] === pictures[0]);
      layers.push(matches(held) ? { ...held, lamp }
        : { lamp, recipe, pictures, images: [], versions: new Watch(), restless, finished: false });
    }
    // Growing draws every layer again, so a long array does it seldom.
    const step = layers.length < 4 ? 1 : layers.length < 8 ? 2 : 4;
    this.resize(Math.ceil(layers.length / step) * step);
    this.listSources();
  }

  private listSources(): void {
    const open = this.layers.filter(({ finished }) => !finished);
    this.sources = [open.flatMap(({ pictures }) => pictures), open.flatMap(({ lamp }) => lamp.profile?.shape ?? [])];
  }

  private resize(capacity: number): void {
    if (this.texture && capacity === this.framebuffers.length) return;
    const { device } = this.gpu;
    const { gl } = device;
    const size = capacity ? GOBO_SIZE : 1;
    for (const object of [...this.framebuffers, this.texture]) device.free(object);
    // What it holds is linear. The format only spends its bytes better, on the dim tails of a profile.
    this.texture = device.createTexture({
      purpose: 'textures', target: gl.TEXTURE_2D_ARRAY, format: gl.SRGB8_ALPHA8,
      width: size, height: size, layers: capacity || 1, mipmaps: true, linear: true,
    });
    this.framebuffers = Array.from({ length: capacity }, (_, layer) =>
      device.createFramebuffer('textures', this.texture, null, gl.TEXTURE_2D_ARRAY, 0, layer));
    for (const layer of this.layers) {
      layer.versions.reset();
      layer.finished = false;
    }
  }

  /** @carriedBy Lamp */
  private drawLayer(index: number): void {
    const { device } = this.gpu;
    const { gl, state } = device;
    const { kind } = this;
    const { lamp, pictures, images } = this.layers[index];
    // Cleared, not discarded: ANGLE takes discarding one layer as leave to wipe them all.
    device.beginScreenPass(this.framebuffers[index], GOBO_SIZE, GOBO_SIZE, true);
    gl.clear(gl.COLOR_BUFFER_BIT);
    const program = this.program.use();
    if (lamp.type === 'spot' && lamp.gobo) this.frameFlatPicture(lamp, images[0]);
    state.bindTexture(1, gl.TEXTURE_2D, images[images.length - 1].texture!);
    kind[1] = +!!lamp.profile;
    for (let face = 0; face < (pictures.length || 1); face++) {
      kind[0] = pictures.length > 1 ? face : !lamp.gobo ? KINDS.NO_PICTURE : lamp.type === 'spot' ? KINDS.FLAT_PICTURE : KINDS.PANORAMA;
      state.bindTexture(0, gl.TEXTURE_2D, images[face].texture!);
      program.set('kind', kind);
      device.drawScreen();
    }
  }

  /** @carriedBy Lamp */
  private frameFlatPicture({ goboFit, goboBlur, goboRotation, outerAngle }: SpotLight, { width, height }: UploadedImage): void {
    const { terms, spread } = this;
    const side = goboFit === 'contain' ? Math.max(width, height) : Math.min(width, height);
    const across = 2 * Math.tan(Math.min(outerAngle, MAX_GOBO_ANGLE) * RADIANS_PER_DEGREE);
    terms[0] = goboFit === 'stretch' ? 1 : side / width;
    terms[1] = goboFit === 'stretch' ? 1 : side / height;
    terms[2] = goboBlur * MAX_BLUR;
    terms[3] = goboBlur ? BLUR_TAPS : 1;
    spread[0] = across * Math.cos(goboRotation * RADIANS_PER_DEGREE);
    spread[1] = across * Math.sin(goboRotation * RADIANS_PER_DEGREE);
    this.program.set('terms', terms);
    this.program.set('spread', spread);
  }
}

function hasLayer({ light, on }: LightState): boolean {
  return on && light.type !== 'directional' && !!(light.gobo ?? light.profile);
}
