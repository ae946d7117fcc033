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
    const { view, showMap, showFrusta } = { ...DEFAULTS, ...state };
    Object.assign(this.renderer, options);
    // Until the user picks a light, the views show all of them; a map can only be one light's.
    const light = state.select !== undefined || showMap ? world.selected(state)?.[1] : undefined;
    Object.assign(this.inspector, { view, showMap, showFrusta, light: light ?? null });
  }

  dispose(): void {
    this.inspector.dispose();
    this.renderer.dispose();
    this.canvas.removeEventListener('webglcontextrestored', this.onRestored);
    this.canvas.width = this.canvas.height = 1;
    this.canvas.remove();
  }
}
