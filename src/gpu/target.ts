import type { Device } from './device.js';

export type DepthKind = 'none' | 'buffer' | 'texture';

/** A picture to draw into, which is made again when its description changes, and freed while it is not wanted. */
export class Target {
  framebuffer: WebGLFramebuffer | null = null;
  /** A texture, or with `samples` a renderbuffer. */
  color: object | null = null;
  depth: object | null = null;
  width = 0;
  height = 0;
  private depthKind: DepthKind = 'none';
  private samples = 0;

  constructor(private readonly device: Device, private readonly format: number = device.capabilities.hdrFormat) {}

  ensure(width: number, height: number, depthKind: DepthKind = 'none', samples: number = 0): this {
    if (width === this.width && height === this.height && depthKind === this.depthKind && samples === this.samples) return this;
    this.free();
    const { device, format } = this;
    const purpose = 'targets';
    const depthFormat = device.gl.DEPTH_COMPONENT24;
    this.color = samples
      ? device.createRenderbuffer(purpose, format, width, height, samples)
      : device.createTexture({ purpose, format, width, height, linear: !this.isInteger });
    if (depthKind === 'buffer') this.depth = device.createRenderbuffer(purpose, depthFormat, width, height, samples);
    if (depthKind === 'texture') this.depth = device.createTexture({ purpose, format: depthFormat, width, height });
    this.framebuffer = device.createFramebuffer(purpose, this.color, this.depth);
    Object.assign(this, { width, height, depthKind, samples });
    return this;
  }

  /** Such a texture reads as nothing if it is filtered. */
  private get isInteger(): boolean {
    const { format, device: { gl } } = this;
    return format === gl.R32UI || format === gl.RG32UI || format === gl.RGBA32UI;
  }

  /** Readies it for `drawScreen`. */
  begin(): void {
    this.device.beginScreenPass(this.framebuffer, this.width, this.height);
  }

  bindColor(unit: number): void {
    this.device.state.bindTexture(unit, this.device.gl.TEXTURE_2D, this.color!);
  }

  free(): void {
    if (!this.color) return;
    for (const object of [this.framebuffer, this.color, this.depth]) this.device.free(object);
    this.framebuffer = this.color = this.depth = null;
    this.width = this.height = 0;
  }
}
