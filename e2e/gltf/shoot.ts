import { expect, type Page } from '@playwright/test';
import type { Shot } from './draw.page.js';
import { Fixture } from './fixtures.js';

/** The middles of the four quarters of `Fixture.quad`, and the colours that `quarters` puts there. */
export const QUARTERS: Shot['at'] = [[-0.5, 0.5], [0.5, 0.5], [-0.5, -0.5], [0.5, -0.5]];
export const [RED, GREEN, BLUE, YELLOW] = [[255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 255, 0]];
export const BLACK = [0, 0, 0];

export const srgb = (linear: number) => 255 * (linear < 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055);
export const linear = (byte: number) => (byte < 11 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
export const dataUrl = (glb: Uint8Array) => `data:model/gltf-binary;base64,${Buffer.from(glb).toString('base64')}`;

export async function shoot(page: Page, model: Fixture | Uint8Array, shot: Shot): Promise<number[][]> {
  const url = dataUrl(model instanceof Fixture ? await model.glb() : model);
  return page.evaluate(async ({ url, shot }) => (await load('draw')).draw(url, shot), { url, shot });
}

export function expectColors(actual: number[][], expected: number[][], tolerance = 2) {
  const snapped = actual.map((color, i) => color.map((byte, k) => (Math.abs(byte - expected[i][k]) <= tolerance ? expected[i][k] : byte)));
  expect(snapped).toEqual(expected);
}
