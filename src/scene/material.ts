import type { Color } from '../maths/types.js';
import {
  between, type Check, color, finite, flag, fraction, instanceOf, nonNegative, oneOf, or, positive, positiveOrInfinite, reject,
} from './checks.js';
import { Texture } from './texture.js';
import { applyOptions, type Extras, track, Tracked } from './tracked.js';

/** An anti-aliased pattern over the mesh's own X and Z, in `color` on the material's colour. */
export interface Pattern {
  readonly type: 'grid' | 'checker';
  readonly color: Color;
  readonly cellSize: number;
  /** Grids only. */
  readonly lineWidth?: number;
  /** The surface has faded into the background this far from the mesh's origin. */
  readonly fadeDistance?: number;
}

export type Material = PbrMaterial | PhongMaterial | UnlitMaterial;

type Options<T, K extends keyof T> = Partial<Pick<T, K>>;
export type UnlitMaterialOptions =
  Options<BaseMaterial, 'name' | 'extras' | 'color' | 'colorMap' | 'opacity' | 'alphaMode' | 'alphaCutoff' | 'doubleSided' | 'pattern'>;
type LitOptions = UnlitMaterialOptions
  & Options<LitMaterial, 'emissive' | 'emissiveMap' | 'normalMap' | 'normalScale' | 'occlusionMap' | 'occlusionStrength'>;
export type PbrMaterialOptions = LitOptions & Options<PbrMaterial, 'metallic' | 'roughness' | 'metallicRoughnessMap' | 'ior'
  | 'specularIntensity' | 'specularIntensityMap' | 'specularColor' | 'specularColorMap'
  | 'clearcoat' | 'clearcoatMap' | 'clearcoatRoughness' | 'clearcoatRoughnessMap' | 'clearcoatNormalMap' | 'clearcoatNormalScale'
  | 'sheenColor' | 'sheenColorMap' | 'sheenRoughness' | 'sheenRoughnessMap'>;
export type ShadowMaterialOptions = Options<ShadowMaterial, 'name' | 'extras' | 'color' | 'opacity' | 'doubleSided' | 'edgeFade'>;
export type PhongMaterialOptions = LitOptions & Options<PhongMaterial, 'ambient' | 'specular' | 'shininess'>;

const map = or(null, instanceOf(Texture, 'Texture'));

const pattern: Check<Pattern> = (value, label) => {
  if (typeof value !== 'object') reject(label, '{ type, color, cellSize }', value);
  const given = applyOptions({ type: null, color: null, cellSize: null, lineWidth: null, fadeDistance: null }, value, 'pattern');
  const cellSize = positive(given.cellSize, 'pattern.cellSize');
  return Object.freeze({
    type: oneOf('grid', 'checker')(given.type, 'pattern.type'),
    color: color(given.color, 'pattern.color'),
    cellSize,
    lineWidth: nonNegative(given.lineWidth ?? cellSize / 50, 'pattern.lineWidth'),
    fadeDistance: positiveOrInfinite(given.fadeDistance ?? Infinity, 'pattern.fadeDistance'),
  });
};

export abstract class BaseMaterial extends Tracked {
  name = '';
  extras: Extras = {};
  /** The base or diffuse colour. Meshes whose materials differ only in this and opacity still share a draw. */
  declare color: Color;
  declare colorMap: Texture | null;
  declare opacity: number;
  /** 'mask' cuts holes below `alphaCutoff`; 'blend' is drawn sorted, and casts where alpha reaches the cutoff. */
  declare alphaMode: 'opaque' | 'mask' | 'blend';
  declare alphaCutoff: number;
  /** Whether back faces show. They cast either way. */
  declare doubleSided: boolean;
  declare pattern: Pattern | null;
  /** @internal Only a ShadowMaterial has it, and the renderer need not import that class to tell. */
  declare edgeFade?: number;

  static {
    track(this.prototype, 'material', {
      color: [[1, 1, 1], color],
      colorMap: [null, map],
      opacity: [1, fraction],
      alphaMode: ['opaque', oneOf('opaque', 'mask', 'blend')],
      alphaCutoff: [0.5, nonNegative],
      doubleSided: [false, flag],
      pattern: [null, or(null, pattern)],
    });
  }
}

