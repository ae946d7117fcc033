import { opening } from './formats.js';

export const OTHER_EXTENSIONS = /\.(fbx|obj|stl|ply|dae|blend|usd[acz]?|3ds)$/i;
const HTML = /^(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?(<!--((?!-->)[^])*-->\s*)*<(!doctype html|html|head|body|script|meta|title|h1)[\s>]/i;
const OTHER_FORMATS: [string, RegExp][] = [
  ['an FBX file', /^Kaydara FBX|^; FBX/],
  ['a Blender project', /^BLENDER/],
  ['a USD file', /^PXR-USDC|^#usda/],
  ['a PLY file', /^ply\s/],
  ['an STL file', /^solid\s/],
  ['a COLLADA file', /<COLLADA/],
  ['an OBJ file', /^(mtllib |v +-?[\d.]+ +-?[\d.]+ )/m],
];

export function isHtml(bytes: Uint8Array): boolean {
  return HTML.test(opening(bytes, 1024));
}

/** Says what a file that is not glTF is instead, and what to do about it. */
export function describeOtherFormat(bytes: Uint8Array, name: string): string {
  if (isHtml(bytes)) return 'it is an HTML page, not glTF. Check the address: servers often answer a wrong one with a page';
  const text = opening(bytes, 2048);
  if (text.startsWith('version https://git-lfs')) return 'it is a Git LFS pointer, not the model. Run "git lfs pull"';
  if (['\x1f\x8b', 'Rar!', '7z\xbc'].some((magic) => text.startsWith(magic))) return 'it is a gzip, RAR or 7z archive. Unpack it first';
  const extension = OTHER_EXTENSIONS.exec(name)?.[0];
  const format = OTHER_FORMATS.find(([, pattern]) => pattern.test(text))?.[0] ?? (extension && `a ${extension} file`);
  if (format) return `it is ${format}, not glTF. Export it as .glb, from Blender for example`;
  return `it is not a glTF, GLB or zip file: it begins with "${text.slice(0, 24).replace(/[^ -~]/g, '.')}"`;
}
