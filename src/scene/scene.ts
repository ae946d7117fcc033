/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging -- only an interface can declare a setter wider than its getter */
import type { Color, ColorInput, Vec3 } from '../maths/types.js';
import { type Check, color, finite, flag, fraction, instanceOf, nonNegative, numbers, oneOf, or, reject } from './checks.js';
import { SceneEnvironment } from './environment.js';
import { type ChangeQueue, SceneNode } from './node.js';
import { applyOptions, edits, track, Tracked } from './tracked.js';

/**
 * One colour from all sides, or a sky above and a ground below; `up` is +Y unless given. With `reflected: false` it lights matt colour
 * alone, and leaves metals black.
 */
export type Ambient<C = Color> = C | { readonly sky: C; readonly ground: C; readonly up?: Vec3; readonly reflected?: boolean };

/**
 * Surfaces take on `color` with depth: evenly from `near` to `far`, or by 1 - exp(-density × depth). The 'smooth' curve eases the
 * first at both ends, and squares the second's exponent.
 */
export type Fog<C = Color> = { readonly color: C; readonly curve?: 'plain' | 'smooth' }
  & ({ readonly near: number; readonly far: number } | { readonly density: number });

export type SceneOptions = { background?: ColorInput | null; ambient?: Ambient<ColorInput>; fog?: Fog<ColorInput> | null }
  & Partial<Pick<Scene, 'name' | 'extras' | 'toneMapBackground' | 'environment' | 'backdrop' | 'backdropBlur' | 'haze'>>;

const BLACK: Color = Object.freeze([0, 0, 0]);
const background = or(null, color);
const environment = or(null, instanceOf(SceneEnvironment, "environment from 'shadecast/environment'"));

const fog: Check<Fog> = (value, label) => {
  const given = applyOptions({ color: null, curve: null, near: null, far: null, density: null }, value, 'scene.fog');
  const curve = given.curve === null ? {} : { curve: oneOf('plain', 'smooth')(given.curve, 'fog.curve') };
  const shared = { color: color(given.color, 'fog.color'), ...curve };
  if ((given.far === null) === (given.density === null)) reject(label, '{ color, near, far } or { color, density }', value);
  if (given.far === null) return Object.freeze({ ...shared, density: nonNegative(given.density, 'fog.density') });
  const [near, far] = [finite(given.near ?? 0, 'fog.near'), finite(given.far, 'fog.far')];
  return far > near ? Object.freeze({ ...shared, near, far }) : reject('fog.far', `greater than fog.near (${near})`, far);
};

const ambient: Check<Ambient> = (value, label) => {
  if (typeof value !== 'object' || !value || 'length' in value) return color(value, label);
  const { sky, ground, up, reflected } = value as Record<string, unknown>;
  return Object.freeze({
    sky: color(sky, `${label}.sky`),
    ground: color(ground, `${label}.ground`),
    ...up !== undefined && { up: numbers<Vec3>(3, 'a direction', (way) => Math.hypot(...way) > 0)(up, `${label}.up`) },
    ...reflected !== undefined && { reflected: flag(reflected, `${label}.reflected`) },
  });
};

export interface Scene {
  get ambient(): Ambient;
  set ambient(value: Ambient<ColorInput>);
  get fog(): Fog | null;
  set fog(value: Fog<ColorInput> | null);
}

/** The time of the last edit to an object, or to a material, geometry, texture or environment that it holds. */
function lastEdit({ version, values }: Tracked): number {
  return Object.values(values).reduce((last: number, value) => Math.max(last, value instanceof Tracked ? lastEdit(value) : 0), version);
}

export class Scene extends SceneNode {
  /** Light from all round, with shadows. */
  declare environment: SceneEnvironment | null;
  /** A picture to show in place of the background colour, often the same as `environment`; and how blurred, from 0 to 1. */
  declare backdrop: SceneEnvironment | null;
  declare backdropBlur: number;
  /**
   * False shows the background colour as it is, whatever the exposure and tone mapping, so that white comes out as 255.
   * It holds for a backdrop too if the renderer's `blendSpace` is 'display'.
   */
  declare toneMapBackground: boolean;
  /** How much light the air scatters, per metre. Above 0, spots and points show as beams; 0.02 is a light mist. */
  declare haze: number;

  /** @internal Set by whoever drains the queue; until then there is no one to keep changes for. */
  listener: ChangeQueue | null = null;

  private nodeChanges = 0;
  private editsSeen = -1;
  private editedAt = 0;

  static {
    track(this.prototype, 'scene', {
      ambient: [{ sky: [0.3, 0.34, 0.42], ground: [0.1, 0.09, 0.08] }, ambient],
      environment: [null, environment],
      backdrop: [null, environment],
      backdropBlur: [0, fraction],
      toneMapBackground: [true, flag],
      fog: [null, or(null, fog)],
      haze: [0, nonNegative],
    });
  }

  constructor(options: SceneOptions = {}) {
    super();
    this.queue = {
      push: (node: SceneNode): void => {
        this.nodeChanges++;
        this.listener?.push(node);
      },
    };
    applyOptions(this, options, 'Scene');
  }

  /** For drawing on demand: read it after a frame, and it is higher once anything in the scene has been edited. */
  get revision(): number {
    if (this.editsSeen !== edits.count) this.traverse((node) => (this.editedAt = Math.max(this.editedAt, lastEdit(node))));
    this.editsSeen = edits.count;
    return this.nodeChanges + this.editedAt;
  }

  /** Linear. Null lets the page show through, if the renderer has `alpha`, and is then also what this returns. */
  get background(): Color {
    return (this.isSet('background') ? this.values.background : BLACK) as Color;
  }
  set background(value: ColorInput | null) {
    this.values.background = background(value, 'scene.background');
    this.changed();
  }
}
