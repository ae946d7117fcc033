import backdropFragment from '../../glsl/environment/backdrop.frag.glsl';
import screenVertex from '../../glsl/screen.vert.glsl';
import type { Program } from '../gpu/programs.js';
import { RADIANS_PER_DEGREE } from '../maths/types.js';
import { Watch } from '../maths/watch.js';
import { routeDefines } from '../passes/defines.js';
import type { Frame, Gpu } from '../passes/frame.js';
import type { PicturedEnvironment } from './picture.js';
import { finish, resample } from './grid.js';
import { uploadPanorama } from './panorama-texture.js';
import type { Picture } from './picture.js';

/** What a phone has memory for, beside the rest. */
const PHONE_WIDTH = 1280;
/** The widest blur spans texels of a picture this wide. */
const BLURRED_WIDTH = 12;

/** Draws a panorama behind the scene. */
export class BackdropPass {
  private texture: WebGLTexture | null = null;
  private program!: Program;
  private readonly textureInputs = new Watch();
  private readonly linkInputs = new Watch();
  /** The cosine and sine of its rotation, what its texels are multiplied by, and the mipmap to read. */
  private readonly terms = new Float32Array(4);

  constructor(private readonly gpu: Gpu) {}

  reserve({ route, small, grading, index }: Frame, { picture, rotation, intensity }: PicturedEnvironment): void {
    const { backdropBlur } = index.scene;
    const blurred = backdropBlur > 0;
    // A blurred sun would be a blot, so the blurred picture is the one without it.
    const { width, scale } = blurred ? picture.mipmaps[0] : picture.panorama;
    if (this.textureInputs.see(picture).see(blurred).changed()) this.upload(picture, blurred, small);
    if (this.linkInputs.see(route).changed()) {
      this.program = this.gpu.programs.get('backdrop', screenVertex, backdropFragment, routeDefines(route));
    }
    this.terms[0] = Math.cos(rotation * RADIANS_PER_DEGREE);
    this.terms[1] = Math.sin(rotation * RADIANS_PER_DEGREE);
    this.terms[2] = Math.min(scale * intensity * grading[0], 1e30);
    this.terms[3] = Math.log2(Math.max((width / BLURRED_WIDTH) * backdropBlur, 1));
  }

  draw(): void {
    const { device } = this.gpu;
    const { gl, state } = device;
    state.cull(0, false);
    state.depth(false, false);
    state.blend('under');
    state.bindTexture(0, gl.TEXTURE_2D, this.texture!);
    this.program.use().set('terms', this.terms);
    device.drawScreen();
  }

  free(): void {
    this.gpu.device.free(this.texture);
    this.texture = null;
    this.textureInputs.reset();
  }

  private upload({ panorama, mipmaps }: Picture, blurred: boolean, small: boolean): void {
    const { device } = this.gpu;
    const widest = small ? PHONE_WIDTH : device.capabilities.maxTextureSize;
    const fits = Math.max(panorama.width, panorama.height) <= widest;
    device.free(this.texture);
    this.texture = uploadPanorama(device, blurred ? mipmaps : [fits ? panorama : finish(resample(panorama, widest)).pack(panorama.scale)]);
  }
}
