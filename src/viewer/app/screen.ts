import { Renderer, type RendererOptions } from 'shadecast';
import { Inspector } from 'shadecast/inspect';
import { DEFAULTS, type State } from '../state/parameters.js';
import type { World } from './world.js';

/** A canvas with its renderer and inspector. The wipe has a second one, so that neither side evicts the other's buffers. */
export class Screen {
  readonly canvas: HTMLCanvasElement;
  readonly renderer: Renderer;
  readonly inspector: Inspector;
  private readonly onRestored: () => void;

  constructor(canvas: HTMLCanvasElement, onRestored: () => void) {
    this.canvas = canvas;
    this.renderer = new Renderer(canvas);
    this.inspector = new Inspector(this.renderer);
    canvas.addEventListener('webglcontextrestored', (this.onRestored = onRestored));
  }

  configure(world: World, state: State, options: RendererOptions): void {
    const { view, inspectSky, showMap, showFrusta } = { ...DEFAULTS, ...state };
    Object.assign(this.renderer, options);
    // Until the user picks a light, the views show all of them; a map can only be one light's.
    const light = state.select !== undefined || showMap ? world.selected(state)?.[1] : undefined;
    Object.assign(this.inspector, { view, showMap, showFrusta, light: light ?? null, sky: inspectSky && !!world.demo.scene.environment });
  }

  /** Resolves once the GPU has finished what it was given, which on a slow one is long after `render` returns. */
  async finished(): Promise<void> {
    const gl = this.canvas.getContext('webgl2')!;
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
    while (fence && !gl.isContextLost() && gl.clientWaitSync(fence, 0, 0) === gl.TIMEOUT_EXPIRED) {
      await new Promise((resume) => setTimeout(resume, 4));
    }
    if (!gl.isContextLost()) gl.deleteSync(fence);
  }

  dispose(): void {
    this.inspector.dispose();
    this.renderer.dispose();
    this.canvas.removeEventListener('webglcontextrestored', this.onRestored);
    this.canvas.width = this.canvas.height = 1;
    this.canvas.remove();
  }
}
