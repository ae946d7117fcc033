// Luminaires of typical kinds, as LM-63 files.
import { RADIANS, spread } from './shape.js';

/** Relative intensity, by degrees from straight down and around. */
type Distribution = (polar: number, azimuth: number) => number;

const bell = (angle: number, middle: number, width: number): number => Math.exp(-(((angle - middle) / width) ** 2));
const cutOff = (angle: number, at: number): number => 1 / (1 + Math.exp((angle - at) / 1.5));

function ies(name: string, distribution: Distribution, planes: number[] = [0]): Uint8Array {
  const angles = spread(0, 180, 73);
  const rows = [angles, planes, ...planes.map((azimuth) => angles.map((polar) => Math.round(1000 * distribution(polar, azimuth))))];
  const lines = rows.flatMap((row) => row.join(' ').match(/(\S+ ?){1,20}/g)!.map((line) => line.trim()));
  const header = ['IESNA:LM-63-2002', '[TEST] Computed, not measured', '[MANUFAC] Shadecast', `[LUMINAIRE] ${name}`, 'TILT=NONE'];
  return Buffer.from([...header, `1 -1 1 ${angles.length} ${planes.length} 1 2 0 0 0`, '1 1 10', ...lines, ''].join('\n'));
}

export const profiles: Record<string, Uint8Array> = {
  'downlight': ies('Downlight', (polar) => 0.7 * bell(polar, 0, 20) + 0.15 * bell(polar, 38, 5) + 0.3 * cutOff(polar, 52)),
  'batwing': ies('Batwing', (polar) => (0.2 + 0.8 * bell(polar, 58, 20)) * cutOff(polar, 76)),
  'up-and-down': ies('Up-and-down wall light', (polar) => cutOff(polar, 34) + cutOff(180 - polar, 34) + 0.015),
  'wall-washer': ies('Wall washer', (polar, azimuth) =>
    bell(polar, 30, 32) * cutOff(polar, 80) * (0.55 + 0.45 * Math.cos(azimuth * RADIANS) * Math.min(polar / 30, 1)), spread(0, 180, 13)),
};
