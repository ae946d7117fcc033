import { LOCATIONS } from '../gpu/geometries.js';
import { type Defines, definesOfBits } from '../gpu/programs.js';
import { LIGHTING } from '../shadows/light-features.js';
import { TABLE } from '../shadows/table-layout.js';
import { MATERIAL_LAYOUT } from '../spatial/look.js';
import { POSE_LAYOUT } from '../spatial/pose-list.js';
import { SURFACE, type Surface } from '../spatial/surface.js';
import type { Route } from './frame.js';

export function surfaceDefines({ bits, maps, readsMaps }: Surface): Defines {
  return { ...LOCATIONS, ...MATERIAL_LAYOUT, ...POSE_LAYOUT, ...definesOfBits(SURFACE, bits), ...maps, ANY_MAP: readsMaps };
}

export function lightingDefines(lighting: number, filterTexels: number, soft: boolean): Defines {
  return { ...TABLE, ...definesOfBits(LIGHTING, lighting), FILTER_TEXELS: filterTexels, SOFT: soft };
}

/** For whatever draws into the scene's target. */
export function routeDefines({ direct, toneMapping, fog, transparent, backdrop }: Route): Defines {
  return { ...direct && { TO_CANVAS: true, [toneMapping.toUpperCase()]: true }, FOG: fog, TRANSPARENT: transparent, BACKDROP: backdrop };
}
