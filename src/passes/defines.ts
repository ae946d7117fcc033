import { LOCATIONS } from '../gpu/geometries.js';
import { type Defines, definesOfBits } from '../gpu/programs.js';
import { CUBE_BITS_SHIFT, LIGHTING } from '../shadows/light-features.js';
import { TABLE } from '../shadows/light-table.js';
import { MAP_COUNT, MATERIAL_LAYOUT, SURFACE } from '../spatial/look.js';
import { TONE_MAPPINGS } from './tone-mappings.js';

export function surfaceDefines(surface: number): Defines {
  return { ...LOCATIONS, ...MATERIAL_LAYOUT, ...definesOfBits(SURFACE, surface), ANY_MAP: (surface & (2 ** MAP_COUNT - 1)) !== 0 };
}

export function lightingDefines(lighting: number, filterTexels: number, soft: boolean): Defines {
  const cubes = 32 - Math.clz32(lighting >> CUBE_BITS_SHIFT);
  return { ...TABLE, ...definesOfBits(LIGHTING, lighting), CUBES: cubes, FILTER_TEXELS: filterTexels, SOFT: soft };
}

/** `toneMapping` is an index into `TONE_MAPPINGS`. */
export function toneMappingDefines(toneMapping: number): Defines {
  return { [TONE_MAPPINGS[toneMapping].toUpperCase()]: true };
}
