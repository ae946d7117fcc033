import type { Vec2 } from '../maths/types.js';
import { type Check, finite, integer, numbers, or, positive, reject } from './checks.js';
import { applyOptions, track, Tracked } from './tracked.js';

/**
 * The lookup subtracts max(slope × (1 - N·L), constant) from the receiver's depth, which runs from 0 to 1: window
 * depth for suns and spots, distance / far for points. `polygonOffset` is the shadow pass's factor and units.
 */
export interface ManualBias {
  readonly constant?: number;
  readonly slope?: number;
  readonly polygonOffset?: Vec2;
}
export type ShadowBias = 'auto' | 'off' | ManualBias;

const NAMES = ['mapSize', 'bias', 'near', 'far', 'cascades', 'splits', 'distance', 'extent'] as const;
export type ShadowOptions = Partial<Pick<ShadowSettings, (typeof NAMES)[number]>>;

export const MAX_CASCADES = 4;

const bias: Check<ShadowBias> = (value, label) => {
  if (value === 'auto' || value === 'off') return value;
  if (typeof value !== 'object' || !value) reject(label, '"auto", "off" or { constant, slope, polygonOffset }', value);
  const manual = applyOptions({ constant: 0, slope: 0, polygonOffset: [0, 0] }, value, label);
  return Object.freeze({
    constant: finite(manual.constant, `${label}.constant`),
    slope: finite(manual.slope, `${label}.slope`),
    polygonOffset: numbers<Vec2>(2)(manual.polygonOffset, `${label}.polygonOffset`),
  });
};

const splits: Check<readonly number[]> = numbers(-1, `1 to ${MAX_CASCADES} rising distances above 0`, (list) =>
  list.length >= 1 && list.length <= MAX_CASCADES && list.every((end, i) => end > (list[i - 1] ?? 0)));

const mapSize = integer(16, 16384);

/** `light.shadow`. The defaults need no tuning. */
export class ShadowSettings extends Tracked {
  /** Texels along the side of each cascade, map or cube face. */
  declare mapSize: number;
  declare bias: ShadowBias;
  /** The map's depth range from the light. For suns they apply only with `extent`. */
  declare near: number | 'auto';
  declare far: number | 'auto';
  /** Suns: how many cascades, unless `splits` lists them. */
  declare cascades: number;
  /** Suns: the distance from the camera at which each cascade ends. */
  declare splits: readonly number[] | 'auto';
  /** Suns: where shadows have faded out, with automatic splits. 'auto' is as far as the camera sees a receiver. */
  declare distance: number | 'auto';
  /** Suns: a number replaces the cascades with one fixed map, reaching this far to each side of the light's position. */
  declare extent: number | 'auto';

  private readonly light: Tracked | null;

  static {
    track(this.prototype, 'light.shadow', {
      mapSize: [2048, mapSize],
      bias: ['auto', bias],
      near: ['auto', or('auto', positive)],
      far: ['auto', or('auto', positive)],
      cascades: [MAX_CASCADES, integer(1, MAX_CASCADES)],
      splits: ['auto', or('auto', splits)],
      distance: ['auto', or('auto', positive)],
      extent: ['auto', or('auto', positive)],
    });
  }

  /** @internal */
  constructor(light: Tracked | null) {
    super();
    this.light = light;
  }

  /** @internal Takes options, or another light's settings. They are tried on a spare first, so that a bad one changes nothing. */
  assign(options: ShadowOptions): void {
    const given = options instanceof ShadowSettings ? Object.fromEntries(NAMES.map((name) => [name, options[name]])) : options;
    for (const target of [new ShadowSettings(null), this]) applyOptions(target, given, 'light.shadow');
  }

  /** @internal */
  override changed(): void {
    super.changed();
    this.light?.changed();
  }
}

/** @internal The same with another default `mapSize`, which stays apart from one that the program gives. */
export function withMapSize(size: number): typeof ShadowSettings {
  return class extends ShadowSettings {
    static {
      track(this.prototype, 'light.shadow', { mapSize: [size, mapSize] });
    }
  };
}
