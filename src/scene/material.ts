/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging -- only an interface can declare a setter wider than its getter */
import type { Color, ColorInput, Vec2 } from '../maths/types.js';
import {
  between, type Check, color, finite, flag, fraction, nonNegative, numbers, oneOf, or, positive, positiveOrInfinite, reject, satisfying,
} from './checks.js';
import type { Texture } from './texture.js';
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

export type PatternInput = Omit<Pattern, 'color'> & { readonly color: ColorInput };

export type Material = PbrMaterial | PhongMaterial | UnlitMaterial;

/** Each property in `K` as it can be set. */
type Options<T, K extends keyof T> = { [P in K]?: T[P] extends Color ? ColorInput : P extends 'pattern' ? PatternInput | null : T[P] };
export type UnlitMaterialOptions = Options<BaseMaterial, 'name' | 'extras' | 'color' | 'colorMap' | 'opacity' | 'opacityMap' | 'alphaMode'
  | 'alphaCutoff' | 'doubleSided' | 'pattern' | 'blending' | 'depthTest' | 'depthWrite' | 'fog' | 'toneMapped' | 'pointSize'
  | 'pointAttenuation' | 'alphaTest' | 'depthOffset' | 'occlusionMap' | 'occlusionStrength' | 'lightMap' | 'lightMapIntensity'
  | 'conventions'>;
type LitOptions = UnlitMaterialOptions & Options<LitMaterial, 'emissive' | 'emissiveMap' | 'normalMap' | 'normalScale' | 'bumpMap'
  | 'bumpScale' | 'normalScaleY' | 'environmentIntensity'>;
export type PbrMaterialOptions = LitOptions & Options<PbrMaterial, 'metallic' | 'roughness' | 'metallicRoughnessMap' | 'ior'
  | 'metallicMap' | 'roughnessMap' | 'specularIntensity' | 'specularIntensityMap' | 'specularColor' | 'specularColorMap'
  | 'clearcoat' | 'clearcoatMap' | 'clearcoatRoughness' | 'clearcoatRoughnessMap' | 'clearcoatNormalMap' | 'clearcoatNormalScale'
  | 'sheenColor' | 'sheenColorMap' | 'sheenRoughness' | 'sheenRoughnessMap'
  | 'transmission' | 'transmissionMap' | 'thickness' | 'thicknessMap' | 'attenuationColor' | 'attenuationDistance'>;
export type ShadowMaterialOptions =
  Options<ShadowMaterial, 'name' | 'extras' | 'color' | 'opacity' | 'doubleSided' | 'edgeFade' | 'frameFade' | 'lightsOnly'>;
export type PhongMaterialOptions = LitOptions & Options<PhongMaterial, 'ambient' | 'specular' | 'specularMap' | 'shininess' | 'normalized'>;

// Naming the class would bring all that it carries into every program.
const map = or(null, satisfying<Texture>('a Texture', (value) => value instanceof Tracked && 'uvSet' in value));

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

export interface BaseMaterial {
  /** The base or diffuse colour. Meshes whose materials differ only in this and opacity still share a draw. */
  get color(): Color;
  set color(value: ColorInput);
  get pattern(): Pattern | null;
  set pattern(value: PatternInput | null);
}

