// What a three.js material is in Shadecast's terms. `watchMaterial` must see all that `optionsOf` reads.
import { type PbrMaterialOptions, type PhongMaterialOptions, type ShadowMaterialOptions, Texture } from 'shadecast';
import type * as THREE from 'three';
import { ADDITIVE_BLENDING, BACK_SIDE, BLACK, DOUBLE_SIDE, MULTIPLY_BLENDING, NO_BLENDING, WHITE } from './constants.js';
import type { Mirroring } from './mirroring.js';
import { isFlipped, paint } from './pixels.js';
import { clamp, colorOf, nonNegative } from './values.js';
import type { Watch } from './watch.js';

type Own<T> = Omit<T, keyof THREE.Material>;
/** Each kind has only some of these. */
export type AnyMaterial = THREE.Material & Own<THREE.MeshPhysicalMaterial> & Own<THREE.MeshPhongMaterial> & Own<THREE.PointsMaterial>
  & Own<THREE.LineDashedMaterial> & Own<THREE.SpriteMaterial> & Own<THREE.MeshBasicMaterial> & Own<THREE.ShadowMaterial>
  & Own<THREE.MeshLambertMaterial> & { isShaderMaterial?: true; isNodeMaterial?: true };
export type Options = PbrMaterialOptions & PhongMaterialOptions & ShadowMaterialOptions;
export type Kind = 'unlit' | 'phong' | 'pbr' | 'shadow';

/** The least opacity that casts. In three.js a wholly clear mesh does, and that is how a shadow is had without its caster. */
const FAINTEST = 0.0015;
const DASH_TEXELS = 256;

const PHYSICAL_FRACTIONS = ['specularIntensity', 'clearcoat', 'clearcoatRoughness', 'sheenRoughness', 'transmission'] as const;
const PHYSICAL_MAPS = [
  'specularIntensityMap', 'specularColorMap', 'clearcoatMap', 'clearcoatRoughnessMap', 'clearcoatNormalMap', 'sheenColorMap',
  'sheenRoughnessMap', 'transmissionMap', 'thicknessMap',
] as const;

export function kindOf(m: AnyMaterial): Kind {
  if (m.isMeshStandardMaterial) return 'pbr';
  if (m.isShadowMaterial) return 'shadow';
  return m.emissive || 'flatShading' in m ? 'phong' : 'unlit';
}

/** How much of the Shadecast scene's environment it takes. In r181, Lambert and Phong materials take none. */
function environmentShare(m: AnyMaterial, { environmentIntensity }: Mirroring): number {
  if (m.envMapIntensity === undefined) return 0;
  return m.envMap ? nonNegative(m.envMapIntensity / (environmentIntensity || 1)) : +(environmentIntensity > 0);
}

/** three.js takes every lens for one of 90° when it shrinks points with distance. */
function pointSize(m: AnyMaterial, { slope, pixelRatio }: Mirroring): number {
  return nonNegative(m.size * ((m.sizeAttenuation && slope) || pixelRatio));
}

/** Spelt out, since this runs for every material in every frame, and a loop over names is several times slower. */
export function watchMaterial(watch: Watch, m: AnyMaterial, kind: Kind, mirroring: Mirroring): Watch {
  watch.see(m.version).color(m.color).number(m.opacity).number(m.alphaTest).see(m.transparent).see(m.side).see(m.blending)
    .see(m.alphaHash).see(m.depthTest).see(m.depthWrite).see(m.colorWrite).see(m.fog).see(m.toneMapped).see(m.vertexColors).see(m.wireframe)
    .see(m.map).see(m.alphaMap).see(m.aoMap).see(m.lightMap).see(m.envMap).see(m.clippingPlanes)
    .number(m.polygonOffset ? m.polygonOffsetFactor : 0).number(m.polygonOffset ? m.polygonOffsetUnits : 0);
  if (m.aoMap || m.lightMap) watch.number(m.aoMapIntensity).number(m.lightMapIntensity);
  if (kind === 'unlit' || kind === 'shadow') {
    if (m.isPointsMaterial) watch.number(pointSize(m, mirroring)).see(m.sizeAttenuation && !mirroring.slope);
    return watch.number(m.dashSize).number(m.gapSize).number(m.scale);
  }
  watch.color(m.emissive).number(m.emissiveIntensity).number(environmentShare(m, mirroring)).see(m.flatShading)
    .see(m.emissiveMap).see(m.normalMap).see(m.bumpMap).see(m.displacementMap);
  if (m.normalMap) watch.number(m.normalScale.x).number(m.normalScale.y);
  if (m.bumpMap) watch.number(m.bumpScale);
  if (kind === 'phong') return watch.color(m.specular).number(m.shininess).see(m.specularMap);
  watch.number(m.roughness).number(m.metalness).see(m.roughnessMap).see(m.metalnessMap);
  if (!m.isMeshPhysicalMaterial) return watch;
  for (const name of PHYSICAL_FRACTIONS) watch.number(m[name]);
  for (const name of PHYSICAL_MAPS) watch.see(m[name]);
  return watch.color(m.specularColor).color(m.sheenColor).color(m.attenuationColor).number(m.sheen).number(m.ior).number(m.thickness)
    .number(m.attenuationDistance).number(m.clearcoatNormalScale.x);
}

