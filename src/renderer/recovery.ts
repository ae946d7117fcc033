import { ShadecastError } from '../errors.js';
import { AllocationFailure, Device, isAlive } from '../gpu/device.js';
import { Programs } from '../gpu/programs.js';
import type { Canvas } from './canvas-size.js';
import { ContextLease } from './context.js';
import { FramePlanner } from './frame-planner.js';
import { Pipeline } from './pipeline.js';
import { type Holdings, Retreat } from './retreat.js';
import type { RendererSettings } from './settings.js';

/** All that is derived from scenes, and so can be thrown away and made again. */
export interface Drawing {
  readonly planner: FramePlanner;
  readonly pipeline: Pipeline;
}

/** Keeps a renderer drawing through lost contexts and refused allocations. */
export class Recovery {
  readonly lease: ContextLease;
  readonly gl: WebGL2RenderingContext;
  retreat = new Retreat();
  drawing: Drawing | null = null;

  private device: Device | null = null;
  private programs: Programs | null = null;
  /** What the work that the present loss cut short was holding, if it cut any short. */
  private interrupted: Holdings | null = null;

  constructor(
    private readonly canvas: Canvas, private readonly settings: RendererSettings, private readonly notify: (lost: boolean) => void,
  ) {
    this.lease = ContextLease.take(canvas);
    this.gl = this.lease.gl;
    canvas.addEventListener('webglcontextlost', this.onLost);
    canvas.addEventListener('webglcontextrestored', this.onRestored);
  }

  begin(): Drawing {
    const device = (this.device ??= new Device(this.gl));
    this.programs ??= new Programs(device);
    return (this.drawing ??= {
      planner: new FramePlanner(device.capabilities, this.settings, this.retreat),
      pipeline: new Pipeline(device, this.programs, this.retreat.maxTextureSize),
    });
  }

  /** Call it when a frame or a preparation is complete. */
  end(): void {
    if (this.gl.isContextLost()) this.interrupted ??= this.holdings();
    else this.retreat.noteSuccess();
  }

  /** Drops half-made work. Returns true if drawing may be tried again, and false if the context has gone; otherwise it throws. */
  recover(error: unknown): boolean {
    const held = this.holdings();
    this.drawing = null;
    // A context that is going makes every call fail in its own way, and none of them is a verdict on the device.
    if (!isAlive(this.gl)) {
      this.interrupted ??= held;
      this.device = this.programs = null;
      return false;
    }
    this.device?.freeAll(true);
    if (!(error instanceof AllocationFailure)) throw error;
    if (this.retreat.step(error.purpose, held)) return true;
    // It did not help, and the smaller scene that comes next may need none of it.
    this.retreat = new Retreat();
    throw new ShadecastError('OUT_OF_MEMORY', `${error.message} Even the lowest quality does not fit; draw a smaller scene.`);
  }

  dispose(): void {
    this.canvas.removeEventListener('webglcontextlost', this.onLost);
    this.canvas.removeEventListener('webglcontextrestored', this.onRestored);
    this.device?.freeAll(false);
    this.forget();
    this.lease.release();
  }

  private holdings(): Holdings {
    const { device, drawing } = this;
    return {
      bytes: { shadows: 0, targets: 0, textures: 0, geometry: 0, ...device?.bytes },
      shadowBytes: drawing?.planner.frame?.lights.allocation.bytes ?? 0,
      largestTexture: drawing?.pipeline.gpu.textures.largest ?? 1,
      multisampled: !!drawing?.planner.frame?.route?.samples,
    };
  }

  private forget(): void {
    this.device = this.programs = this.drawing = this.interrupted = null;
  }

  private readonly onLost = (): void => {
    const { interrupted, drawing } = this;
    if (interrupted || drawing) this.retreat.noteLoss(!!interrupted, interrupted ?? this.holdings());
    this.forget();
    this.notify(true);
  };

  private readonly onRestored = (): void => {
    this.forget();
    this.notify(false);
  };
}
