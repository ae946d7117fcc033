import { ShadecastError } from '../errors.js';
import type { Frame } from '../passes/frame.js';
import { type Camera, OrthographicCamera, PerspectiveCamera } from '../scene/camera.js';
import { reject } from '../scene/checks.js';
import { Scene } from '../scene/scene.js';
import { applyOptions } from '../scene/tracked.js';
import { assertDepthRange } from '../spatial/viewpoint.js';
import { CanvasSizer, hasCssSize } from './canvas-size.js';
import type { RendererExtension } from './extension.js';
import { Governor } from './governor.js';
import type { Pipeline } from './pipeline.js';
import { type Drawing, Recovery } from './recovery.js';
import { type RendererOptions, RendererSettings } from './settings.js';
import { type Circumstances, StatsReport } from './stats-report.js';
import type { RendererStats } from './stats.js';
import { type Steps, untilDrawn, warmUp } from './warm-up.js';

/** Work that is spread out gives the page a turn after this many milliseconds. */
const SLICE_MS = 8;
/** `prepare` looks for shut-in lamps for as long as this many frames would. */
const MAX_SEARCH_STEPS = 2000;

/** Draws scenes into one canvas. */
export class Renderer extends RendererSettings {
  readonly canvas: HTMLCanvasElement | OffscreenCanvas;
  /** @internal */
  extension: RendererExtension | null = null;

  private readonly recovery: Recovery;
  private readonly sizer: CanvasSizer;
  private readonly governor = new Governor();
  private readonly report = new StatsReport();
  private readonly circumstances: Circumstances = { canvasLimited: false, governedPercent: 100, retreatSteps: 0 };
  private readonly scale = new Float64Array(2);
  /** What to draw again when a lost context returns. */
  private lastScene: Scene | null = null;
  private lastCamera: Camera | null = null;
  private disposed = false;

  constructor(canvas: HTMLCanvasElement | OffscreenCanvas, options: RendererOptions = {}) {
    super();
    applyOptions(this, options, 'Renderer');
    this.recovery = new Recovery((this.canvas = canvas), this, this.onLostOrRestored);
    this.sizer = new CanvasSizer(canvas);
    this.report.stats.contextLost = this.recovery.gl.isContextLost();
  }

  get stats(): RendererStats {
    return this.report.stats;
  }

  /** @internal Null until first needed, and while the context is lost. */
  get pipeline(): Pipeline | null {
    return this.recovery.drawing?.pipeline ?? null;
  }

  /** Compiles and uploads what `render` will need, a little at a time so that the page stays responsive. Optional. */
  async prepare(scene: Scene, camera: Camera): Promise<void> {
    this.check(scene, camera);
    await this.spread((drawing) => this.preparing(drawing, scene, camera));
  }

  /** Draws a complete, current frame. It does nothing while the context is lost or the canvas has no pixels. */
  render(scene: Scene, camera: Camera): void {
    this.check(scene, camera);
    const { targetFrameRate, recovery } = this;
    this.lastScene = scene;
    this.lastCamera = camera;
    if (targetFrameRate && hasCssSize(this.canvas)) this.governor.noteFrame(performance.now(), targetFrameRate);
    else this.governor.reset();
    for (let alive = !recovery.gl.isContextLost(); alive;) {
      try {
        return this.draw(recovery.begin(), scene, camera, false);
      } catch (error) {
        alive = recovery.recover(error);
      }
    }
    this.report.clear(true);
  }

  /**
   * Draws a still view again and again, refining the environment's shadows, without blocking the page. `render` keeps the result
   * until the view, a mesh or the environment changes. Resolves to false if such a change, or a lost context, cut it short.
   */
  async settle(scene: Scene, camera: Camera): Promise<boolean> {
    this.render(scene, camera);
    const outcome = { settled: false };
    await this.spread((drawing) => this.settling(drawing, scene, camera, outcome));
    return outcome.settled;
  }

  /** The last frame as a PNG, however long ago it was drawn and whatever has changed since. */
  async capture(): Promise<Blob> {
    const { canvas, recovery, lastScene, lastCamera } = this;
    if (recovery.gl.isContextLost()) await recovery.lease.restored;
    if (lastScene && lastCamera) this.check(lastScene, lastCamera);
    else this.checkAlive();
    // The browser drops a canvas's picture once it has shown it, and keeping it would cost a copy in every frame.
    const { pipeline } = this;
    if (pipeline?.frame && !recovery.gl.isContextLost()) pipeline.present(pipeline.frame, this.extension);
    else if (lastScene && lastCamera) this.render(lastScene, lastCamera);
    const blob = !this.pipeline?.frame || recovery.gl.isContextLost() ? null
      : await ('convertToBlob' in canvas ? canvas.convertToBlob() : new Promise<Blob | null>((resolve) => canvas.toBlob(resolve)));
    if (blob) return blob;
    throw new ShadecastError('NO_FRAME', 'There is no frame to capture. Render one first, on a canvas that has a size and a live context.');
  }

