// What stands on the land. Every piece is a mesh of its own: the renderer finds those that share geometry and instances them.
import { type Color, type Material, PbrMaterial, SceneNode } from 'shadecast';
import { cropAt, FIELD, HALF_SIZE, heightAt, VILLAGE } from './land.js';
import { type Kit, RADIANS, seededRandom } from './props.js';

/** Materials that differ only in colour still share a draw. */
const tints = (...colors: Color[]): Material[] => colors.map((color) => new PbrMaterial({ color, roughness: 1 }));

const AQUEDUCT = { z: -84, turn: -28, firstBay: -10, lastBay: 21 };

export function plantCountryside(kit: Kit): SceneNode {
  const random = seededRandom(104_729);
  const group = new SceneNode({ name: 'countryside' });
  const subtle = tints([1, 1, 1], [0.85, 0.9, 0.85], [1.1, 1, 0.85], [0.95, 0.85, 0.8]);
  const autumn = [...subtle, ...subtle, ...tints([2.6, 1.1, 0.5], [2, 1.3, 0.6])];
  const between = (low: number, high: number): number => low + (high - low) * random();
  const put = (part: string, x: number, z: number, turn: number, scale: number = 1, y: number = heightAt(x, z)): void => {
    const palette = part === 'oak' ? autumn : subtle;
    group.add(kit(part, { position: [x, y, z], turn, scale, restyle: () => palette[Math.floor(random() * palette.length)] }));
  };
  const isFree = (x: number, z: number): boolean => Math.abs(x) > 7.5 && Math.hypot(x - VILLAGE.x, z - VILLAGE.z) > VILLAGE.radius;

  function sowField(left: number, back: number): void {
    const crop = cropAt(left, back);
    const near = Math.hypot(left, back) < 170;
    const scatter = (part: string, count: number, low: number, high: number): void => {
      for (let i = 0; i < count; i++) {
        const [x, z] = [left + between(1, FIELD - 1), back + between(1, FIELD - 1)];
        if (isFree(x, z)) put(part, x, z, between(0, 360), between(low, high));
      }
    };
    const rows = (part: string, apart: number, along: number): void => {
      for (let x = left + 2; x < left + FIELD - 1; x += apart) {
        for (let z = back + 1; z < back + FIELD; z += along) if (isFree(x, z)) put(part, x, z, between(-6, 6), between(0.85, 1.1));
      }
    };
    if (crop === 'lavender') rows('lavender', 2.1, 1.6);
    if (crop === 'vines') rows('vine', 3, 2.2);
    if (crop === 'wood') scatter('pine', 16, 0.9, 1.7);
    if (crop === 'wood' || (crop === 'pasture' && back !== 0)) scatter('oak', 2, 0.9, 1.5);
    if (crop === 'wheat' && near) scatter('bale', 14, 1, 1);
    if (crop === 'pasture' && near) scatter('sheep', 12, 0.9, 1.1);
    // A hedgerow along some fields' far edges.
    if (back < -FIELD * 2 && random() < 0.4) {
      for (let x = left; x < left + FIELD; x += between(4, 8)) if (isFree(x, back)) put('oak', x, back, between(0, 360), between(0.6, 1.1));
    }
  }

  function lineRoad(): void {
    for (let z = -300; z <= 120; z += 10.5) {
      const underArch = Math.abs(z - AQUEDUCT.z) < 7;
      // The avenue opens to show the truck, and to let the sun reach it.
      const sides = [-4.8, 4.8].filter((x) => z > 40 || z < (x < 0 ? -4 : -14) || (x < 0 && z > 10));
      for (const x of underArch ? [] : sides) put('cypress', x, z, between(0, 360), between(0.85, 1.15));
    }
    for (let z = -60; z < 60; z += 2.5) for (const x of [-6.2, 6.2]) put('fence', x, z, 0);
    for (let i = 0; i < 420; i++) put('poppies', (i % 2 ? 1 : -1) * between(3.3, 7.4), between(-30, 16), between(0, 360),
      between(0.6, 1.2));
    for (const [x, z] of [[-10, 3], [-12.5, 1.2], [-9.5, 6.5]]) put('sheep', x, z, between(0, 360));
    for (const [x, z] of [[-11, -5], [-17, -9], [-12, -15]]) put('bale', x, z, between(0, 360));
  }

  function buildVillage(): void {
    put('tower', VILLAGE.x, VILLAGE.z, 20);
    for (let i = 2; i < 42; i++) {
      // A sunflower's spiral spaces the houses evenly.
      const [around, radius] = [i * 137.5, 7.2 * Math.sqrt(i)];
      const [x, z] = [VILLAGE.x + radius * Math.sin(around * RADIANS), VILLAGE.z + radius * Math.cos(around * RADIANS)];
      put(i % 3 ? 'house' : 'cottage', x, z, around + 90);
    }
    put('house', 27, -54, 80);
    put('cottage', 36, -50, -10);
  }

  for (let left = -HALF_SIZE; left < HALF_SIZE; left += FIELD) {
    for (let back = -HALF_SIZE; back < HALF_SIZE; back += FIELD) sowField(left, back);
  }
  lineRoad();
  buildVillage();
  for (let i = AQUEDUCT.firstBay; i <= AQUEDUCT.lastBay; i++) {
    const [x, z] = [10 * i * Math.cos(AQUEDUCT.turn * RADIANS), AQUEDUCT.z - 10 * i * Math.sin(AQUEDUCT.turn * RADIANS)];
    group.add(kit('bay', { position: [x, 0, z], turn: AQUEDUCT.turn }));
  }
  return group;
}
