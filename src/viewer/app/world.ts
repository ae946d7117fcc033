import type { ImageSource, Light, Scene } from 'shadecast';
import { fitFov, type View, viewOfBox } from '../controls/view.js';
import { loadGobo } from '../scenes/gobos.js';
import type { Demo, DemoName } from '../scenes/index.js';
import { Overlay } from '../state/overlay.js';
import { splitLightKey, type State } from '../state/parameters.js';
import { LightList } from './light-list.js';
import type { UserModel } from './model.js';
import { isAnimated } from './motion.js';
import { patchesFor } from './patches.js';

/** A demo scene, with the user's edits and model laid over it. */
export class World {
  readonly name: DemoName;
  readonly demo: Demo;
  readonly lights: LightList;
  readonly overlay = new Overlay();
  /** The field of view that the scene was composed for, on a wide screen. */
  readonly fov: number;
  private readonly home: View;
  private readonly gobos = new Map<string, ImageSource>();
  private readonly sliders = new Map<string, number>();
  private model: UserModel | null = null;
  private modelView: View | null = null;
  private animated = false;
  private animatedWith: string | null = null;

  constructor(name: DemoName, demo: Demo) {
    this.name = name;
    this.demo = demo;
    this.lights = new LightList(demo);
    this.fov = demo.camera.fov;
    this.home = { position: demo.camera.position, target: demo.target };
  }

  /** Fetches the gobos that the state names, so that `apply` need not wait. */
  async fetchGobos(state: State): Promise<void> {
    await Promise.all(Object.entries(state).map(async ([key, name]) => {
      if (splitLightKey(key)?.property !== 'gobo' || typeof name !== 'string' || name === 'none') return;
      this.gobos.set(name, await loadGobo(name));
    }));
  }

  setModel(model: UserModel | null): void {
    if (model === this.model) return;
    const { scene, subject } = this.demo;
    if (this.model) scene.remove(this.model.node);
    this.model = model;
    subject.node.visible = !model;
    this.modelView = model && viewOfBox(this.home, model.standAt(subject.position, subject.size), this.fov);
    if (model) scene.add(model.node);
  }

  apply(state: State): void {
    const { demo, lights, overlay } = this;
    lights.sync(state);
    for (const control of demo.controls ?? []) {
      const value = state[`scene.${control.key}`] ?? control.initial;
      if (value !== this.sliders.get(control.key)) control.apply(value);
      this.sliders.set(control.key, value);
    }
    overlay.reassert();
    overlay.apply(patchesFor(state, demo, lights, this.gobos, overlay.original(demo.scene, 'ambient') as Scene['ambient']));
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
    const automatic = this.modelView ?? { ...this.home, position: this.demo.cameraAt?.(seconds) ?? this.home.position };
    return { position: state.camera ?? automatic.position, target: state.target ?? automatic.target };
  }

  /** Puts everything where it is at this time. */
  pose(state: State, seconds: number, aspect: number): void {
    const { camera } = this.demo;
    this.animate(seconds);
    this.model?.seek(seconds);
    const { position, target } = this.viewAt(state, seconds);
    camera.position = position;
    camera.lookAt(target);
    camera.fov = fitFov(state.fov ?? this.fov, aspect);
  }

  private animate(seconds: number): void {
    this.demo.animate(seconds);
    this.overlay.reassert();
  }
}
