import coverageFragment from '../../glsl/coverage.frag.glsl';
import screenVertex from '../../glsl/screen.vert.glsl';
import { List } from '../maths/list.js';
import type { ImageSource } from '../scene/texture.js';
import type { Look } from '../spatial/look.js';
import type { Device } from './device.js';
import type { Programs } from './programs.js';
import { UNIT } from './state.js';
import type { TextureStore, UploadedImage } from './textures.js';

interface Coverage {
  readonly image: UploadedImage;
  readonly solidAlpha: number;
  readonly width: number;
  readonly height: number;
  readonly texture: WebGLTexture;
  readonly framebuffer: WebGLFramebuffer;
  version: number;
}

/**
 * For each cut-out picture and cutoff, mipmaps of the share that is solid. The picture's own hold the mean alpha, which for a
 * fine fence is below the cutoff everywhere.
 */
export class CoverageStore {
  private readonly bySource = new Map<ImageSource, Map<number, Coverage>>();
  private readonly outdated = new List<Coverage>();

  constructor(private readonly device: Device, private readonly programs: Programs, private readonly textures: TextureStore) {}

  /** @carriedBy Texture */
  reserve({ maps, solidAlpha }: Look): void {
    const { source, srgb } = maps.slots[0];
    const image = this.textures.upload(source, srgb);
    if (!this.bySource.has(source)) this.bySource.set(source, new Map());
    const byAlpha = this.bySource.get(source)!;
    let coverage = byAlpha.get(solidAlpha);
    const width = (image.width + 1) >> 1;
    const height = (image.height + 1) >> 1;
    if (coverage?.image !== image || coverage.width !== width || coverage.height !== height) {
      const { device } = this;
      if (coverage) this.free(coverage);
      const texture = device.createTexture({ purpose: 'textures', format: device.gl.R8, width, height, mipmaps: true, linear: true });
      const framebuffer = device.createFramebuffer('textures', texture, null);
      byAlpha.set(solidAlpha, (coverage = { image, solidAlpha, width, height, texture, framebuffer, version: -1 }));
    }
    if (coverage.version !== image.version) this.outdated.push(coverage);
    coverage.version = image.version;
  }

  /** Works out those whose pictures are new. */
  draw(): void {
    if (this.outdated.length) this.drawOutdated();
  }

  /** @carriedBy Texture */
  private drawOutdated(): void {
    const { device, outdated } = this;
    const { gl, state } = device;
    for (; outdated.length; outdated.length--) {
      const { image, solidAlpha, width, height, texture, framebuffer } = outdated.items[outdated.length - 1];
      device.beginScreenPass(framebuffer, width, height);
      state.bindTexture(0, gl.TEXTURE_2D, image.texture!);
      this.programs.get('coverage', screenVertex, coverageFragment).use().set('solidAlpha', solidAlpha);
      device.drawScreen();
      state.editTexture(UNIT.COVERAGE, gl.TEXTURE_2D, texture);
      gl.generateMipmap(gl.TEXTURE_2D);
    }
  }

  /** @carriedBy Texture */
  bind({ maps: { slots }, solidAlpha }: Look): void {
    this.textures.bind(UNIT.COVERAGE, slots[0], this.bySource.get(slots[0].source)!.get(solidAlpha)!.texture);
  }

  keepOnly(used: readonly Look[]): void {
    for (const [source, byAlpha] of this.bySource) {
      for (const [alpha, coverage] of byAlpha) {
        if (used.some(({ maps, solidAlpha }) => maps.slots[0].source === source && solidAlpha === alpha)) continue;
        this.free(coverage);
        byAlpha.delete(alpha);
      }
      if (!byAlpha.size) this.bySource.delete(source);
    }
    this.outdated.trim();
  }

  /** @carriedBy Texture */
  private free({ texture, framebuffer }: Coverage): void {
    this.device.free(framebuffer);
    this.device.free(texture);
  }
}
