import { ShadecastError } from '../errors.js';
import { AllocationFailure, Device } from '../gpu/device.js';
import { Programs } from '../gpu/programs.js';
import { type Camera, OrthographicCamera, PerspectiveCamera } from '../scene/camera.js';
import { reject } from '../scene/checks.js';
import { Scene } from '../scene/scene.js';
import { applyOptions } from '../scene/tracked.js';
import { assertDepthRange } from '../spatial/viewpoint.js';
import { type Canvas, fitCanvas, hasCssSize } from './canvas-size.js';
import type { RendererExtension } from './extension.js';
import { Governor } from './governor.js';
import { Pipeline } from './pipeline.js';
import { Retreat } from './retreat.js';
import { type RendererOptions, RendererSettings } from './settings.js';
import { type Circumstances, StatsReport } from './stats-report.js';
import type { RendererStats } from './stats.js';
import { warmUp } from './warm-up.js';

/** `prepare` gives the page a turn after this many milliseconds of work. */
const SLICE_MS = 8;

function createContext(canvas: Canvas): WebGL2RenderingContext {
  if (typeof canvas?.getContext !== 'function') reject("The renderer's canvas", 'a canvas element or an OffscreenCanvas', canvas);
  // Multisampling is done in the renderer's own targets, so that it can be switched later.
  const gl = canvas.getContext('webgl2', { alpha: false, antialias: false, stencil: false }) as WebGL2RenderingContext | null;
  if (gl) return gl;
  throw new ShadecastError('NO_WEBGL2', 'The canvas gave no WebGL2 context. The browser lacks WebGL2 or has graphics acceleration '
    + 'switched off, or the canvas already has a context of another kind.');
}

/** Draws scenes into one canvas. */
export class Renderer extends RendererSettings {
  readonly canvas: HTMLCanvasElement | OffscreenCanvas;
  /** @internal */
  extension: RendererExtension | null = null;
  /** @internal Null until first needed, and while the context is lost. */
  pipeline: Pipeline | null = null;

  private readonly gl: WebGL2RenderingContext;
  private device: Device | null = null;
  private programs: Programs | null = null;
  private readonly retreat = new Retreat();
  private readonly governor = new Governor();
  private readonly report = new StatsReport();
  private readonly circumstances: Circumstances = { canvasLimited: false, governedScale: 1, retreatSteps: 0, wantsMultisampling: false };
  /** What to draw again when a lost context returns. */
  private lastScene: Scene | null = null;
  private lastCamera: Camera | null = null;
  private disposed = false;

  constructor(canvas: HTMLCanvasElement | OffscreenCanvas, options: RendererOptions = {}) {
    super();
    applyOptions(this, options, 'Renderer');
    this.gl = createContext((this.canvas = canvas));
    this.report.stats.contextLost = this.gl.isContextLost();
    canvas.addEventListener('webglcontextlost', this.onLost);
    canvas.addEventListener('webglcontextrestored', this.onRestored);
  }

  get stats(): RendererStats {
    return this.report.stats;
  }

  /** Compiles and uploads what `render` will need, a little at a time so that the page stays responsive. Optional. */
  async prepare(scene: Scene, camera: Camera): Promise<void> {
    this.check(scene, camera);
    if (this.gl.isContextLost()) return;
    try {
      const pipeline = this.ensurePipeline();
      let sliceEnd = performance.now() + SLICE_MS;
      for (const waiting of warmUp(pipeline, pipeline.survey(scene, camera, this.extension))) {
        if (!waiting && performance.now() < sliceEnd) continue;
        await new Promise((resume) => setTimeout(resume, waiting ? 4 : 0));
        // What is left undone, `render` does.
        if (pipeline !== this.pipeline || this.gl.isContextLost()) return;
        sliceEnd = performance.now() + SLICE_MS;
      }
    } catch (error) {
      this.recover(error);
    }
  }

