import type { Device } from '../gpu/device.js';
import { GeometryStore } from '../gpu/geometries.js';
import type { Programs } from '../gpu/programs.js';
import { ShadowMaps } from '../gpu/shadow-maps.js';
import { TextureStore } from '../gpu/textures.js';
import { FRUSTUM_PLANES } from '../maths/frustum.js';
import { BloomPass } from '../passes/bloom-pass.js';
import { FrameUniforms } from '../passes/frame-uniforms.js';
import { Frame, type Gpu } from '../passes/frame.js';
import { GoboPass } from '../passes/gobo-pass.js';
import { HazePass } from '../passes/haze-pass.js';
import { OutputPass, type Route } from '../passes/output-pass.js';
import { SceneTarget } from '../passes/scene-target.js';
import { ShadowPass } from '../passes/shadow-pass.js';
import { SurfacePass } from '../passes/surface-pass.js';
import { TONE_MAPPINGS } from '../passes/tone-mappings.js';
import type { Camera } from '../scene/camera.js';
import type { Scene } from '../scene/scene.js';
import { anySoft, lightingOf } from '../shadows/light-features.js';
import { FILTER_TEXELS, type ShadowPolicy } from '../shadows/limits.js';
import { DRAWN } from '../spatial/box-tree.js';
import { SURFACE } from '../spatial/look.js';
import { SceneIndex } from '../spatial/scene-index.js';
import type { RendererExtension } from './extension.js';
import { Residency } from './residency.js';
import type { Retreat } from './retreat.js';
import { defaultShadowMemory, type RendererSettings } from './settings.js';

/** The passes and all that they hold on the GPU. It is thrown away with a lost context, or after a failed allocation. */
export class Pipeline {
  readonly gpu: Gpu;
  readonly surfacePass: SurfacePass;
  readonly route: Route = { direct: true, samples: 0, fxaa: false, bloom: false, haze: false, toneMapping: 0 };
  /** The shadow maps hold one scene at a time, so another scene takes a new frame. */
  frame: Frame | null = null;
  shadowDraws = 0;
  shadowTriangles = 0;

  private readonly policy: ShadowPolicy;
  private readonly uniforms: FrameUniforms;
  private readonly goboPass: GoboPass;
  private readonly shadowPass: ShadowPass;
  private readonly sceneTarget: SceneTarget;
  private readonly hazePass: HazePass;
  private readonly bloomPass: BloomPass;
  private readonly outputPass: OutputPass;
  private readonly residency: Residency;
  private readonly defaultBudget = defaultShadowMemory();
  /** What the blended flag, and then the linked programs, were worked out for. */
  private batchesVersion = -1;
  private blended = false;
  private linkedFor = -1;

  constructor(device: Device, programs: Programs, private readonly settings: RendererSettings, private readonly retreat: Retreat) {
    const { maxTextureSize, maxTargetSize, maxCubeSize } = device.capabilities;
    const textures = new TextureStore(device, Math.min(maxTextureSize, retreat.maxTextureSize));
    const gpu = (this.gpu = { device, programs, textures, geometries: new GeometryStore(device), maps: new ShadowMaps(device) });
    this.policy = {
      filterTexels: 0, cullFace: 'none', frustumCulling: true, skipUnseen: true,
      budget: 0, maxAtlasSize: maxTargetSize, maxCubeSize, version: 0,
    };
    this.uniforms = new FrameUniforms(device);
    this.goboPass = new GoboPass(gpu);
    this.shadowPass = new ShadowPass(gpu);
    this.sceneTarget = new SceneTarget(device);
    this.surfacePass = new SurfacePass(gpu);
    this.hazePass = new HazePass(gpu);
    this.bloomPass = new BloomPass(gpu);
    this.outputPass = new OutputPass(gpu);
    this.residency = new Residency(gpu);
  }

  /** One frame, top to bottom. */
  draw(scene: Scene, camera: Camera, extension: RendererExtension | null): Frame {
    const { gpu, route, settings, sceneTarget } = this;
    const { device } = gpu;
    const frame = this.survey(scene, camera, extension);
    const { eye, index, visible, drawList, lights, policy } = frame;

    index.tree.query(visible, DRAWN, eye.planes, policy.frustumCulling ? FRUSTUM_PLANES : 0);
    drawList.reset();
    drawList.addVisible(visible, index.tree.boxes, eye, frame.surfaces);
    gpu.maps.sync(lights);
    frame.shadows.plan(lights, visible);
    gpu.geometries.uploadInstances(drawList);

    extension?.onPass?.('gobos');
    this.goboPass.draw(frame);
    if (this.residency.update(index, this.goboPass)) this.forgetDeparted(frame);
    frame.table.write(lights, eye.origin, index.tree.bounds, policy.filterTexels);
    this.uniforms.upload(frame, settings.exposure);

    extension?.onPass?.('shadows');
    const { draws, triangles } = device;
    this.shadowPass.draw(frame);
    this.shadowDraws = device.draws - draws;
    this.shadowTriangles = device.triangles - triangles;

    extension?.onPass?.('surfaces');
    sceneTarget.begin(frame, route, settings.exposure);
    this.surfacePass.draw(frame, extension?.surfaceShader);
    if (!route.direct) this.finishHdr(frame, extension);
    else if (scene.background[0] + scene.background[1] + scene.background[2] > 0) this.outputPass.drawBackground(route);
    extension?.onPass?.('end');
    extension?.afterFrame?.(gpu, frame);
    return frame;
  }

