import { RADIANS_PER_DEGREE } from '../maths/types.js';
import { type Camera, OrthographicCamera, PerspectiveCamera } from '../scene/camera.js';
import { type Document, label } from './document.js';

const TINY = 1e-9;

export function createCamera(document: Document, index: number, user: string): Camera {
  const { task } = document;
  const camera = document.item('cameras', index, user);
  const name = String(camera.name ?? '');
  const of = `of ${label('camera', index, camera)}`;
  if (camera.type === 'orthographic') {
    const { ymag, znear, zfar } = camera.orthographic ?? {};
    const near = task.number(znear, 0, `znear ${of}`, -Infinity);
    const far = task.number(zfar, near + 1000, `zfar ${of}`, near + TINY);
    return new OrthographicCamera({ name, near, far, height: 2 * task.number(ymag && Math.abs(ymag), 1, `ymag ${of}`, TINY) });
  }
  const { yfov, znear, zfar } = camera.perspective ?? {};
  const near = task.number(znear === 0 ? null : znear, 0.1, `znear ${of}`, TINY);
  const far = task.number(zfar === 0 ? null : zfar, Infinity, `zfar ${of}`, near + TINY);
  return new PerspectiveCamera({ name, near, far, fov: task.number(yfov, 0.8, `yfov ${of}`, 1e-5, 3.14) / RADIANS_PER_DEGREE });
}
