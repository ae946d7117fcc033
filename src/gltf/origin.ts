import { boxOfPoints, createBox } from '../maths/box.js';
import type { Vec3 } from '../maths/types.js';
import type { Document } from './document.js';
import { HUGE } from './limits.js';

/** In sizes of the model. Farther off, float32 rounding on the GPU approaches a shadow texel. */
const FAR = 1000;

/**
 * Surveys and site plans write map coordinates into their vertices. For such a file, this is a point among them to
 * subtract, and to give back as each mesh's position, which is held in doubles. Null for any other file.
 */
export function findFarOrigin({ json }: Document): Vec3 | null {
  // Joints and instances place vertices by matrices that expect them as they are.
  if (json.skins?.length || json.nodes?.some((node) => node.extensions?.EXT_mesh_gpu_instancing)) return null;
  const positions = (json.meshes ?? []).flatMap((mesh) => mesh.primitives).map((part) => json.accessors?.[part.attributes.POSITION]);
  const isPoint = (value: unknown): boolean => Array.isArray(value) && value.length === 3 && value.every(Number.isFinite);
  if (positions.some((accessor) => accessor?.normalized || !isPoint(accessor?.min) || !isPoint(accessor?.max))) return null;
  const box = createBox();
  boxOfPoints(box, positions.flatMap((accessor) => [...accessor!.min!, ...accessor!.max!]));
  const [x, y, z] = [0, 1, 2].map((axis) => Math.fround((box[axis] + box[axis + 3]) / 2));
  const size = Math.hypot(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  const distance = Math.hypot(x, y, z);
  return size > 0 && distance > FAR * size && distance < HUGE ? [x, y, z] : null;
}
