import type { Frame, Gpu } from '../passes/frame.js';
import type { SurfaceShader } from '../passes/surface-pass.js';

export type PassName = 'gobos' | 'shadows' | 'sky' | 'surfaces' | 'haze' | 'bloom' | 'output' | 'end';

/** How the inspector and the benchmark reach into a frame, through the internal `renderer.extension`. */
export interface RendererExtension {
  /** True draws every shadow view whole, in sight or not, so that the maps can be shown. */
  readonly wholeShadows?: boolean;
  /** Draws surfaces with this instead, straight to the canvas, with no tone mapping, bloom or haze. */
  readonly surfaceShader?: SurfaceShader | null;
  /** Called as each pass begins, and with 'end' after the last. */
  onPass?(name: PassName, frame: Frame): void;
  /** Called when the canvas holds the frame. A new `gpu` means that the old one's GL objects are gone. */
  afterFrame?(gpu: Gpu, frame: Frame): void;
}
