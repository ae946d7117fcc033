import { Geometry, type GeometryData, type MorphTarget } from 'shadecast';
import type * as THREE from 'three';
import { type Attribute, floatsOf, mended, versionOf } from './attributes.js';
import { Cache, type Mirroring } from './mirroring.js';
import { BACK_FACES, type Topology, topologyOf } from './topology.js';
import { Watch } from './watch.js';

/** What an object and its material ask of a geometry. The lowest bits are a joining from topology.ts. */
export const JOINING = 7;
export const NORMALS = 1 << 3;
export const TANGENTS = 1 << 4;
export const COLORS = 1 << 5;
export const SKINNED = 1 << 6;
export const DASHED = 1 << 7;
/** Times the `channel` that is the second set of UVs. */
export const CHANNEL = 1 << 8;

const ARRAYS = ['positions', 'normals', 'tangents', 'uvs', 'uvs2', 'colors', 'joints', 'weights'] as const;
const SIZES = [3, 3, 4, 2, 2, 4, 4, 4];
const MORPHS = [['position', 0], ['normal', 1], ['color', 5]] as const;
const wanted: (Attribute | undefined | false | 0)[] = [];

export interface Range {
  readonly start: number;
  readonly count: number;
}

/** One range of a three.js geometry, as one kind of material needs it. */
class GeometryMirror {
  /** Null if its data was refused. */
  geometry: Geometry | null = null;
  frame = -1;
  private topology!: Topology;
  private readonly layout = new Watch();
  private readonly attributes: typeof wanted = [];
  private readonly versions: number[] = [];

  constructor(private readonly mirroring: Mirroring, readonly needs: number, readonly displacer: THREE.MeshStandardMaterial | null) {}

  update(source: THREE.BufferGeometry, group: Range | null): void {
    const { needs, layout, displacer, attributes: seen, versions } = this;
    const { attributes, index, drawRange, morphAttributes } = source;
    const { position, color } = attributes;
    const start = Math.max(drawRange.start, group?.start ?? 0);
    const end = Math.min(drawRange.start + drawRange.count, group ? group.start + group.count : Infinity, (index ?? position)?.count ?? 0);
    wanted[0] = position;
    wanted[1] = needs & NORMALS && attributes.normal;
    wanted[2] = needs & TANGENTS && attributes.tangent;
    wanted[3] = needs & DASHED ? attributes.lineDistance : attributes.uv;
    wanted[4] = needs >= CHANNEL && attributes[`uv${Math.floor(needs / CHANNEL)}`];
    wanted[5] = needs & COLORS && color && !('isInstancedBufferAttribute' in color) && color;
    wanted[6] = needs & SKINNED && attributes.skinWeight && attributes.skinIndex;
    wanted[7] = wanted[6] && attributes.skinWeight;
    layout.see(index).see(versionOf(index)).number(start).number(end).see(position?.count);
    layout.see(morphAttributes.position).see(morphAttributes.position?.length).see(morphAttributes.normal).see(morphAttributes.color);
    if (displacer) {
      const { displacementMap: map, displacementScale, displacementBias } = displacer;
      if (map!.matrixAutoUpdate) map!.updateMatrix();
      layout.see(map).see(map!.version).list(map!.matrix.elements).number(displacementScale).number(displacementBias);
      layout.see(this.mirroring.rare()).see(versionOf(attributes.normal)).see(versionOf(attributes.uv));
    }
    let edited = 0;
    for (let i = 0; i < ARRAYS.length; i++) {
      const version = versionOf(wanted[i] || null);
      if (seen[i] === wanted[i] && versions[i] === version) continue;
      seen[i] = wanted[i];
      versions[i] = version;
      edited |= 1 << i;
    }
    const relaid = layout.changed() || (edited > 0 && !this.geometry);
    if (relaid) this.topology = topologyOf(needs & JOINING, index, start, end - start);
    if (relaid || edited) this.read(source, relaid ? -1 : edited);
  }

  /** `edited` has a bit for each array to read, or is -1 for the indices too. */
  private read(source: THREE.BufferGeometry, edited: number): void {
    const { geometry, displacer, attributes, topology: { first, count, mode, indices } } = this;
    const data: { -readonly [K in keyof GeometryData]?: GeometryData[K] } = edited < 0 ? { mode, indices } : {};
    const sign = (i: number): number => (i === 1 && (this.needs & JOINING) === BACK_FACES ? -1 : 1);
    ARRAYS.forEach((name, i) => {
      if (!(edited & (1 << i))) return;
      const floats = attributes[i] ? floatsOf(attributes[i], SIZES[i], first, count) : null;
      data[name] = (i ? floats && mended(sign(i) < 0 ? floats.map((value) => -value) : floats) : floats ?? []) as Float32Array;
    });
    if (displacer && data.positions) {
      data.positions = this.mirroring.rare()?.displace(data.positions, source, displacer, first) ?? data.positions;
    }
    const targets: Partial<Record<keyof MorphTarget, Float32Array>>[] = [];
    for (const [name, i] of MORPHS) {
      const base = attributes[i] && source.morphAttributes[name] && floatsOf(attributes[i], SIZES[i], first, count);
      if (!base) continue;
      source.morphAttributes[name]!.forEach((target, t) => {
        const offsetOf = (value: number, at: number): number =>
          (at % SIZES[i] < target.itemSize ? sign(i) * (source.morphTargetsRelative ? value : value - base[at]) : 0);
        (targets[t] ??= {})[ARRAYS[i]] = mended(floatsOf(target, SIZES[i], first, count).map(offsetOf));
      });
    }
    if (targets.length || edited < 0) data.morphTargets = targets;
    // It stays null if the data is refused.
    this.geometry = null;
    this.geometry = geometry?.set(data) ?? new Geometry(data as GeometryData);
  }
}

export class Geometries {
  /** For the whole and then for each group, its variants. */
  readonly cache = new Cache<GeometryMirror[] | undefined>();

  constructor(private readonly mirroring: Mirroring) {}

  /** `part` numbers the group from 1, and is 0 for the whole. `displacer` is the material, if it has a displacement map. */
  mirror(
    source: THREE.BufferGeometry, needs: number, part: number, group: Range | null, displacer: THREE.MeshStandardMaterial | null,
  ): Geometry | null {
    const { frame, warnings } = this.mirroring;
    const variants = (this.cache.of(source)[part] ??= []);
    let at = 0;
    while (at < variants.length && (variants[at].needs !== needs || variants[at].displacer !== displacer)) at++;
    const mirror = (variants[at] ??= new GeometryMirror(this.mirroring, needs, displacer));
    if (mirror.frame === frame) return mirror.geometry;
    mirror.frame = frame;
    try {
      mirror.update(source, group);
    } catch (error) {
      warnings.refused(error);
    }
    return mirror.geometry;
  }
}
