import prefilterFragment from '../../glsl/environment/prefilter.frag.glsl';
import screenVertex from '../../glsl/screen.vert.glsl';
import type { Program } from '../gpu/programs.js';
import { UNIT } from '../gpu/state.js';
import type { Gpu } from '../passes/frame.js';
import { uploadPanorama } from './panorama-texture.js';
import type { Picture } from './picture.js';

/** Level n holds the reflection at a roughness of (n / 5)^1.5. The last is also the diffuse light. Twin: light.glsl. */
const LEVELS = 6;
/** For each level. Each sample reads a mipmap as wide as the gaps between them (Křivánek and Colbert 2008), so few are enough. */
const SAMPLES = [1, 32, 96, 256, 768, 1536];

/** Blurs an environment's light for every roughness, into the levels of a cube. */
export class PrefilterPass {
  private picture: Picture | null = null;
  private cube: WebGLTexture | null = null;
  private size = 0;
  /** What only the drawing needs. */
  private pending: { source: WebGLTexture; faces: WebGLFramebuffer[] } | null = null;
  private readonly program: Program;

  constructor(private readonly gpu: Gpu) {
    this.program = gpu.programs.get('prefilter', screenVertex, prefilterFragment);
  }

  reserve(picture: Picture, small: boolean): void {
    // Apart, because a function that holds a closure allocates on entry.
    if (picture !== this.picture) this.allocate(picture, small);
  }

  private allocate(picture: Picture, small: boolean): void {
    const { device } = this.gpu;
    const { gl, capabilities } = device;
    const format = capabilities.hdrFormat === gl.RGBA16F ? gl.RGBA16F : gl.RGBA8;
    const size = (this.size = small ? 192 : 256);
    this.free();
    this.picture = picture;
    this.cube = device.createTexture({
      purpose: 'textures', format, width: size, height: size, target: gl.TEXTURE_CUBE_MAP, mipmaps: LEVELS, linear: true,
    });
    const faces = Array.from({ length: 6 * LEVELS }, (_, i) =>
      device.createFramebuffer('textures', this.cube, null, gl.TEXTURE_CUBE_MAP_POSITIVE_X + (i % 6), Math.floor(i / 6)));
    this.pending = { source: uploadPanorama(device, picture.mipmaps), faces };
  }

  /** It is done in full even in a rehearsal, so that the first frame need not. */
  draw(): void {
    if (!this.pending) return;
    const { device } = this.gpu;
    const { gl, state } = device;
    const { rehearsing } = state;
    state.rehearsing = false;
    state.bindTexture(0, gl.TEXTURE_2D, this.pending.source);
    for (const [i, framebuffer] of this.pending.faces.entries()) {
      const level = Math.floor(i / 6);
      device.beginScreenPass(framebuffer, this.size >> level, this.size >> level);
      this.program.use().set('terms', [i % 6, (level / (LEVELS - 1)) ** 3, SAMPLES[level], this.size >> level]);
      device.drawScreen();
    }
    state.rehearsing = rehearsing;
    state.bindFramebuffer(null);
    this.freePending();
  }

  bind(): void {
    this.gpu.device.state.bindTexture(UNIT.ENVIRONMENT, this.gpu.device.gl.TEXTURE_CUBE_MAP, this.cube!);
  }

  free(): void {
    this.freePending();
    this.gpu.device.free(this.cube);
    this.picture = this.cube = null;
  }

  private freePending(): void {
    if (this.pending) for (const object of [this.pending.source, ...this.pending.faces]) this.gpu.device.free(object);
    this.pending = null;
  }
}
