// The ground of the `cascades` scene: a flat valley of fields among hills, with a road along Z.
import { type Color, Geometry, Mesh, PbrMaterial, type Vec3 } from 'shadecast';
import { seededRandom } from './props.js';

export type Crop = 'pasture' | 'wheat' | 'lavender' | 'vines' | 'wood';

export const HALF_SIZE = 360;
export const FIELD = 40;
export const VILLAGE = { x: -105, z: -150, radius: 50 };
const CELL = 8;
/** The edges of the road, and of the wheel tracks in it. */
const RUTS = [-2.6, -0.5, 0.1, 1.1, 1.7, 2.6];

const SOIL: Record<Crop, Color> = {
  pasture: [0.2, 0.3, 0.06], wheat: [0.62, 0.44, 0.12], lavender: [0.4, 0.28, 0.17], vines: [0.42, 0.27, 0.13], wood: [0.13, 0.22, 0.06],
};
/** The fields about the truck, by column and row. The road runs between columns -1 and 0. */
const NEAR_FIELDS: Record<string, Crop> = {
  '0,0': 'lavender', '0,-1': 'lavender', '-1,0': 'pasture', '-1,-1': 'wheat', '-2,-1': 'pasture', '-1,-2': 'pasture', '0,-2': 'wheat',
  '1,-1': 'vines', '-2,-2': 'vines', '-2,0': 'wheat', '1,-3': 'lavender',
};

function relief(x: number, z: number): number {
  const distance = Math.hypot(x, z + 20);
  const rolling = Math.sin(x * 0.021 + 1) * Math.cos(z * 0.017) + 0.5 * Math.sin(x * 0.043 + z * 0.031);
  const rise = Math.min(Math.max((distance - 75) / 260, 0), 1) ** 1.5;
  const knoll = 25 * Math.exp(-((Math.hypot(x - VILLAGE.x, z - VILLAGE.z) / 52) ** 2));
  // The road keeps to the floor of the valley.
  const offRoad = Math.min(Math.max((Math.abs(x) - CELL) / 50, 0), 1);
  return (rise * (30 + 15 * rolling) + knoll) * offRoad * (2 - offRoad) + Math.max(Math.abs(z) - 200, 0) ** 2 / 1100;
}

/** The height of the triangles that are drawn, so that things stand exactly on them. */
export function heightAt(x: number, z: number): number {
  const [left, back] = [Math.floor(x / CELL) * CELL, Math.floor(z / CELL) * CELL];
  const [u, v] = [(x - left) / CELL, (z - back) / CELL];
  const shared = relief(left + CELL, back) * Math.min(u, 1 - v) + relief(left, back + CELL) * Math.min(v, 1 - u);
  return shared + (u + v < 1 ? relief(left, back) : relief(left + CELL, back + CELL)) * Math.abs(1 - u - v);
}

export function cropAt(x: number, z: number): Crop {
  const [column, row] = [Math.floor(x / FIELD), Math.floor(z / FIELD)];
  const chance = Math.abs(Math.sin(column * 12.9898 + row * 78.233) * 437.585) % 1;
  const wooded = Math.hypot(column + 0.5, row + 1) / 11 - 0.1;
  return NEAR_FIELDS[`${column},${row}`] ?? (chance < wooded ? 'wood' : chance > 0.72 ? 'wheat' : 'pasture');
}

export function createLand(): Mesh {
  const random = seededRandom(7_919);
  const positions: number[] = [];
  const colors: number[] = [];
  const addQuad = (left: number, right: number, back: number, color: Color): void => {
    const corner = (x: number, z: number): Vec3 => [x, heightAt(x, z), z];
    const [a, b, c, d] = [corner(left, back), corner(left, back + CELL), corner(right, back), corner(right, back + CELL)];
    positions.push(...a, ...b, ...c, ...c, ...b, ...d);
    for (let i = 0; i < 6; i++) colors.push(...color, 1);
  };
  for (let z = -HALF_SIZE; z < HALF_SIZE; z += CELL) {
    for (let x = -HALF_SIZE; x < HALF_SIZE; x += CELL) {
      const shade = 0.96 + 0.08 * random();
      const [red, green, blue] = SOIL[cropAt(x, z)].map((channel) => channel * shade);
      // The two cells beside the road give up their inner parts to it and its verges.
      addQuad(x === 0 ? 6 : x, x === -CELL ? -6 : x + CELL, z, [red, green, blue]);
    }
    addQuad(-6, -2.6, z, SOIL.pasture);
    RUTS.slice(1).forEach((right, i) => addQuad(RUTS[i], right, z, i % 2 ? [0.56, 0.45, 0.3] : [0.64, 0.53, 0.36]));
    addQuad(2.6, 6, z, SOIL.pasture);
  }
  return new Mesh(new Geometry({ positions, colors }), new PbrMaterial({ roughness: 1 }), { name: 'land' });
}