  /** Frees everything on the GPU and gives the context back. Scenes are untouched, and the canvas can take another renderer. */
  dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    this.recovery.dispose();
    this.sizer.dispose();
    this.report.clear(false);
    this.lastScene = this.lastCamera = null;
  }

  private draw(drawing: Drawing, scene: Scene, camera: Camera, refine: boolean): void {
    const { canvas, circumstances, recovery } = this;
    this.fitCanvas(drawing);
    if (!canvas.width || !canvas.height) return this.report.clear(false);
    const frame = drawing.planner.plan(this.survey(drawing, scene, camera));
    drawing.pipeline.draw(frame, this.extension, refine);
    recovery.end();
    circumstances.governedPercent = Math.round(this.governor.scale * 100) | 0;
    circumstances.retreatSteps = recovery.retreat.total;
    circumstances.canvasLimited = this.sizer.limited;
    this.report.write(drawing.pipeline, frame, circumstances);
  }

  private fitCanvas({ pipeline }: Drawing): void {
    const { scale, pixelRatio } = this;
    scale[1] = globalThis.devicePixelRatio ?? 1;
    scale[0] = pixelRatio === 'auto' ? Math.min(scale[1], this.maxPixelRatio) : pixelRatio;
    scale[0] *= this.governor.scale * this.recovery.retreat.resolutionScale;
    if (this.autoResize) this.sizer.fit(scale, pipeline.gpu.device.capabilities.maxTargetSize);
  }

  private survey({ planner, pipeline }: Drawing, scene: Scene, camera: Camera): Frame {
    const { gl } = this.recovery;
    pipeline.gpu.textures.beginFrame(this.anisotropy);
    return planner.survey(scene, camera, gl.drawingBufferWidth || 1, gl.drawingBufferHeight || 1, this.extension);
  }

  private* preparing(drawing: Drawing, scene: Scene, camera: Camera): Steps {
    // Resizing a canvas would wipe its picture.
    if (!this.lastScene) this.fitCanvas(drawing);
    yield* warmUp(drawing.pipeline, this.survey(drawing, scene, camera));
    const frame = drawing.planner.plan(this.survey(drawing, scene, camera));
    drawing.pipeline.rehearse(frame, !!this.lastScene);
    for (let left = MAX_SEARCH_STEPS; left && frame.shutIn.advance(frame.lights.shadowed); left--) yield false;
    yield* untilDrawn(this.recovery.gl);
  }

  private* settling(drawing: Drawing, scene: Scene, camera: Camera, outcome: { settled: boolean }): Steps {
    if (!drawing.pipeline.frame) this.render(scene, camera);
    for (let done = 0, sky = drawing.pipeline.frame?.sky; sky && !sky.settled; sky = drawing.pipeline.frame?.sky) {
      yield* untilDrawn(this.recovery.gl);
      if (scene !== this.lastScene || camera !== this.lastCamera) return;
      this.check(scene, camera);
      this.draw(drawing, scene, camera, true);
      if (!sky.settled && sky.refinements <= done) return;
      done = sky.refinements;
    }
    yield* untilDrawn(this.recovery.gl);
    outcome.settled = true;
  }

  /** Runs work a slice at a time. It is given up if the context goes; what is left undone, `render` does. */
  private async spread(work: (drawing: Drawing) => Steps): Promise<void> {
    const { recovery } = this;
    if (recovery.gl.isContextLost()) await recovery.lease.restored;
    if (this.disposed || recovery.gl.isContextLost()) return;
    try {
      const drawing = recovery.begin();
      let sliceEnd = performance.now() + SLICE_MS;
      for (const waiting of work(drawing)) {
        if (!waiting && performance.now() < sliceEnd) continue;
        // WebKit may show the canvas meanwhile, and spoils it if another framebuffer is bound.
        drawing.pipeline.gpu.device.state.bindFramebuffer(null);
        await new Promise((resume) => setTimeout(resume, waiting ? 4 : 0));
        if (drawing !== recovery.drawing || recovery.gl.isContextLost()) return;
        sliceEnd = performance.now() + SLICE_MS;
      }
      recovery.end();
    } catch (error) {
      recovery.recover(error);
    }
  }

  private checkAlive(): void {
    if (this.disposed) throw new ShadecastError('DISPOSED', 'This renderer has been disposed. Make a new one to draw again.');
  }

  private check(scene: Scene, camera: Camera): void {
    this.checkAlive();
    if (!(scene instanceof Scene)) reject('The scene to draw', 'a Scene', scene);
    if (!(camera instanceof PerspectiveCamera || camera instanceof OrthographicCamera)) {
      reject('The camera to draw with', 'a camera', camera);
    }
    assertDepthRange(camera);
  }

  private readonly onLostOrRestored = (lost: boolean): void => {
    this.report.clear(lost);
    if (!lost && this.lastScene && this.lastCamera) this.render(this.lastScene, this.lastCamera);
  };
}
