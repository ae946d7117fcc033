import { ShadecastError } from '../errors.js';
import { AllocationFailure } from '../gpu/device.js';
import type { Frame, Gpu } from '../passes/frame.js';
import type { RendererExtension } from '../renderer/extension.js';
import { Renderer } from '../renderer/renderer.js';
import { type Check, finite, flag, instanceOf, oneOf, or, reject } from '../scene/checks.js';
import { type Light, LightNode } from '../scene/light.js';
import { track, Tracked } from '../scene/tracked.js';
import { drawFrusta } from './frusta.js';
import { drawMap, drawSkyMaps } from './map.js';
import { probePixel, type ProbeResult } from './probe.js';
import { type InspectorView, redrawsOf, ViewShader, VIEWS } from './views.js';

export interface RedrawnView {
  readonly light: Light;
  /** The cascade, nearest first; the cube face, in the order +X, -X, +Y, -Y, +Z, -Z; or 0 for a spot's map. */
  readonly index: number;
  /** 'patch' if only the part around what changed was drawn. */
  readonly how: 'whole' | 'patch';
}

/** Shows how a renderer's shadows come about. Its settings take effect in the renderer's next frame. */
export class Inspector extends Tracked {
  declare view: InspectorView;
  /** The light that the view, the map and the frusta are of. With null they are of all lights, and the map is the first's. */
  declare light: Light | null;
  /** True makes them of the environment instead, apart from its sun. */
  declare sky: boolean;
  declare showMap: boolean;
  declare showFrusta: boolean;

  private readonly renderer: Renderer;
  private readonly extension: RendererExtension;
  private readonly shader = new ViewShader();
  /** The last frame drawn, held weakly so that it keeps no scene alive, and where its camera was. */
  private drawn: WeakRef<Frame> | null = null;
  private readonly eye = new Float64Array(3);

  static {
    track(this.prototype, 'inspector', {
      view: ['lit', oneOf(...VIEWS)],
      light: [null, or(null, instanceOf(LightNode as never, 'light') as Check<Light>)],
      sky: [false, flag],
      showMap: [false, flag],
      showFrusta: [false, flag],
    });
  }

  /** A renderer takes one inspector at a time. */
  constructor(renderer: Renderer) {
    super();
    if (!(renderer instanceof Renderer)) reject("The inspector's renderer", 'a Renderer', renderer);
    if (renderer.extension) throw new ShadecastError('INVALID_VALUE', 'This renderer has an inspector already. Dispose of that one first.');
    this.renderer = renderer;
    const extension: RendererExtension = {
      onPass: (name, frame) => {
        if (name === 'gobos' && this.view !== 'lit') this.shader.update(frame, this.view, this.light, this.sky);
      },
      afterFrame: (gpu, frame) => this.afterFrame(gpu, frame),
    };
    renderer.extension = this.extension = Object.defineProperties(extension, {
      wholeShadows: { get: () => this.showMap },
      surfaceShader: { get: () => (this.view === 'lit' ? null : this.shader) },
    });
  }

  /**
   * What each light did at a point of the last frame, in CSS pixels from the canvas's top left. Null for the background,
   * outside the canvas, or if there is no frame. It waits for the GPU, so call it on a tap rather than in every frame.
   */
  probe(x: number, y: number): ProbeResult | null {
    const across = finite(x, 'The x to probe');
    const down = finite(y, 'The y to probe');
    const frame = this.lastFrame();
    if (!frame) return null;
    const { canvas, pipeline } = this.renderer;
    const laidOut = 'clientWidth' in canvas && canvas.clientWidth > 0 && canvas.clientHeight > 0;
    const column = Math.floor(laidOut ? (across * frame.width) / canvas.clientWidth : across);
    const row = Math.floor(laidOut ? (down * frame.height) / canvas.clientHeight : down);
    if (column < 0 || row < 0 || column >= frame.width || row >= frame.height) return null;
    const { gl } = pipeline!.gpu.device;
    try {
      const result = probePixel(pipeline!, frame, this.eye, column, frame.height - 1 - row);
      return gl.isContextLost() ? null : result;
    } catch (error) {
      if (gl.isContextLost()) return null;
      throw error instanceof AllocationFailure ? new ShadecastError('OUT_OF_MEMORY', 'The GPU has no memory left for a probe.') : error;
    }
  }

  /** The shadow views that the last frame drew. Any other was still current, or out of sight. */
  redrawnViews(): RedrawnView[] {
    const frame = this.lastFrame();
    const redraws = frame ? [...redrawsOf(frame)] : [];
    return redraws.map(([{ owner, index }, [left]]) => ({ light: owner.light, index, how: left < 0 ? 'whole' : 'patch' }));
  }

  /** Gives the renderer its ordinary picture back. */
  dispose(): void {
    if (this.renderer.extension === this.extension) this.renderer.extension = null;
    this.drawn = null;
  }

  /** Null if the renderer has since lost it, or turned to another scene. */
  private lastFrame(): Frame | null {
    const { extension, pipeline } = this.renderer;
    if (extension !== this.extension) throw new ShadecastError('DISPOSED', 'This inspector has been disposed. Make a new one.');
    return pipeline?.frame && pipeline.frame === this.drawn?.deref() && !pipeline.gpu.device.gl.isContextLost() ? pipeline.frame : null;
  }

  private afterFrame(gpu: Gpu, frame: Frame): void {
    if (this.drawn?.deref() !== frame) this.drawn = new WeakRef(frame);
    this.eye.set(frame.eye.origin);
    if (this.showMap || this.showFrusta) this.drawOverlays(gpu, frame);
  }

  private drawOverlays(gpu: Gpu, frame: Frame): void {
    const { draws, triangles } = gpu.device;
    // A light that adds nothing to the picture has views left from an earlier frame, unless the map asked for them all.
    const current = frame.lights.all.filter(({ size, on, score }) => size && on && (score || this.showMap));
    const chosen = current.filter(({ light }) => !this.sky && (!this.light || light === this.light));
    if (this.showFrusta) drawFrusta(gpu, frame, chosen);
    const ofSky = frame.sky?.maps && (this.sky || !(this.light || chosen.length));
    if (this.showMap && ofSky) drawSkyMaps(gpu, frame);
    else if (this.showMap && chosen.length) drawMap(gpu, frame, chosen[0], this.view === 'redraws');
    // The stats are of the scene, not of its inspection.
    Object.assign(gpu.device, { draws, triangles });
  }
}
