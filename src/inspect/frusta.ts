import { vec4 } from 'gl-matrix';
import frustumFragment from '../../glsl/inspect/frustum.frag.glsl';
import frustumVertex from '../../glsl/inspect/frustum.vert.glsl';
import { BOTTOM, FAR, type Frustum, LEFT, NEAR, RIGHT, TOP } from '../maths/frustum.js';
import type { Frame, Gpu } from '../passes/frame.js';
import type { LightState } from '../shadows/light-state.js';

/** Worked out in doubles and relative to the camera, so that the lines hold still far from the origin. */
function cornersInClipSpace({ origin, axes, extent, perspective }: Frustum, eye: Frustum): number[] {
  return Array.from({ length: 8 }, (_, corner) => {
    const z = extent[corner & 4 ? FAR : NEAR];
    const x = extent[corner & 1 ? RIGHT : LEFT] * (perspective ? z : 1);
    const y = extent[corner & 2 ? TOP : BOTTOM] * (perspective ? z : 1);
    const local = [0, 1, 2].map((i) => origin[i] - eye.origin[i] + x * axes[i] + y * axes[3 + i] + z * axes[6 + i]);
    return Array.from(vec4.transformMat4([], [...local, 1], eye.clipFromLocal));
  }).flat();
}

/** Outlines the lights' views over the finished frame. */
export function drawFrusta({ device, programs }: Gpu, { eye, width, height }: Frame, lights: readonly LightState[]): void {
  const { gl, state } = device;
  device.beginScreenPass(null, width, height, true);
  state.blend('over');
  state.bindVertexArray(null);
  const program = programs.get('frustum', frustumVertex, frustumFragment).use();
  const thickness = Math.max(2.5, Math.min(width, height) / 300);
  program.set('halfWidth', [thickness / width, thickness / height]);
  for (const view of lights.flatMap(({ views }) => views.filter(({ used }) => used))) {
    program.set('view', view.index);
    program.set('corners', cornersInClipSpace(view, eye));
    gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, 4, 12);
  }
}
