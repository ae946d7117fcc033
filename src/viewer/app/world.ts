import { type Camera, type Light, OrthographicCamera, type RendererOptions, type Vec3 } from 'shadecast';
import { fitFov, type View } from '../controls/view.js';
import type { Demo, DemoName } from '../scenes/index.js';
import { Overlay } from '../state/overlay.js';
import type { State } from '../state/parameters.js';
import { LightList } from './light-list.js';
import type { UserModel } from './model.js';
import { isAnimated } from './motion.js';
import { patchesFor } from './patches.js';
import { rotationOf } from './pose.js';
import { Resources } from './resources.js';
import { Staging } from './staging.js';

/** A demo scene, with the user's edits and model laid over it. */
export class World {
  readonly name: DemoName;
  readonly demo: Demo;
  readonly lights: LightList;
  readonly overlay = new Overlay();
  readonly resources = new Resources();
  staging: Staging | null = null;
  /** The scene's own, unless the model is seen through an orthographic one. */
  camera: Camera;
  private readonly orthographic = new OrthographicCamera();
  private readonly home: View & { fov: number };
  private readonly sliders = new Map<string, number>();
  private animated = false;
  private animatedWith: string | null = null;

  constructor(name: DemoName, demo: Demo) {
    this.name = name;
    this.demo = demo;
    this.camera = demo.camera;
    this.lights = new LightList(demo);
    this.home = { position: demo.camera.position, target: demo.target, fov: demo.camera.fov };
  }

  get model(): UserModel | null {
    return this.staging?.model ?? null;
  }

  /** What new lights aim at, and what sets the scale of the controls. */
  get subject(): { position: Vec3; size: number } {
    return this.staging?.subject ?? this.demo.subject;
  }

  /** What the scene and the model change from the renderer's defaults. */
  get options(): RendererOptions {
    const exposure = this.staging?.defaults.exposure;
    return { ...this.demo.options, ...(exposure && { exposure }) };
  }

  setModel(model: UserModel | null): void {
    if (model === this.model) return;
    const { demo, home } = this;
    // The model must leave as it came, since it may go on to another scene.
    this.overlay.apply([]);
    if (this.model?.node.parent === demo.scene) demo.scene.remove(this.model.node);
    demo.subject.node.visible = !model;
    if (model) demo.scene.add(model.node);
    this.staging = model && new Staging(model, demo, home, home.fov);
    this.lights.setExtra(this.staging?.lights ?? []);
  }

  apply(state: State): void {
    const { demo, lights, overlay, staging } = this;
    lights.sync(state);
    for (const control of demo.controls ?? []) {
      const value = state[`scene.${control.key}`] ?? control.initial;
      if (value !== this.sliders.get(control.key)) control.apply(value);
      this.sliders.set(control.key, value);
    }
    staging?.model.choose(state);
    overlay.reassert();
    const staged = staging?.patches((target, property) => overlay.original(target, property)) ?? [];
    overlay.apply([...staged, ...patchesFor({ ...staging?.defaults, ...state }, this)]);
    const edits = Object.keys(state).filter((key) => key.startsWith('light.')).join();
    if (edits === this.animatedWith) return;
    this.animatedWith = edits;
    this.animated = isAnimated(demo.scene, (seconds) => this.animate(seconds));
  }

  /** Whether time changes the picture. It may not, once the user holds the camera and every light that moved. */
  moves(state: State): boolean {
    return this.animated || !!this.model?.duration || (!!this.demo.cameraAt && !this.model && !state.camera);
  }

  /** The light that the panel edits and the inspector shows. */
  selected(state: State): [id: string, light: Light] | undefined {
    const all = [...this.lights.present];
    return all.find(([id]) => id === state.select) ?? all[0];
  }

  viewAt(state: State, seconds: number): View {
    const automatic = this.staging?.shot(state) ?? { ...this.home, position: this.demo.cameraAt?.(seconds) ?? this.home.position };
    return { position: state.camera ?? automatic.position, target: state.target ?? automatic.target };
  }

  /** The field of view that the scene or the model was composed for, on a wide screen. */
  fovFor(state: State): number {
    return (this.staging?.shot(state) ?? this.home).fov;
  }

  /** Puts everything where it is at this time. */
  pose(state: State, seconds: number, aspect: number): void {
    const { camera } = this.demo;
    this.model?.seek(seconds);
    this.animate(seconds);
    const { position, target } = this.viewAt(state, seconds);
    // A camera of the file's may be rolled or orthographic, which it stays until the user takes over.
    const authored = state.camera || state.target ? undefined : this.staging?.shot(state).camera;
    camera.position = position;
    if (authored) camera.rotation = rotationOf(authored);
    else camera.lookAt(target);
    camera.fov = fitFov(state.fov ?? this.fovFor(state), aspect);
    this.camera = camera;
    if (authored?.type !== 'orthographic' || state.fov) return;
    const [scale] = this.model!.node.scale;
    const lens = { height: (authored.height * scale) / Math.min(aspect || 1, 1), near: authored.near * scale, far: authored.far * scale };
    this.camera = Object.assign(this.orthographic, lens, { position, rotation: camera.rotation });
  }

  private animate(seconds: number): void {
    this.demo.animate(seconds);
    this.overlay.reassert();
  }
}