export abstract class BaseMaterial extends Tracked {
  name = '';
  extras: Extras = {};
  declare colorMap: Texture | null;
  declare opacity: number;
  /** Its green channel multiplies the opacity. */
  declare opacityMap: Texture | null;
  /**
   * 'mask' cuts holes below `alphaCutoff`. 'blend' is drawn sorted and lets through 1 - alpha of the light; if `alphaCutoff` is set,
   * it casts a cut-out's shadow instead.
   */
  declare alphaMode: 'opaque' | 'mask' | 'blend';
  declare alphaCutoff: number;
  /** Whether 'blend' cuts holes in the picture too, below `alphaCutoff`. */
  declare alphaTest: boolean;
  /** Whether back faces show. They cast either way. */
  declare doubleSided: boolean;
  /** 'additive' adds its light to what is behind it, and 'multiply' tints that. Either is drawn sorted, and casts no shadow. */
  declare blending: 'normal' | 'additive' | 'multiply';
  /** Whether what is nearer hides it; and whether it hides what is drawn later, which with null it does unless blended. */
  declare depthTest: boolean;
  declare depthWrite: boolean | null;
  /** Added to its depth in the picture: so many pixels of its slope, and so many least steps. Below 0 lifts a decal off its wall. */
  declare depthOffset: Vec2;
  /** Whether the scene's fog covers it. */
  declare fog: boolean;
  /** False spares it exposure and tone mapping, if the renderer's `blendSpace` is 'display'. */
  declare toneMapped: boolean;
  /** A point's width: in pixels of the drawing buffer, or with `pointAttenuation` in the world. Maps span a point that has no UVs. */
  declare pointSize: number;
  declare pointAttenuation: boolean;
  /** Its red channel darkens ambient light, or an unlit colour. */
  declare occlusionMap: Texture | null;
  declare occlusionStrength: number;
  /** Baked light, added to the ambient: a texel of 1 lights a white matt surface to `lightMapIntensity`. It multiplies an unlit colour. */
  declare lightMap: Texture | null;
  declare lightMapIntensity: number;
  /**
   * 'three' follows three.js where it differs: curvature adds to roughness, a normal map without tangents is weaker along the way in
   * which it is stretched, and a blended two-sided mesh draws its back faces first.
   */
  declare conventions: 'gltf' | 'three';
  /** @internal Only a ShadowMaterial has it, and the renderer need not import that class to tell. */
  declare edgeFade?: number;

  static {
    track(this.prototype, 'material', {
      color: [[1, 1, 1], color],
      colorMap: [null, map],
      opacity: [1, fraction],
      opacityMap: [null, map],
      alphaMode: ['opaque', oneOf('opaque', 'mask', 'blend')],
      alphaCutoff: [0.5, nonNegative],
      doubleSided: [false, flag],
      pattern: [null, or(null, pattern)],
      blending: ['normal', oneOf('normal', 'additive', 'multiply')],
      depthTest: [true, flag],
      depthWrite: [null, or(null, flag)],
      depthOffset: [[0, 0], numbers(2)],
      alphaTest: [false, flag],
      fog: [true, flag],
      toneMapped: [true, flag],
      pointSize: [1, nonNegative],
      pointAttenuation: [false, flag],
      occlusionMap: [null, map],
      occlusionStrength: [1, fraction],
      lightMap: [null, map],
      lightMapIntensity: [1, nonNegative],
      conventions: ['gltf', oneOf('gltf', 'three')],
    });
  }
}

export interface LitMaterial {
  /** Light given off; above 1 it blooms. */
  get emissive(): Color;
  set emissive(value: ColorInput);
}

export abstract class LitMaterial extends BaseMaterial {
  declare emissiveMap: Texture | null;
  declare normalMap: Texture | null;
  declare normalScale: number;
  /** A further factor on the map's green; -1 reads a map made for DirectX. */
  declare normalScaleY: number;
  /** Heights in red, used if there is no normal map. */
  declare bumpMap: Texture | null;
  declare bumpScale: number;
  /** A factor on the environment's light. */
  declare environmentIntensity: number;

  static {
    track(this.prototype, 'material', {
      emissive: [[0, 0, 0], color],
      emissiveMap: [null, map],
      normalMap: [null, map],
      normalScale: [1, finite],
      normalScaleY: [1, finite],
      environmentIntensity: [1, nonNegative],
      bumpMap: [null, map],
      bumpScale: [1, finite],
    });
  }
}

export interface PbrMaterial {
  /** Tints what a non-metal reflects. */
  get specularColor(): Color;
  set specularColor(value: ColorInput);
  /** The glow of cloth seen at a slant; black for none. */
  get sheenColor(): Color;
  set sheenColor(value: ColorInput);
  /** What white light has become after `attenuationDistance` of glass, in the world's units. */
  get attenuationColor(): Color;
  set attenuationColor(value: ColorInput);
}

