import { CoverageStore } from '../gpu/coverages.js';
import type { Device } from '../gpu/device.js';
import { GeometryStore } from '../gpu/geometries.js';
import type { Programs } from '../gpu/programs.js';
import { ShadowMaps } from '../gpu/shadow-maps.js';
import { Target } from '../gpu/target.js';
import { TextureStore } from '../gpu/textures.js';
import { BloomPass } from '../passes/bloom-pass.js';
import { FrameUniforms } from '../passes/frame-uniforms.js';
import type { Frame, Gpu, Sky, SkyConstructor } from '../passes/frame.js';
import { GoboPass } from '../passes/gobo-pass.js';
import { HazePass } from '../passes/haze-pass.js';
import { OutputPass } from '../passes/output-pass.js';
import { SceneTarget } from '../passes/scene-target.js';
import { ShadowPass } from '../passes/shadow-pass.js';
import { SurfacePass } from '../passes/surface-pass.js';
import { TintPass } from '../passes/tint-pass.js';
import { ALL_LIGHTING } from '../shadows/light-features.js';
import type { RendererExtension } from './extension.js';
import { Residency } from './residency.js';

/** The passes and all that they hold on the GPU. It is thrown away with a lost context, or after a failed allocation. */
export class Pipeline {
  readonly gpu: Gpu;
  readonly surfacePass: SurfacePass;
  readonly residency: Residency;
  /** The frame that the GPU holds all the data of, if any. */
  frame: Frame | null = null;
  shadowDraws = 0;
  shadowTriangles = 0;

  private sky: Sky | null = null;
  private readonly uniforms: FrameUniforms;
  private readonly goboPass: GoboPass;
  private readonly shadowPass: ShadowPass;
  private readonly tintPass: TintPass;
  private readonly sceneTarget: SceneTarget;
  private readonly hazePass: HazePass;
  private readonly bloomPass: BloomPass;
  private readonly outputPass: OutputPass;
  private readonly passes: readonly { reserve(frame: Frame): void }[];

  constructor(device: Device, programs: Programs, maxTextureSize: number) {
    const textures = new TextureStore(device, Math.min(device.capabilities.maxTextureSize, maxTextureSize));
    const coverages = new CoverageStore(device, programs, textures);
    const gpu = (this.gpu = { device, programs, textures, coverages, geometries: new GeometryStore(device), maps: new ShadowMaps(device) });
    this.uniforms = new FrameUniforms(device);
    this.residency = new Residency(gpu);
    this.passes = [
      (this.goboPass = new GoboPass(gpu)),
      (this.shadowPass = new ShadowPass(gpu)),
      (this.tintPass = new TintPass(gpu)),
      (this.sceneTarget = new SceneTarget(device)),
      (this.surfacePass = new SurfacePass(gpu)),
      (this.hazePass = new HazePass(gpu)),
      (this.bloomPass = new BloomPass(gpu)),
      (this.outputPass = new OutputPass(gpu)),
    ];
  }

  /** One planned frame, top to bottom. */
  draw(frame: Frame, extension: RendererExtension | null, refine: boolean): void {
    const { device } = this.gpu;
    this.upload(frame, extension, refine);
    extension?.onPass?.('shadows', frame);
    const { draws, triangles } = device;
    this.shadowPass.draw(frame);
    this.tintPass.draw(frame);
    this.shadowDraws = device.draws - draws;
    this.shadowTriangles = device.triangles - triangles;
    if (frame.sky) extension?.onPass?.('sky', frame);
    frame.sky?.draw(frame);
    this.present(frame, extension);
    this.surfacePass.linkSpares();
    this.frame = frame;
  }

