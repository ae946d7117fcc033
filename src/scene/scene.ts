import type { Color } from '../maths/types.js';
import { type Check, color, nonNegative } from './checks.js';
import { type ChangeQueue, SceneNode } from './node.js';
import { applyOptions, track } from './tracked.js';

/** One colour from all sides, or a sky above and a ground below. */
export type Ambient = Color | { readonly sky: Color; readonly ground: Color };

export type SceneOptions = Partial<Pick<Scene, 'name' | 'extras' | 'ambient' | 'background' | 'haze'>>;

const ambient: Check<Ambient> = (value, label) => {
  if (typeof value !== 'object' || !value || 'length' in value) return color(value, label);
  const { sky, ground } = value as Record<string, unknown>;
  return Object.freeze({ sky: color(sky, `${label}.sky`), ground: color(ground, `${label}.ground`) });
};

export class Scene extends SceneNode {
  declare ambient: Ambient;
  /** Linear, and tone mapped like the rest of the picture. */
  declare background: Color;
  /** How much light the air scatters, per metre. Above 0, spots and points show as beams; 0.02 is a light mist. */
  declare haze: number;

  /** @internal Set by whoever drains the queue; until then there is no one to keep changes for. */
  listener: ChangeQueue | null = null;

  static {
    track(this.prototype, 'scene', {
      ambient: [{ sky: [0.3, 0.34, 0.42], ground: [0.1, 0.09, 0.08] }, ambient],
      background: [[0, 0, 0], color],
      haze: [0, nonNegative],
    });
  }

  constructor(options: SceneOptions = {}) {
    super();
    this.queue = { push: (node: SceneNode): void => this.listener?.push(node) };
    applyOptions(this, options, 'Scene');
  }
}
