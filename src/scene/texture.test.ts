import { expect, test } from 'vitest';
import { sourceStamp, Texture, type TextureOptions } from './texture.js';

const pixels = () => ({ width: 1, height: 1, data: [0, 0, 0, 255] });

function place(options: TextureOptions, u: number, v: number) {
  const m = new Texture(pixels(), options).pictureFromUv;
  return [0, 3].map((row) => +(m[row] * u + m[row + 1] * v + m[row + 2]).toFixed(9));
}

test('UVs go through the matrix, the scale, the rotation, the offset and the flip, in that order', () => {
  const steps: [TextureOptions, number[]][] = [
    [{ matrix: [1, 2, 3, 0, 1, 1] }, [8, 3]],
    [{ scale: [0.5, 2] }, [4, 6]],
    [{ rotation: 90 }, [6, -4]],
    [{ offset: [1, 2] }, [7, -2]],
    [{ flipY: true }, [7, 3]],
  ];
  const options = {};
  for (const [step, expected] of steps) expect(place(Object.assign(options, step), 1, 2)).toEqual(expected);
});

test('refresh has pixels read again, and ends the reading of a canvas in every frame', () => {
  const canvas = { ...pixels(), getContext() {} };
  expect(sourceStamp(canvas)).toBeNaN();
  for (const source of [pixels(), canvas]) {
    const texture = new Texture(source);
    const stamps = [0, 1].flatMap(() => (texture.refresh(), [sourceStamp(source), sourceStamp(source)]));
    expect(stamps[0] === stamps[1] && stamps[2] === stamps[3]).toBe(true);
    expect(stamps[2]).not.toBe(stamps[0]);
  }
});