  /** The passes from the surfaces to the canvas. They can be run again until the next frame is planned. */
  present(frame: Frame, extension: RendererExtension | null, canvas: WebGLFramebuffer | null = null): void {
    const { sceneTarget } = this;
    const { route } = frame;
    extension?.onPass?.('surfaces', frame);
    sceneTarget.begin(frame, canvas);
    const fills = route.display && !route.backdrop;
    if (fills && route.backgroundFirst) this.outputPass.drawBackground(frame);
    this.surfacePass.draw(frame, frame.opaque, extension?.surfaceShader);
    if (route.backdrop) frame.sky!.drawBackdrop(frame);
    if (fills && !route.backgroundFirst) this.outputPass.drawBackground(frame);
    this.surfacePass.draw(frame, frame.blended, extension?.surfaceShader);
    sceneTarget.end(frame);
    if (route.haze) {
      extension?.onPass?.('haze', frame);
      this.hazePass.draw(frame, sceneTarget.resolved.depth!);
    }
    if (route.bloom) {
      extension?.onPass?.('bloom', frame);
      this.bloomPass.draw(frame, sceneTarget.resolved);
    }
    if (!route.direct) {
      extension?.onPass?.('output', frame);
      this.outputPass.draw(frame, canvas, sceneTarget.resolved, this.bloomPass, this.hazePass);
      this.gpu.device.discard('depth');
    }
    extension?.onPass?.('end', frame);
    extension?.afterFrame?.(this.gpu, frame);
  }

  /** Starts to link the frame's programs, and allocates its targets. */
  reserve(frame: Frame): void {
    this.frame = null;
    this.gpu.maps.sync(frame.lights.allocation);
    const source = frame.index.scene.environment ?? frame.index.scene.backdrop;
    if (!source) this.sky?.free();
    frame.sky = this.sky = source && (this.sky ?? new (source.Sky as SkyConstructor)(this.gpu));
    frame.sky?.reserve(frame);
    for (let i = 0; i < this.passes.length; i++) this.passes[i].reserve(frame);
  }

  /**
   * Draws one pixel of every pass, because some drivers build a program for a target and blend mode only when first drawn with.
   * A canvas that shows a picture would lose it, so then a target of the same format stands in.
   */
  rehearse(frame: Frame, canvasInUse: boolean): void {
    const { device } = this.gpu;
    const { gl, state } = device;
    const standIn = new Target(device, gl.RGBA8);
    if (canvasInUse) standIn.ensure(1, 1, 'buffer');
    this.upload(frame, null, false);
    state.rehearsing = true;
    try {
      this.shadowPass.draw(frame);
      this.tintPass.draw(frame);
      frame.sky?.draw(frame);
      this.present(frame, null, standIn.framebuffer);
      // Software GL would spend seconds on each.
      if (!device.capabilities.software) this.rehearseSpares(frame, standIn.framebuffer);
      state.clearColor(new Float32Array(4));
      gl.clear(gl.COLOR_BUFFER_BIT);
    } finally {
      state.rehearsing = false;
      state.bindFramebuffer(null);
      standIn.free();
      frame.shadows.undo();
      frame.sky?.undo();
    }
  }

  private rehearseSpares(frame: Frame, canvas: WebGLFramebuffer | null): void {
    const { lighting, soft } = frame;
    // A bit beyond all that exist, which no cut-down program has.
    frame.lighting = ALL_LIGHTING + 1;
    for (frame.soft of [false, true]) this.present(frame, null, canvas);
    Object.assign(frame, { lighting, soft });
  }

  /** Everything is allocated and uploaded before any pass begins, so that none is interrupted or draws into what was refused. */
  private upload(frame: Frame, extension: RendererExtension | null, refine: boolean): void {
    const { device, maps, coverages } = this.gpu;
    device.draws = device.triangles = 0;
    this.reserve(frame);
    maps.syncLayers(frame.shadows);
    this.tintPass.sync(frame);
    frame.sky?.plan(frame, refine);
    device.confirm();
    extension?.onPass?.('gobos', frame);
    // First, so that the pictures that it has done with are freed in this frame.
    this.goboPass.draw();
    this.residency.update(frame, this.goboPass.sources);
    device.confirm();
    frame.table.write(frame.lights.drawn, frame.eye.origin, frame.index.tree.bounds, frame.policy.filterTexels);
    if (frame.route.tints) frame.shadows.tints.write(frame.table.words, frame.lights.drawn);
    coverages.draw();
    this.uniforms.upload(frame);
  }
}
