import type { Capabilities } from '../gpu/capabilities.js';
import { FRUSTUM_PLANES } from '../maths/frustum.js';
import type { Color } from '../maths/types.js';
import { Watch } from '../maths/watch.js';
import { Frame, type Route } from '../passes/frame.js';
import type { Camera } from '../scene/camera.js';
import type { Light } from '../scene/light.js';
import type { Scene } from '../scene/scene.js';
import { anySoft, lightingOf } from '../shadows/light-features.js';
import { FILTER_TEXELS } from '../shadows/limits.js';
import { planShadows } from '../shadows/plan.js';
import { DRAWN } from '../spatial/box-tree.js';
import { SceneIndex } from '../spatial/scene-index.js';
import { SURFACE } from '../spatial/surface.js';
import { CROWD_MEMORY, defaultShadowMemory, hasPhoneScreen, PHONE_CROWD_MEMORY } from './device-defaults.js';
import type { RendererExtension } from './extension.js';
import type { Retreat } from './retreat.js';
import type { RendererSettings } from './settings.js';

const RGBA16F = 0x881a;

/** Works out what a frame draws, with no GL. What it remembers is true of one pipeline's maps, so the two come and go together. */
export class FramePlanner {
  /** The shadow maps hold one scene at a time, so another scene takes a new frame. */
  frame: Frame | null = null;

  private readonly small = hasPhoneScreen();
  private readonly policyInputs = new Watch();
  private readonly routeInputs = new Watch();
  private readonly lightInputs = new Watch();
  private lights: readonly Light[] = [];

  constructor(
    private readonly capabilities: Capabilities, private readonly settings: RendererSettings, private readonly retreat: Retreat,
  ) {}

  /** Brings the scene up to date, and chooses its lights and its route: all that decides which programs and targets it needs. */
  survey(scene: Scene, camera: Camera, width: number, height: number, extension: RendererExtension | null): Frame {
    const { settings } = this;
    if (this.frame?.index.scene !== scene) {
      for (const state of this.frame?.lights.shadowed ?? []) state.resize(0);
      this.frame = new Frame(SceneIndex.of(scene));
    }
    const { frame } = this;
    const { index, eye, lights, grading } = frame;
    frame.width = width;
    frame.height = height;
    frame.small = this.small;
    eye.follow(camera, width, height);
    index.update(eye.origin);
    this.updatePolicy(frame, !extension?.wholeShadows);
    lights.update(this.lightsOf(index), index, eye, frame.policy);
    frame.table.assignRows(lights.drawn);
    frame.lighting = lightingOf(lights.all) | lightingOf(lights.fading);
    frame.soft = anySoft(lights.all);
    const inspecting = !!extension?.surfaceShader;
    this.routeInputs.see(frame).see(index.batches.version).see(index.casterBatches.version).see(scene.version).see(settings.version);
    if (this.routeInputs.see(inspecting).changed()) frame.route = this.chooseRoute(frame, inspecting);
    grading[0] = settings.exposure;
    grading[1] = settings.bloomThreshold;
    grading[2] = settings.bloomStrength;
    this.chooseBackground(frame);
    return frame;
  }

  /** Lists a surveyed frame's draws, for the camera and for the shadow views that are stale. */
  plan(frame: Frame): Frame {
    const { eye, index, visible, drawList, lights, policy } = frame;
    index.tree.query(visible, DRAWN, eye.planes, policy.frustumCulling ? FRUSTUM_PLANES : 0);
    drawList.reset();
    drawList.behind.readers = frame.route.readsBehind;
    // Each copy stores and loads the whole picture on a tile-based GPU.
    drawList.behind.limit = this.small ? 3 : 8;
    drawList.addVisible(visible, index.tree.boxes, eye, frame.opaque, frame.blended);
    planShadows(frame.shadows, lights.allocation, frame);
    frame.shutIn.advance(lights.shadowed);
    return frame;
  }

