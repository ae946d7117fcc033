// Lights have linear colours; a colour picker shows sRGB.
import type { Color } from 'shadecast';
import { round } from '../state/codecs.js';

/** A colour brighter than white keeps its hue. */
export function toHex(color: Color): string {
  const peak = Math.max(1, ...color);
  const encode = (linear: number): number => (linear <= 0.0031308 ? linear * 12.92 : 1.055 * linear ** (1 / 2.4) - 0.055);
  return `#${color.map((value) => Math.round(encode(value / peak) * 255).toString(16).padStart(2, '0')).join('')}`;
}

export function fromHex(hex: string): Color {
  const decode = (value: number): number => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
  const channel = (at: number): number => round(decode(parseInt(hex.slice(at, at + 2), 16) / 255), 5);
  return [channel(1), channel(3), channel(5)];
}
