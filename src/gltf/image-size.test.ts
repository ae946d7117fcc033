import { expect, test } from 'vitest';
import { png, quarters } from '../../e2e/gltf/fixtures.js';
import { declaredPixels } from './image-size.js';

const hex = (text: string) => new Uint8Array(Buffer.from(text.replaceAll(' ', ''), 'hex'));

test.each([
  ['PNG', png(quarters(3).slice(1)), 30],
  ['JPEG', hex('ffd8 ffe0 0004 0000 ffc0 0011 08 012c 0190'), 300 * 400],
  ['a JPEG with a thumbnail, a table and filling', hex('ffd8 ffe1 000b ffc000110800010001 ffc4 0002 ff ffc2 0011 08 0005 0007'), 35],
  ['a JPEG that is cut short', hex('ffd8 ffe0 0040'), 0],
  ['GIF', hex('474946383961 0201 0300'), 258 * 3],
  ['a BMP with its top row first', hex(`424d ${'00'.repeat(12)} 28000000 05000000 f9ffffff`), 35],
  ['anything else', hex('52494646 00000000'), 0],
])('the size of %s is read from its header', (_, bytes, pixels) => {
  expect(declaredPixels(bytes)).toBe(pixels);
});