  private lightsOf({ lights, scene }: SceneIndex): readonly Light[] {
    const sun = scene.environment && scene.environment.sunFor(this.small);
    if (this.lightInputs.see(lights).see(sun).changed()) this.lights = sun ? [...lights, sun] : lights;
    return this.lights;
  }

  private chooseBackground({ index: { scene }, route, background, underlay }: Frame): void {
    const color = scene.background as Color | null;
    background[3] = +!(route.transparent || route.backdrop);
    underlay[3] = +!!color;
    for (let i = 0; i < 3; i++) {
      underlay[i] = color ? Math.min(color[i], 1) : 0;
      background[i] = color ? Math.min(color[i] * this.settings.exposure, 6e4) * background[3] : 0;
    }
  }

  private updatePolicy(frame: Frame, skipUnseen: boolean): void {
    const { shadowMemory, shadowFilter, shadowCullFace: cullFace, frustumCulling, shadowCubes: cubes } = this.settings;
    const { maxTargetSize: maxAtlasSize, maxCubeSize } = this.capabilities;
    this.policyInputs.see(frame).see(shadowMemory).see(shadowFilter).see(cullFace).see(frustumCulling).see(cubes);
    if (!this.policyInputs.see(skipUnseen).changed()) return;
    const auto = shadowMemory === 'auto';
    frame.policy = {
      filterTexels: FILTER_TEXELS[shadowFilter], cullFace, frustumCulling, skipUnseen, cubes, maxAtlasSize, maxCubeSize,
      budget: Math.min(auto ? defaultShadowMemory() : shadowMemory, this.retreat.shadowBudget),
      crowdBudget: !auto ? Infinity : this.small ? PHONE_CROWD_MEMORY : CROWD_MEMORY,
      mapHalvings: +this.small,
    };
  }

  private chooseRoute({ index, route: previous }: Frame, inspecting: boolean): Route {
    const { settings, retreat } = this;
    const { scene } = index;
    const hdr = retreat.hdr && !inspecting;
    const multisampling = settings.antialias === true && (settings.isSet('antialias') || !this.small);
    const samples = hdr && multisampling && retreat.multisampling ? this.capabilities.samples : 0;
    const fxaa = hdr && settings.antialias !== false && !samples;
    const bloom = hdr && settings.bloom;
    const haze = hdr && scene.haze > 0;
    const batches = [...index.batches.all.values()];
    const used = batches.reduce((bits, { surface }) => bits | surface.bits, 0);
    const displayAsked = settings.blendSpace === 'display' && !bloom && !haze;
    const backdrop = !!scene.backdrop && !inspecting;
    const transparent = !backdrop && (scene.background ? !scene.toneMapBackground : settings.alpha);
    // Multiplying is right only on linear light, with no page behind it.
    const readers = displayAsked || transparent || this.capabilities.hdrFormat !== RGBA16F ? SURFACE.GLASS : SURFACE.REFRACTS;
    const readsBehind = hdr ? used & readers : 0;
    const direct = !(samples || fxaa || bloom || haze || readsBehind || (hdr && !displayAsked && used & SURFACE.BLEND));
    const route = {
      direct, display: direct || displayAsked, displayAsked, samples, lacksSamples: multisampling && !samples && !inspecting, fxaa,
      bloom, haze, fog: !!scene.fog, transparent, backdrop, readsBehind, toneMapping: settings.toneMapping,
      linearOutput: settings.outputSpace === 'linear', plainBackdrop: backdrop && displayAsked && !scene.toneMapBackground,
      backgroundFirst: batches.some(({ look }) => !(look.bits & SURFACE.BLEND) && (!look.depthTest || look.depthWrite === false)),
      tints: [...index.casterBatches.all.values()].some(({ surface }) => surface.bits & SURFACE.TINT),
    };
    return JSON.stringify(route) === JSON.stringify(previous) ? previous : route;
  }
}
