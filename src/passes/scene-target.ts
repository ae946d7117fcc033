import type { Device } from '../gpu/device.js';
import { Target } from '../gpu/target.js';
import type { Frame } from './frame.js';

/** Where surfaces are drawn: the canvas, the HDR picture, or a multisampled one that resolves into it. */
export class SceneTarget {
  readonly resolved: Target;
  private readonly multisampled: Target;
  private readonly clearColor = new Float32Array(4);

  constructor(private readonly device: Device) {
    this.resolved = new Target(device);
    this.multisampled = new Target(device);
  }

  reserve({ width, height, route: { direct, samples, haze } }: Frame): void {
    const { resolved, multisampled } = this;
    if (samples) multisampled.ensure(width, height, 'buffer', samples);
    else multisampled.free();
    if (direct) resolved.free();
    else resolved.ensure(width, height, haze ? 'texture' : samples ? 'none' : 'buffer');
  }

  /** Binds and clears it. */
  begin({ width, height, route, background }: Frame, canvas: WebGLFramebuffer | null): void {
    const { clearColor } = this;
    const { gl, state, capabilities } = this.device;
    state.bindFramebuffer(this.multisampled.framebuffer ?? this.resolved.framebuffer ?? canvas);
    state.viewport(0, 0, width, height);
    state.noScissor();
    state.depth(true, true);
    // Twin: packHdr in hdr.glsl.
    const squeeze = +(capabilities.hdrFormat !== gl.RGBA16F);
    for (let i = 0; i < 3; i++) clearColor[i] = route.display ? 0 : background[i] / (1 + squeeze * background[i]);
    // A rehearsal leaves the canvas blank.
    clearColor[3] = state.rehearsing ? 0 : background[3];
    state.clearColor(clearColor);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  }

  /** Resolves the picture, and lets go of all that later passes do not read. */
  end({ width, height, route: { samples, haze } }: Frame): void {
    const { device } = this;
    const { gl, state } = device;
    if (!haze) device.discard('depth');
    if (!samples) return;
    state.bindFramebuffer(this.resolved.framebuffer);
    device.discard('both');
    device.copy(this.multisampled.framebuffer!, gl.COLOR_BUFFER_BIT | (haze ? gl.DEPTH_BUFFER_BIT : 0), 0, 0, width, height, true);
  }
}
