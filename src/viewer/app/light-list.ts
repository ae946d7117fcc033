import { DirectionalLight, type Light, PointLight, SpotLight } from 'shadecast';
import type { Demo } from '../scenes/index.js';
import { lightKey, type LightProperty, splitLightKey, type State } from '../state/parameters.js';
import { positionOf, rotationOf } from './pose.js';

const KINDS = { directional: DirectionalLight, spot: SpotLight, point: PointLight };

/** Links know a light by its name in lower case, so they survive a change in the order of a scene's lights. */
export function freeId(name: string, taken: (id: string) => boolean): string {
  const base = name.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '').match(/[a-z0-9]+/g)?.join('-').slice(0, 50) ?? 'light';
  let id = base;
  for (let n = 2; taken(id); n++) id = `${base}-${n}`;
  return id;
}

/** The object and the property that a light's parameter stands for. */
export function locate(light: Light, property: LightProperty): [target: object, name: string] {
  return property.startsWith('shadow.') ? [light.shadow, property.slice('shadow.'.length)] : [light, property];
}

/** A position or a rotation is in the world. */
export function readLight(light: Light, property: LightProperty): unknown {
  if (property === 'position' || property === 'rotation') return (property === 'position' ? positionOf : rotationOf)(light);
  return Reflect.get(...locate(light, property));
}

/** A scene's own lights, among which a model's may count, and those that the user has added, by id. */
export class LightList {
  readonly own = new Map<string, Light>();
  private readonly added = new Map<string, Light>();
  private readonly demo: Demo;
  /** In the panel's order, without those that were removed. */
  present = new Map<string, Light>();

  constructor(demo: Demo) {
    this.demo = demo;
    this.setExtra([]);
  }

  /** Counts these among the scene's own, in place of the last ones. Those that no model holds are put in the scene. */
  setExtra(lights: readonly Light[]): void {
    const { scene } = this.demo;
    scene.remove(...[...this.own.values()].filter((light) => light.parent === scene && !this.demo.lights.includes(light)));
    scene.add(...lights.filter((light) => !light.parent));
    this.own.clear();
    for (const light of [...this.demo.lights, ...lights]) this.own.set(freeId(light.name, (id) => this.own.has(id)), light);
  }

  get(id: string): Light | undefined {
    return this.own.get(id) ?? this.added.get(id);
  }

  /** Creates, removes and pins lights as the state says. */
  sync(state: State): void {
    const { scene, pinned } = this.demo;
    for (const [id, light] of this.added) {
      if (state[lightKey(id, 'type')] === light.type && !this.own.has(id)) continue;
      scene.remove(light);
      this.added.delete(id);
    }
    for (const [key, type] of Object.entries(state)) {
      const { id = '', property } = splitLightKey(key) ?? {};
      if (property !== 'type' || this.get(id)) continue;
      const light = new KINDS[type as Light['type']]({ name: id });
      this.added.set(id, light);
      scene.add(light);
    }
    pinned.clear();
    for (const [id, light] of this.own) {
      if ((['position', 'rotation', 'removed'] as const).some((property) => state[lightKey(id, property)])) pinned.add(light);
    }
    this.present = new Map([...this.own, ...this.added].filter(([id]) => !state[lightKey(id, 'removed')]));
  }
}
