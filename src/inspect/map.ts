import mapFragment from '../../glsl/inspect/map.frag.glsl';
import mapVertex from '../../glsl/inspect/map.vert.glsl';
import skyMapFragment from '../../glsl/inspect/sky-map.frag.glsl';
import screenVertex from '../../glsl/screen.vert.glsl';
import { FAR, NEAR } from '../maths/frustum.js';
import { lightingDefines } from '../passes/defines.js';
import type { Frame, Gpu } from '../passes/frame.js';
import type { LightState, ShadowView } from '../shadows/light-state.js';
import { redrawsOf } from './views.js';

/**
 * The faces +X, -X, +Y, -Y, +Z and -Z in a cross, seen from inside with -Z at its centre: each one's column, its row from
 * the bottom, and its right, up and forward.
 */
const CROSS: [column: number, row: number, looking: number[]][] = [
  [2, 1, [0, 0, 1, 0, 1, 0, 1, 0, 0]],
  [0, 1, [0, 0, -1, 0, 1, 0, -1, 0, 0]],
  [1, 2, [1, 0, 0, 0, 0, 1, 0, 1, 0]],
  [1, 0, [1, 0, 0, 0, 0, -1, 0, -1, 0]],
  [3, 1, [-1, 0, 0, 0, 1, 0, 0, 0, 1]],
  [1, 1, [1, 0, 0, 0, 1, 0, 0, 0, -1]],
];

/** The scale and offset that take a place on the whole 90° face to the part of it that was drawn. */
function cropOf({ extent }: ShadowView): number[] {
  const scales = [0, 1].map((axis) => 2 / (extent[axis + 3] - extent[axis]));
  return [...scales, ...scales.map((scale, axis) => (-scale * (extent[axis + 3] + extent[axis])) / 2)];
}

/** At the lower left, leaving a strip below for a caption. */
function cornerOf({ width, height }: Frame): number[] {
  return [Math.floor(0.03 * Math.min(width, height)), Math.floor(0.1 * height)];
}

/** Shows the sky's maps over the finished frame, widest level first. */
export function drawSkyMaps({ device, programs }: Gpu, frame: Frame): void {
  const { width, height, sky } = frame;
  const { levels } = sky!.maps!;
  const cell = Math.floor(Math.min((0.94 * width) / levels, 0.55 * height));
  const [left, bottom] = cornerOf(frame);
  device.beginScreenPass(null, width, height, true);
  sky!.bind(true);
  const program = programs.get('sky map', screenVertex, skyMapFragment).use();
  program.set('cellSize', cell);
  for (let level = 0; level < levels; level++) {
    device.state.viewport(left + level * cell, bottom, cell, cell);
    program.set('level', level);
    device.drawScreen();
  }
}

/** Shows a light's maps over the finished frame. */
export function drawMap({ device, programs, maps }: Gpu, frame: Frame, light: LightState, showRedraws: boolean): void {
  const { kind, views, size, slot, inCube } = light;
  const { width, height } = frame;
  const cube = kind === 'faces';
  const [columns, rows] = cube ? [4, 3] : [views.length, 1];
  const [widthShare, heightShare] = cube ? [0.94, 0.48] : columns > 1 ? [0.94, 0.27] : [0.55, 0.4];
  const cell = Math.floor(Math.min((widthShare * width) / columns, (heightShare * height) / rows));
  const [left, bottom] = cornerOf(frame);

  device.beginScreenPass(null, width, height, true);
  // The contact-hardening variant of the lookups is the one that reads depths raw.
  const program =
    programs.get('shadow map', mapVertex, mapFragment, { ...lightingDefines(0, 1, true), IN_CUBE: inCube, FACES: cube }).use();
  if (inCube) maps.bindCube(0, slot);
  else maps.bindAtlas(true);
  program.set('cellSize', cell);
  program.set('showRedraws', +showRedraws);
  for (const view of views) {
    const { index, extent } = view;
    const [column, row] = cube ? CROSS[index] : [index, 0];
    device.state.viewport(left + column * cell, bottom + row * cell, cell, cell);
    program.set('view', index);
    program.set('used', +view.used);
    program.set('usedFaces', inCube ? views.reduce((bits, face) => bits | (+face.used << face.index), 0) : 1);
    program.set('tile', [view.x, view.y, size, view.perspective ? extent[NEAR] / extent[FAR] : 1]);
    program.set('looking', CROSS[index][2]);
    program.set('crop', cropOf(view));
    program.set('redrawn', redrawsOf(frame).get(view) ?? [0, 0, 0, 0]);
    device.drawScreen();
  }
}
