/**
 * What a surface's shader must handle; each becomes a #define. Draws are sorted by these bits, so that cut-outs
 * and floors, which hide little and are costly to overdraw, come last.
 */
export const SURFACE = {
  NORMALS: 1 << 0,
  TANGENTS: 1 << 1,
  VERTEX_COLORS: 1 << 2,
  PHONG: 1 << 3,
  UNLIT: 1 << 4,
  SKINNED: 1 << 5,
  MORPHED: 1 << 6,
  CLEARCOAT: 1 << 7,
  SHEEN: 1 << 8,
  NORMALIZED: 1 << 9,
  /** Points, and those whose maps span them. */
  POINTS: 1 << 10,
  POINT_MAPS: 1 << 11,
  /** Casters only: the emissive map cuts holes. */
  GLOW_HOLES: 1 << 12,
  /** Casters only: it goes into the tint maps, and into the depth maps only where nothing passes. */
  TINT: 1 << 13,
  COVERAGE: 1 << 14,
  MASK: 1 << 15,
  /** Drawn sorted, after the opaque meshes. */
  BLEND: 1 << 16,
  ADDITIVE: 1 << 17,
  MULTIPLY: 1 << 18,
  GLASS: 1 << 19,
  /** Glass that blending cannot draw, as it bends or blurs what is behind it or hides parts of itself. */
  REFRACTS: 1 << 20,
  /** It shows nothing but shadows. */
  CATCHER: 1 << 21,
  CHECKER: 1 << 22,
  GRID: 1 << 23,
} as const;

export const POSED = SURFACE.SKINNED | SURFACE.MORPHED;
export const SEEN_THROUGH = SURFACE.MASK | SURFACE.BLEND;

/** For each map that a shader reads, its #define: the arguments of readMap in material.glsl. */
export type MapDefines = Readonly<Record<string, string>>;

/** One kind of shader. There is a single object for each kind, so it can key a table of programs. */
export class Surface {
  private static readonly known = new Map<string, Surface>();
  readonly id = Surface.known.size;
  /** Sorts by the bits, and keeps equal surfaces together. */
  readonly rank: number;
  readonly readsMaps: boolean;
  readonly cutsHoles: boolean;

  private constructor(readonly bits: number, readonly maps: MapDefines) {
    this.rank = bits * 64 + (this.id % 64);
    this.readsMaps = Object.keys(maps).length > 0;
    this.cutsHoles = (bits & (SURFACE.MASK | SURFACE.GLOW_HOLES | SURFACE.TINT)) !== 0;
  }

  static of(bits: number, maps: MapDefines = {}): Surface {
    const key = bits + JSON.stringify(maps);
    if (!Surface.known.has(key)) Surface.known.set(key, new Surface(bits, maps));
    return Surface.known.get(key)!;
  }
}
