// three.js takes any number, where Shadecast refuses those that mean nothing.
import type { Color } from 'shadecast';

export interface Rgb {
  r: number;
  g: number;
  b: number;
}

export const clamp = (value: number, low = 0, high = 1): number => (value > low ? Math.min(value, high) : low);

export const nonNegative = (value: number): number => clamp(value, 0, 1e30);

export const colorOf = ({ r, g, b }: Rgb, scale = 1): Color => [nonNegative(r * scale), nonNegative(g * scale), nonNegative(b * scale)];
