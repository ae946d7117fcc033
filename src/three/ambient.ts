import { vec3 } from 'gl-matrix';
import type { Scene } from 'shadecast';
import type * as THREE from 'three';
import type { Rgb } from './values.js';
import { Watch } from './watch.js';

type Fill = THREE.HemisphereLight & Partial<Pick<THREE.LightProbe, 'sh'>>;

/** What the first two bands of spherical harmonics give a matt surface. */
const EVEN_BAND = 0.886227;
const LINEAR_BAND = 1.023328;

/**
 * Sums a frame's ambient lights, hemisphere lights and probes. Each gives a channel a constant and a slope along the normal,
 * and Shadecast has one direction for all three slopes: exact for any one hemisphere, and for any that share an axis.
 */
export class AmbientSum {
  /** For each channel, the slope and then the constant. */
  private readonly terms = new Float64Array(12);
  private readonly watch = new Watch();

  reset(): void {
    this.terms.fill(0);
  }

  add({ color, groundColor, sh, intensity, matrixWorld: { elements: world } }: Fill): void {
    const { terms } = this;
    const length = Math.sqrt(world[12] ** 2 + world[13] ** 2 + world[14] ** 2) || Infinity;
    const scale = intensity / Math.PI;
    const channel = ({ r, g, b }: Rgb, c: number): number => (c ? (c > 1 ? b : g) : r) * scale;
    for (let c = 0; c < 3; c++) {
      const sky = channel(color, c);
      const ground = channel(groundColor ?? color, c);
      terms[c * 4 + 3] += sh ? sh.coefficients[0].getComponent(c) * EVEN_BAND * scale : (sky + ground) / 2;
      for (let i = 0; i < 3; i++) {
        // The linear band is stored as y, z, x.
        terms[c * 4 + i] += sh ? sh.coefficients[i || 3].getComponent(c) * LINEAR_BAND * scale
          : ((sky - ground) * world[12 + i]) / length / 2;
      }
    }
  }

  apply(scene: Scene): void {
    const { terms } = this;
    if (!this.watch.list(terms).changed()) return;
    const slopes = [0, 4, 8].map((at) => terms.subarray(at, at + 3));
    const steepest = slopes.reduce((best, slope) => (vec3.length(slope) > vec3.length(best) ? slope : best));
    const up = vec3.length(steepest) > 0 ? vec3.normalize([], steepest) : [0, 1, 0];
    const [sky, ground] = [1, -1].map((side) => slopes.map((slope, c) => Math.max(terms[c * 4 + 3] + side * vec3.dot(slope, up), 0) || 0));
    Object.assign(scene, { ambient: { sky, ground, up, reflected: false } });
  }
}