/** glTF's metallic-roughness model. */
export class PbrMaterial extends LitMaterial {
  readonly type = 'pbr';
  declare metallic: number;
  declare roughness: number;
  /** Roughness in green, metallic in blue. */
  declare metallicRoughnessMap: Texture | null;
  /** The same channels in two pictures. */
  declare metallicMap: Texture | null;
  declare roughnessMap: Texture | null;
  /** The index of refraction, which sets how much a non-metal reflects and how far glass bends light. */
  declare ior: number;
  /** Scales what a non-metal reflects. It is in its map's alpha. */
  declare specularIntensity: number;
  declare specularIntensityMap: Texture | null;
  declare specularColorMap: Texture | null;
  /** A coat of varnish over the rest. Its strength is in its map's red, and its roughness in its map's green. */
  declare clearcoat: number;
  declare clearcoatMap: Texture | null;
  declare clearcoatRoughness: number;
  declare clearcoatRoughnessMap: Texture | null;
  declare clearcoatNormalMap: Texture | null;
  declare clearcoatNormalScale: number;
  declare sheenColorMap: Texture | null;
  /** It is in its map's alpha. */
  declare sheenRoughness: number;
  declare sheenRoughnessMap: Texture | null;
  /** The share of it that is glass: seen through, and letting light through, in its colour. It is in its map's red. */
  declare transmission: number;
  declare transmissionMap: Texture | null;
  /** How thick the glass is, in the mesh's own units; 0 for a thin wall, which bends nothing. It is in its map's green. */
  declare thickness: number;
  declare thicknessMap: Texture | null;
  declare attenuationDistance: number;

  static {
    track(this.prototype, 'material', {
      metallic: [0, fraction],
      roughness: [0.7, fraction],
      metallicRoughnessMap: [null, map],
      metallicMap: [null, map],
      roughnessMap: [null, map],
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
      transmission: [0, fraction],
      transmissionMap: [null, map],
      thickness: [0, nonNegative],
      thicknessMap: [null, map],
      attenuationColor: [[1, 1, 1], color],
      attenuationDistance: [Infinity, positiveOrInfinite],
    });
  }

  constructor(options: PbrMaterialOptions = {}) {
    super();
    applyOptions(this, options, 'PbrMaterial');
  }
}

export interface PhongMaterial {
  /** Multiplies the scene's ambient light. */
  get ambient(): Color;
  set ambient(value: ColorInput);
  get specular(): Color;
  set specular(value: ColorInput);
}

/** Blinn-Phong, with `color` as the diffuse term. It is as bright as a PbrMaterial under the same light. */
export class PhongMaterial extends LitMaterial {
  readonly type = 'phong';
  /** Its red channel scales the highlight. */
  declare specularMap: Texture | null;
  declare shininess: number;
  /** True makes a tighter highlight brighter, as energy demands, and stronger at a slant. */
  declare normalized: boolean;

  static {
    track(this.prototype, 'material', {
      ambient: [[1, 1, 1], color],
      specular: [[0.2, 0.2, 0.2], color],
      specularMap: [null, map],
      shininess: [32, positive],
      normalized: [false, flag],
    });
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
  /** The same from the picture's edges, so that a see-through canvas shows no edge either. */
  declare frameFade: number;
  /** True makes each light's shadow wholly dark, whatever other light falls there, and leaves out the environment's. */
  declare lightsOnly: boolean;

  static {
    track(this.prototype, 'material', {
      color: [[0, 0, 0], color], edgeFade: [0.3, fraction], frameFade: [0, fraction], lightsOnly: [false, flag],
    });
  }

  constructor(options: ShadowMaterialOptions = {}) {
    super();
    applyOptions(this, options, 'ShadowMaterial');
  }
}
