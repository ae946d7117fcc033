import { vec3 } from 'gl-matrix';
import { type Camera, OrthographicCamera, PerspectiveCamera } from 'shadecast';
import type * as THREE from 'three';
import { DEGREES_PER_RADIAN } from './constants.js';
import type { Mirroring } from './mirroring.js';
import { Watch } from './watch.js';

/** Reads the projection matrix, as three.js does, so that zoom, view offsets and film offsets all count, and at the same moment. */
export class CameraMirror {
  private readonly perspective = new PerspectiveCamera();
  private readonly orthographic = new OrthographicCamera();
  private readonly lens = new Watch();

  update({ projectionMatrix: { elements: p }, matrixWorld: { elements: world } }: THREE.Camera, mirroring: Mirroring): Camera {
    const camera = p[15] ? this.orthographic : this.perspective;
    if (this.lens.list(p).changed() || !(p[0] > 0 && p[5] > 0)) {
      Object.assign(camera, { aspect: p[5] / p[0] }, p[15] ? {
        height: 2 / p[5],
        shift: [-p[12] / 2, -p[13] / 2],
        near: (p[14] + 1) / p[10],
        far: (p[14] - 1) / p[10],
      } : {
        fov: 2 * Math.atan(1 / p[5]) * DEGREES_PER_RADIAN,
        shift: [p[8] / 2, p[9] / 2],
        near: p[14] / (p[10] - 1),
        far: p[10] < -1 ? p[14] / (p[10] + 1) : Infinity,
      });
    }
    camera.matrix = world;
    mirroring.slope = p[15] ? 0 : 1 / p[5];
    for (let at = 0; at < 16; at += 4) {
      const length = at < 12 ? vec3.length([world[at], world[at + 1], world[at + 2]]) : 1;
      for (let i = at; i < at + 4; i++) mirroring.eye[i] = world[i] / length;
    }
    return camera;
  }
}
