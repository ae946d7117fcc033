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
export function routeDefines(route: Route): Defines {
  return {
    ...route.display && { TO_CANVAS: true, ...displayDefines(route) }, DISPLAY_BLEND: route.displayAsked, FOG: route.fog,
    TRANSPARENT: route.transparent, BACKDROP: route.backdrop, PLAIN_BACKDROP: route.plainBackdrop, TINTS: route.tints,
  };
}

/** For tone-mapping.glsl. */
export function displayDefines({ toneMapping, linearOutput }: Route): Defines {
  return { [toneMapping.toUpperCase()]: true, LINEAR_OUTPUT: linearOutput };
}
