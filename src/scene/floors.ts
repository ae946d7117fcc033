import type { ColorInput } from '../maths/types.js';
import { positive, reject } from './checks.js';
import { type PatternInput, PhongMaterial } from './material.js';
import { Mesh } from './mesh.js';
import { planeGeometry } from './shapes.js';
import { applyOptions } from './tracked.js';

export interface GridFloorOptions {
  cellSize?: number;
  lineWidth?: number;
  color?: ColorInput;
  lineColor?: ColorInput;
  /** The floor has faded into the background this far from its centre. */
  fadeDistance?: number;
}

export interface CheckerFloorOptions {
  size?: number;
  cellSize?: number;
  colors?: readonly [ColorInput, ColorInput];
}

function floor(size: number, color: ColorInput, pattern: PatternInput): Mesh {
  return new Mesh(planeGeometry(size), new PhongMaterial({ color, pattern, specular: [0, 0, 0] }), { name: 'floor' });
}

export function gridFloor(options: GridFloorOptions = {}): Mesh {
  const { cellSize, lineWidth, color, lineColor, fadeDistance } = applyOptions<Required<GridFloorOptions>>(
    { cellSize: 1, lineWidth: 0.02, color: [0.04, 0.04, 0.08], lineColor: [0.15, 0.55, 0.85], fadeDistance: 40 }, options, 'gridFloor');
  const size = 2 * positive(fadeDistance, "gridFloor's fadeDistance");
  return floor(size, color, { type: 'grid', color: lineColor, cellSize, lineWidth, fadeDistance });
}

export function checkerFloor(options: CheckerFloorOptions = {}): Mesh {
  const { size, cellSize, colors } = applyOptions<Required<CheckerFloorOptions>>(
    { size: 10, cellSize: 2, colors: [[0.68, 0.697, 0.748], [0.24, 0.246, 0.264]] }, options, 'checkerFloor');
  if (colors?.length !== 2) reject("checkerFloor's colors", 'two colours', colors);
  return floor(positive(size, "checkerFloor's size"), colors[0], { type: 'checker', color: colors[1], cellSize });
}
