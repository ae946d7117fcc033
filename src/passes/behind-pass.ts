import type { Device } from '../gpu/device.js';
import { UNIT } from '../gpu/state.js';
import { Watch } from '../maths/watch.js';
import type { Frame } from './frame.js';

/** Copies the picture so far, with mipmaps, for glass to bend and blur. */
export class BehindPass {
  private texture: WebGLTexture | null = null;
  private framebuffer: WebGLFramebuffer | null = null;
  private readonly inputs = new Watch();

  constructor(private readonly device: Device) {}

  reserve({ route, width, height }: Frame): void {
    const { device } = this;
    if (!this.inputs.see(route.readsBehind && width).see(route.readsBehind && height).changed()) return;
    device.free(this.framebuffer);
    device.free(this.texture);
    this.texture = this.framebuffer = null;
    if (!route.readsBehind) return;
    const purpose = 'targets';
    this.texture = device.createTexture({ purpose, format: device.capabilities.hdrFormat, width, height, mipmaps: true, linear: true });
    this.framebuffer = device.createFramebuffer(purpose, this.texture, null);
  }

  /** From the bound framebuffer, which stays bound. */
  copy({ width, height }: Frame): void {
    const { device } = this;
    const { gl, state } = device;
    const scene = state.framebuffer!;
    state.bindFramebuffer(this.framebuffer);
    device.discard('both');
    device.copy(scene, gl.COLOR_BUFFER_BIT, 0, 0, width, height);
    state.bindFramebuffer(scene);
    state.editTexture(UNIT.BEHIND, gl.TEXTURE_2D, this.texture!);
    if (!state.rehearsing) gl.generateMipmap(gl.TEXTURE_2D);
  }

  bind(): void {
    this.device.state.bindTexture(UNIT.BEHIND, this.device.gl.TEXTURE_2D, this.texture!);
  }
}
