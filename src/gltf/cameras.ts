import { type Camera, OrthographicCamera, PerspectiveCamera } from '../scene/camera.js';
import type { Document } from './document.js';
import { applyFactors, CAMERA_FACTORS } from './factors.js';
import { labelsOf } from './labels.js';
import { label } from './task.js';

export function createCamera({ task, json }: Document, index: number): Camera {
  const source = json.cameras![index];
  const repair = (problem: string): void => task.warn('GLTF_REPAIRED', `${label('camera', index, source)} ${problem}`);
  const stated = source.type as Camera['type'];
  const type = source[stated] ? stated : source.orthographic ? 'orthographic' : 'perspective';
  const lens = source[type];
  if (!source[stated]) repair(`does not describe a lens of its type; ${lens ? `its ${type}` : 'a default'} one is used`);
  if (lens && lens.zfar! <= lens.znear) {
    repair(`has a zfar of ${lens.zfar}, which is not beyond its znear; a farther one is used`);
    lens.zfar = type === 'perspective' ? Infinity : lens.znear + Math.max(Math.abs(lens.znear), 1000);
  }
  if (lens && 'ymag' in lens && lens.ymag <= 0) repair(`has a ymag of ${lens.ymag}; ${(lens.ymag = -lens.ymag || 1)} is used instead`);
  const Kind = type === 'perspective' ? PerspectiveCamera : OrthographicCamera;
  return applyFactors(new Kind(labelsOf(source)), CAMERA_FACTORS[type], source);
}
