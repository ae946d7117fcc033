import type { Program } from '../gpu/programs.js';
import type { Batch } from '../spatial/batch.js';
import { SURFACE } from '../spatial/surface.js';
import type { Gpu } from './frame.js';

const rim = new Float32Array(6);

/** Gives the program in use a batch's material and maps. */
export function bindLook({ textures, coverages }: Gpu, program: Program, { look, surface, receives, geometry }: Batch): void {
  const { slots } = look.maps;
  program.set('material', look.uniforms);
  program.set('receivesShadow', +receives);
  for (let slot = 0; surface.readsMaps && slot < slots.length; slot++) textures.bind(slot, slots[slot]);
  if (surface.bits & SURFACE.COVERAGE) coverages.bind(look);
  if (surface.bits & SURFACE.POINTS) program.set('pointSize', look.pointSize);
  if (!(surface.bits & SURFACE.CATCHER)) return;
  rim.set(geometry.localBox());
  program.set('rim', rim);
}