  /** Draws a complete, current frame. It does nothing while the context is lost or the canvas has no pixels. */
  render(scene: Scene, camera: Camera): void {
    this.check(scene, camera);
    this.lastScene = scene;
    this.lastCamera = camera;
    const { targetFrameRate } = this;
    if (targetFrameRate && hasCssSize(this.canvas)) this.governor.noteFrame(performance.now(), targetFrameRate);
    else this.governor.reset();
    for (;;) {
      this.report.stats.contextLost = this.gl.isContextLost();
      if (this.report.stats.contextLost) return this.report.clear();
      try {
        return this.draw(scene, camera);
      } catch (error) {
        this.recover(error);
      }
    }
  }

  /** Frees everything on the GPU. Scenes are untouched, and the canvas can take another renderer. */
  dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    this.canvas.removeEventListener('webglcontextlost', this.onLost);
    this.canvas.removeEventListener('webglcontextrestored', this.onRestored);
    this.device?.freeAll(false);
    this.forgetContext();
    this.lastScene = this.lastCamera = null;
  }

  private draw(scene: Scene, camera: Camera): void {
    const { canvas, circumstances, pixelRatio, retreat } = this;
    const pipeline = this.ensurePipeline();
    const ratio = pixelRatio === 'auto' ? Math.min(globalThis.devicePixelRatio ?? 1, this.maxPixelRatio) : pixelRatio;
    circumstances.governedScale = this.governor.scale;
    circumstances.retreatSteps = retreat.total;
    circumstances.wantsMultisampling = this.antialias === true && !this.extension?.surfaceShader;
    const scale = this.governor.scale * retreat.resolutionScale;
    circumstances.canvasLimited = fitCanvas(canvas, ratio * scale, this.device!.capabilities.maxTargetSize);
    if (!canvas.width || !canvas.height) return this.report.clear();
    this.report.write(pipeline, pipeline.draw(scene, camera, this.extension), circumstances);
  }

  private check(scene: Scene, camera: Camera): void {
    if (this.disposed) throw new ShadecastError('DISPOSED', 'This renderer has been disposed. Make a new one to draw again.');
    if (!(scene instanceof Scene)) reject('The scene to draw', 'a Scene', scene);
    if (!(camera instanceof PerspectiveCamera || camera instanceof OrthographicCamera)) {
      reject('The camera to draw with', 'a camera', camera);
    }
    assertDepthRange(camera);
  }

  private ensurePipeline(): Pipeline {
    this.device ??= new Device(this.gl);
    this.programs ??= new Programs(this.device);
    return (this.pipeline ??= new Pipeline(this.device, this.programs, this, this.retreat));
  }

  /** Returns if drawing may be tried again, and throws otherwise. Half-made work is dropped either way. */
  private recover(error: unknown): void {
    // A context lost in mid-frame makes every call fail in its own way.
    if (this.gl.isContextLost()) return this.forgetContext();
    const { device, pipeline } = this;
    const held = { shadows: 0, targets: 0, textures: 0, geometry: 0, ...device?.bytes };
    device?.freeAll(true);
    this.pipeline = null;
    if (!(error instanceof AllocationFailure)) throw error;
    if (this.retreat.step(error.purpose, held, pipeline?.frame?.lights.allocation.bytes ?? 0, pipeline?.gpu.textures.largest ?? 1)) return;
    throw new ShadecastError('OUT_OF_MEMORY', `${error.message} Quality is already at its lowest; draw a smaller scene.`);
  }

  private forgetContext(): void {
    this.device = this.programs = this.pipeline = null;
    this.report.clear();
    this.report.stats.gpuBytes = this.report.stats.shadowBytes = 0;
  }

  private readonly onLost = (event: Event): void => {
    // Without this the browser never gives the context back.
    event.preventDefault();
    this.forgetContext();
    this.report.stats.contextLost = true;
  };

  private readonly onRestored = (): void => {
    this.forgetContext();
    this.report.stats.contextLost = false;
    if (this.lastScene && this.lastCamera) this.render(this.lastScene, this.lastCamera);
  };
}