/** Shadecast's name for each map, and the texture. */
export function mapsOf(m: AnyMaterial, kind: Kind): [string, THREE.Texture | null | undefined][] {
  const lit = {
    emissiveMap: m.emissiveMap, normalMap: m.normalMap, bumpMap: m.bumpMap,
    ...kind === 'pbr' ? { roughnessMap: m.roughnessMap, metallicMap: m.metalnessMap } : { specularMap: m.specularMap },
    ...m.isMeshPhysicalMaterial && Object.fromEntries(PHYSICAL_MAPS.map((name) => [name, m[name]])),
  };
  return Object.entries({
    colorMap: m.map, opacityMap: m.alphaMap, occlusionMap: m.aoMap, lightMap: m.lightMap, ...(kind === 'pbr' || kind === 'phong') && lit,
  });
}

function commonOptions(m: AnyMaterial): Options {
  const blending = m.blending === ADDITIVE_BLENDING ? 'additive' : m.blending === MULTIPLY_BLENDING ? 'multiply' : 'normal';
  const blends = (m.transparent && m.blending !== NO_BLENDING) || blending !== 'normal' || m.alphaHash || !m.colorWrite;
  return {
    name: m.name,
    color: m.color ? colorOf(m.color) : WHITE,
    opacity: blends || m.alphaTest ? clamp(m.opacity * +m.colorWrite, FAINTEST) : 1,
    alphaMode: blends ? 'blend' : m.alphaTest > 0 ? 'mask' : 'opaque',
    alphaCutoff: nonNegative(m.alphaTest),
    alphaTest: m.alphaTest > 0,
    blending,
    doubleSided: m.side === DOUBLE_SIDE,
    depthTest: !!m.depthTest,
    // WebGL writes no depth while it tests none.
    depthWrite: !!(m.depthWrite && m.depthTest),
    depthOffset: m.polygonOffset ? [m.polygonOffsetFactor, m.polygonOffsetUnits] : [0, 0],
    fog: !!m.fog,
    toneMapped: !!m.toneMapped,
    occlusionStrength: clamp(m.aoMapIntensity),
    lightMapIntensity: nonNegative(m.lightMapIntensity / Math.PI),
    conventions: 'three',
  };
}

/** The distance along the line is its u, and a texture cuts the gaps. */
function dashOptions({ dashSize, gapSize, scale, transparent }: AnyMaterial): Options {
  const period = dashSize + gapSize || 1;
  const dashes = paint(DASH_TEXELS, 1, (x) => +((x + 0.5) * period < dashSize * DASH_TEXELS));
  const opacityMap = new Texture(dashes, { filter: 'nearest', mipmaps: false, scale: [scale / period, 1] });
  return { opacityMap, alphaMode: transparent ? 'blend' : 'mask', alphaCutoff: FAINTEST, alphaTest: true };
}

function litOptions(m: AnyMaterial, tangents: boolean, mirroring: Mirroring): Options {
  const { x, y } = m.normalScale ?? { x: 1, y: 1 };
  const map = m.normalMap ?? m.clearcoatNormalMap;
  // Without tangents three.js's green points along v, and Shadecast's up the picture.
  const outwards = m.side === BACK_SIDE ? -1 : 1;
  const green = tangents ? outwards : !map || isFlipped(map) ? 1 : -1;
  return {
    emissive: m.emissive ? colorOf(m.emissive, m.emissiveIntensity) : BLACK,
    normalScale: outwards * (x || 1e-9),
    normalScaleY: (green * y) / (x || 1e-9),
    bumpScale: outwards * (m.bumpScale ?? 1),
    environmentIntensity: environmentShare(m, mirroring),
  };
}

function physicalOptions(m: AnyMaterial): Options {
  return {
    ...Object.fromEntries(PHYSICAL_FRACTIONS.map((name) => [name, clamp(m[name])])),
    ior: clamp(m.ior, 1, 1000),
    specularColor: colorOf(m.specularColor),
    sheenColor: colorOf(m.sheenColor, m.sheen),
    clearcoatNormalScale: m.clearcoatNormalScale.x,
    thickness: nonNegative(m.thickness),
    attenuationColor: colorOf(m.attenuationColor),
    attenuationDistance: m.attenuationDistance > 0 ? m.attenuationDistance : Infinity,
  };
}

/** All but its maps. `tangents` is whether the geometry has them. */
export function optionsOf(m: AnyMaterial, kind: Kind, tangents: boolean, mirroring: Mirroring): Options {
  return {
    ...commonOptions(m),
    ...m.isLineDashedMaterial && dashOptions(m),
    ...m.isPointsMaterial && { pointSize: pointSize(m, mirroring), pointAttenuation: !!(m.sizeAttenuation && mirroring.slope) },
    ...kind === 'shadow' && { lightsOnly: true, edgeFade: 0 },
    ...(kind === 'pbr' || kind === 'phong') && litOptions(m, tangents, mirroring),
    ...kind === 'phong'
      && { normalized: true, specular: m.specular ? colorOf(m.specular) : BLACK, shininess: clamp(m.shininess, 1e-4, 1e9) },
    ...kind === 'pbr' && { roughness: clamp(m.roughness), metallic: clamp(m.metalness) },
    ...m.isMeshPhysicalMaterial && physicalOptions(m),
  };
}
