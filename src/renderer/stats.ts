import type { Light } from '../scene/light.js';

export type DegradationCode =
  | 'SHADOW_SIZE_LIMIT'
  | 'SHADOW_MEMORY'
  | 'SHADOW_CAPACITY'
  | 'SKY_DIRECTIONS'
  | 'LIGHT_CAPACITY'
  | 'LAMP_SHUT_IN'
  | 'POINT_SHADOW_FORMAT'
  | 'HDR_FORMAT'
  | 'ANTIALIAS_FALLBACK'
  | 'TEXTURE_SIZE_LIMIT'
  | 'TEXTURE_UNREADABLE'
  | 'MATERIAL_MAPS'
  | 'CANVAS_SIZE_LIMIT'
  | 'ALLOCATION_FAILED'
  | 'RESOLUTION_GOVERNED';

/** A way in which the picture is less than what was asked for. */
export interface Degradation {
  readonly code: DegradationCode;
  readonly message: string;
}

/** What the last frame took. One object, rewritten by every `render`: copy what you want to keep. */
export interface RendererStats {
  readonly draws: number;
  readonly triangles: number;
  /** Cascades, spot maps, cube faces and the sky's views that were drawn, wholly or in part. */
  readonly shadowViewsDrawn: number;
  /** Those in sight that were still current. */
  readonly shadowViewsReused: number;
  readonly shadowDraws: number;
  readonly shadowTriangles: number;
  /** Lights that reach the view and were drawn. */
  readonly lights: number;
  /** Lights in view that asked for a shadow and went without. */
  readonly unshadowedLights: readonly Light[];
  /** Buffers, textures, render targets and the canvas, from their sizes and formats. */
  readonly gpuBytes: number;
  /** The part of `gpuBytes` that `shadowMemory` limits. */
  readonly shadowBytes: number;
  readonly degradations: readonly Degradation[];
  /** True while the browser has taken the context away. Drawing resumes by itself. */
  readonly contextLost: boolean;
}
