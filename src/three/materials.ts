import { type Material, PbrMaterial, PhongMaterial, ShadowMaterial, UnlitMaterial } from 'shadecast';
import type * as THREE from 'three';
import { ADDITIVE_BLENDING, BACK_SIDE, LESS_DEPTH, LESS_EQUAL_DEPTH, MULTIPLY_BLENDING, NORMAL_BLENDING } from './constants.js';
import { CHANNEL, COLORS, DASHED, NORMALS, TANGENTS } from './geometries.js';
import { type AnyMaterial, type Kind, kindOf, mapsOf, optionsOf, watchMaterial } from './material-options.js';
import type { Mirroring } from './mirroring.js';
import { NOT_LOADED, type Textures } from './textures.js';
import { BACK_FACES, TRIANGLES, WIREFRAME } from './topology.js';
import { nameOf } from './warnings.js';
import { Watch } from './watch.js';

const CLASSES = { unlit: UnlitMaterial, phong: PhongMaterial, pbr: PbrMaterial, shadow: ShadowMaterial };

/** How many different pictures a Shadecast material can read. */
const MAX_PICTURES = 5;

const texturesOf = (maps: ReturnType<typeof mapsOf>): THREE.Texture[] => [...new Set(maps.flatMap(([, texture]) => texture ?? []))];

/** Whether an object, or a class of the program's, has replaced one of three.js's empty methods. */
function overrides(object: object, method: string): boolean {
  let owners = 0;
  for (let link = object; link; link = Object.getPrototypeOf(link)) owners += +Object.hasOwn(link, method);
  return owners > 1;
}

/** The names of the settings that it uses and Shadecast lacks. */
function ignoredSettings(m: AnyMaterial, kind: Kind, { localClipping }: Mirroring): string[] {
  return Object.entries({
    iridescence: m.iridescence,
    anisotropy: m.anisotropy,
    dispersion: m.dispersion,
    clippingPlanes: localClipping && m.clippingPlanes?.length,
    stencilWrite: m.stencilWrite,
    depthFunc: m.depthFunc !== LESS_EQUAL_DEPTH && m.depthFunc !== LESS_DEPTH,
    blending: m.blending > NORMAL_BLENDING && m.blending !== ADDITIVE_BLENDING && m.blending !== MULTIPLY_BLENDING,
    normalMapType: m.normalMap && m.normalMapType,
    envMap: kind !== 'pbr' && m.envMap,
  }).flatMap(([name, used]) => (used ? name : []));
}

export class MaterialMirror {
  /** Null if it cannot be drawn. */
  material: Material | null = null;
  /** What it asks of a geometry, and how it joins a mesh's vertices. */
  needs = 0;
  joining = TRIANGLES;
  textures: THREE.Texture[] = [];
  frame = -1;
  private isCrowded = false;
  private readonly kind: Kind;
  private readonly watch = new Watch();

  /** `variant` is, for points, whether the geometry lacks UVs; and for a mesh, whether it has tangents. */
  constructor(readonly source: AnyMaterial, private readonly variant: boolean) {
    this.kind = kindOf(source);
  }

  update(mirroring: Mirroring, textures: Textures): void {
    if (this.frame === mirroring.frame) return;
    this.frame = mirroring.frame;
    if (!this.look(mirroring, textures)) return;
    const { source, kind, material } = this;
    const { warnings } = mirroring;
    const label = `its ${nameOf(source)}`;
    this.material = null;
    if (source.isShaderMaterial || source.isNodeMaterial) {
      return warnings.add('THREE_SHADER', `${label} is a custom shader, and is not drawn.`);
    }
    if (overrides(source, 'onBeforeCompile')) warnings.add('THREE_SHADER', `${label} is drawn without its onBeforeCompile.`);
    const isKnown = kind === 'phong' ? source.isMeshPhongMaterial || source.isMeshLambertMaterial : source.color;
    if (!isKnown) warnings.add('THREE_MATERIAL', `${label} is drawn as a plain surface.`);
    const ignored = ignoredSettings(source, kind, mirroring);
    if (ignored.length) warnings.add('THREE_MATERIAL', `${label} is drawn without its ${ignored.join(', ')}.`);

    const given = mapsOf(source, kind);
    this.isCrowded = texturesOf(given).length > MAX_PICTURES;
    const maps = (this.isCrowded && mirroring.rare()?.withFewerPictures(given)) || given;
    this.textures = texturesOf([...given, ...maps]);
    this.joining = source.wireframe ? WIREFRAME : source.side === BACK_SIDE ? BACK_FACES : TRIANGLES;
    this.needs = (source.flatShading && !source.wireframe ? 0 : NORMALS) | (source.normalMap || source.clearcoatNormalMap ? TANGENTS : 0)
      | (source.vertexColors ? COLORS : 0) | (source.isLineDashedMaterial ? DASHED : 0)
      | (CHANNEL * Math.max(0, ...this.textures.map(({ channel }) => channel)));
    try {
      this.material = Object.assign(
        material ?? new CLASSES[kind](),
        Object.fromEntries(maps.map(([name, texture]) => [name, texture ? textures.mirror(texture, this.isAcrossPoint) : null])),
        optionsOf(source, kind, this.variant, mirroring),
      );
    } catch (error) {
      warnings.refused(error);
    }
    // The list of textures may be another now.
    this.look(mirroring, textures);
  }

  private get isAcrossPoint(): boolean {
    return this.variant && !!this.source.isPointsMaterial;
  }

  /** Brings its textures up to date, and returns whether anything else has changed. */
  private look(mirroring: Mirroring, textures: Textures): boolean {
    const watch = watchMaterial(this.watch, this.source, this.kind, mirroring);
    for (let i = 0; i < this.textures.length; i++) {
      const texture = textures.mirror(this.textures[i], this.isAcrossPoint);
      watch.see(texture).see(texture?.flipY).see(this.textures[i].channel).see(texture?.source === NOT_LOADED);
      if (this.isCrowded) watch.see(this.textures[i].version).see(mirroring.rare());
    }
    return watch.changed();
  }
}