  /** Brings the scene up to date, chooses its lights and route, and starts to link what those need. Draws nothing. */
  survey(scene: Scene, camera: Camera, extension: RendererExtension | null): Frame {
    const { gl } = this.gpu.device;
    if (this.frame?.index.scene !== scene) {
      for (const state of this.frame?.lights.shadowed ?? []) state.resize(0);
      this.frame = new Frame(SceneIndex.of(scene), this.policy);
      this.batchesVersion = -1;
    }
    const { frame } = this;
    this.gpu.device.draws = this.gpu.device.triangles = 0;
    this.gpu.textures.beginFrame();
    this.updatePolicy(!extension?.wholeShadows);
    frame.width = gl.drawingBufferWidth;
    frame.height = gl.drawingBufferHeight;
    frame.index.update();
    frame.eye.follow(camera, frame.width, frame.height);
    frame.lights.choose(frame.index.lights, frame.eye, this.policy);
    frame.lighting = lightingOf(frame.lights.all);
    frame.soft = anySoft(frame.lights.all);
    this.chooseRoute(frame, !!extension?.surfaceShader);
    this.link(frame);
    return frame;
  }

  private finishHdr(frame: Frame, extension: RendererExtension | null): void {
    const { route, settings, sceneTarget: { resolved } } = this;
    this.sceneTarget.resolve(route);
    if (route.haze) {
      extension?.onPass?.('haze');
      this.hazePass.draw(frame, resolved.depth!);
    }
    if (route.bloom) {
      extension?.onPass?.('bloom');
      this.bloomPass.draw(resolved, settings.bloomThreshold);
    }
    extension?.onPass?.('output');
    this.outputPass.draw(route, resolved, this.bloomPass, settings.bloomStrength, this.hazePass);
  }

  private updatePolicy(skipUnseen: boolean): void {
    const { policy, settings } = this;
    const { shadowMemory, shadowCullFace: cullFace, frustumCulling } = settings;
    const filterTexels = FILTER_TEXELS[settings.shadowFilter];
    const budget = Math.min(shadowMemory === 'auto' ? this.defaultBudget : shadowMemory, this.retreat.shadowBudget);
    const same = filterTexels === policy.filterTexels && cullFace === policy.cullFace && frustumCulling === policy.frustumCulling;
    if (same && skipUnseen === policy.skipUnseen && budget === policy.budget) return;
    Object.assign(policy, { filterTexels, cullFace, frustumCulling, skipUnseen, budget, version: policy.version + 1 });
  }

  private chooseRoute({ index }: Frame, inspecting: boolean): void {
    const { route, settings, retreat } = this;
    const version = index.batches.version + index.casterBatches.version;
    if (version !== this.batchesVersion) {
      this.batchesVersion = version;
      this.blended = [...index.batches.all.values()].some(({ surface }) => surface & SURFACE.BLEND);
      this.linkedFor = -1;
    }
    const hdr = retreat.hdr && !inspecting;
    route.samples = hdr && settings.antialias === true && retreat.multisampling ? this.gpu.device.capabilities.samples : 0;
    route.fxaa = hdr && settings.antialias !== false && !route.samples;
    route.bloom = hdr && settings.bloom;
    route.haze = hdr && index.scene.haze > 0;
    // Blending is right only on linear light.
    route.direct = !(route.samples || route.fxaa || route.bloom || route.haze || (hdr && this.blended));
    route.toneMapping = TONE_MAPPINGS.indexOf(settings.toneMapping);
    this.surfacePass.toneMapping = route.direct ? route.toneMapping : -1;
  }

  /** Covers meshes that are hidden or out of sight too, so that none stalls a later frame. Frees what the route lacks. */
  private link(frame: Frame): void {
    const { route } = this;
    const key = (this.surfacePass.variant(frame) << 5) | (route.toneMapping << 3) | (+route.fxaa << 2) | (+route.bloom << 1) | +route.haze;
    if (key === this.linkedFor) return;
    this.linkedFor = key;
    for (const { surface } of frame.index.batches.all.values()) this.surfacePass.program(frame, surface);
    for (const { surface } of frame.index.casterBatches.all.values()) this.shadowPass.link(surface);
    if (route.haze) this.hazePass.link();
    else this.hazePass.free();
    if (route.bloom) this.bloomPass.link();
    else this.bloomPass.free();
    this.outputPass.link(route);
  }

  /** Reused lists still name the meshes of earlier frames beyond their ends, and would keep removed ones alive. */
  private forgetDeparted({ visible, drawList, shadows }: Frame): void {
    visible.trim();
    drawList.trim();
    shadows.trim();
  }
}
