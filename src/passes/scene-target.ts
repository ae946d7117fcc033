import type { Device } from '../gpu/device.js';
import { Target } from '../gpu/target.js';
import type { Frame } from './frame.js';
import type { Route } from './output-pass.js';

/** Where surfaces are drawn: the canvas, the HDR picture, or a multisampled one that resolves into it. */
export class SceneTarget {
  readonly resolved: Target;
  private readonly multisampled: Target;

  constructor(private readonly device: Device) {
    this.resolved = new Target(device);
    this.multisampled = new Target(device);
  }

  /** Binds and clears it. */
  begin({ width, height, index }: Frame, { direct, samples, haze }: Route, exposure: number): void {
    const { resolved, multisampled } = this;
    const { gl, state, capabilities } = this.device;
    if (samples) multisampled.ensure(width, height, 'buffer', samples);
    else multisampled.free();
    if (direct) resolved.free();
    else resolved.ensure(width, height, haze ? 'texture' : samples ? 'none' : 'buffer');
    state.bindFramebuffer(multisampled.framebuffer ?? resolved.framebuffer);
    state.viewport(0, 0, width, height);
    state.noScissor();
    state.depth(true, true);
    const { background } = index.scene;
    const pack = direct ? zero : capabilities.hdrFormat === gl.RGBA16F ? toHalfRange : toByteRange;
    state.clearColor(pack(background[0] * exposure), pack(background[1] * exposure), pack(background[2] * exposure));
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  }

  resolve({ samples, haze }: Route): void {
    const { device, resolved } = this;
    const { gl } = device;
    const buffers = haze ? gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT : gl.COLOR_BUFFER_BIT;
    if (samples) device.blit(this.multisampled.framebuffer!, resolved.framebuffer!, buffers, 0, 0, resolved.width, resolved.height);
  }
}

const zero = (): number => 0;
const toHalfRange = (light: number): number => Math.min(light, 6e4);
/** Twin: packHdr in hdr.glsl. */
const toByteRange = (light: number): number => light / (1 + light);