export abstract class LitMaterial extends BaseMaterial {
  /** Light given off; above 1 it blooms. */
  declare emissive: Color;
  declare emissiveMap: Texture | null;
  declare normalMap: Texture | null;
  declare normalScale: number;
  /** Its red channel darkens ambient light. */
  declare occlusionMap: Texture | null;
  declare occlusionStrength: number;

  static {
    track(this.prototype, 'material', {
      emissive: [[0, 0, 0], color],
      emissiveMap: [null, map],
      normalMap: [null, map],
      normalScale: [1, finite],
      occlusionMap: [null, map],
      occlusionStrength: [1, fraction],
    });
  }
}

/** glTF's metallic-roughness model. */
export class PbrMaterial extends LitMaterial {
  readonly type = 'pbr';
  declare metallic: number;
  declare roughness: number;
  /** Roughness in green, metallic in blue. */
  declare metallicRoughnessMap: Texture | null;
  /** The index of refraction, which sets how much a non-metal reflects. */
  declare ior: number;
  /** These scale and tint what a non-metal reflects. The intensity is in its map's alpha. */
  declare specularIntensity: number;
  declare specularIntensityMap: Texture | null;
  declare specularColor: Color;
  declare specularColorMap: Texture | null;
  /** A coat of varnish over the rest. Its strength is in its map's red, and its roughness in its map's green. */
  declare clearcoat: number;
  declare clearcoatMap: Texture | null;
  declare clearcoatRoughness: number;
  declare clearcoatRoughnessMap: Texture | null;
  declare clearcoatNormalMap: Texture | null;
  declare clearcoatNormalScale: number;
  /** The glow of cloth seen at a slant; black for none. The roughness is in its map's alpha. */
  declare sheenColor: Color;
  declare sheenColorMap: Texture | null;
  declare sheenRoughness: number;
  declare sheenRoughnessMap: Texture | null;

  static {
    track(this.prototype, 'material', {
      metallic: [0, fraction],
      roughness: [0.7, fraction],
      metallicRoughnessMap: [null, map],
      ior: [1.5, between(1, 1000)],
      specularIntensity: [1, fraction],
      specularIntensityMap: [null, map],
      specularColor: [[1, 1, 1], color],
      specularColorMap: [null, map],
      clearcoat: [0, fraction],
      clearcoatMap: [null, map],
      clearcoatRoughness: [0, fraction],
      clearcoatRoughnessMap: [null, map],
      clearcoatNormalMap: [null, map],
      clearcoatNormalScale: [1, finite],
      sheenColor: [[0, 0, 0], color],
      sheenColorMap: [null, map],
      sheenRoughness: [0, fraction],
      sheenRoughnessMap: [null, map],
    });
  }

  constructor(options: PbrMaterialOptions = {}) {
    super();
    applyOptions(this, options, 'PbrMaterial');
  }
}

/** Blinn-Phong, with `color` as the diffuse term. It is as bright as a PbrMaterial under the same light. */
export class PhongMaterial extends LitMaterial {
  readonly type = 'phong';
  /** Multiplies the scene's ambient light. */
  declare ambient: Color;
  declare specular: Color;
  declare shininess: number;

  static {
    track(this.prototype, 'material', { ambient: [[1, 1, 1], color], specular: [[0.2, 0.2, 0.2], color], shininess: [32, positive] });
  }

  constructor(options: PhongMaterialOptions = {}) {
    super();
    applyOptions(this, options, 'PhongMaterial');
  }
}

/** Shows its colour whatever the lights do; above 1 it blooms. */
export class UnlitMaterial extends BaseMaterial {
  readonly type = 'unlit';

  constructor(options: UnlitMaterialOptions = {}) {
    super();
    applyOptions(this, options, 'UnlitMaterial');
  }
}

/** An invisible surface that shows only the shadows that fall on it, in `color`, as dark as they are times `opacity`. It casts none. */
export class ShadowMaterial extends UnlitMaterial {
  /** The share of the way from its rim to its middle over which shadows fade out, so that the surface shows no edge. */
  declare edgeFade: number;

  static {
    track(this.prototype, 'material', { color: [[0, 0, 0], color], edgeFade: [0.3, fraction] });
  }

  constructor(options: ShadowMaterialOptions = {}) {
    super();
    applyOptions(this, options, 'ShadowMaterial');
  }
}
