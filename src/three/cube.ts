import { vec3 } from 'gl-matrix';
import { PerspectiveCamera, Renderer, type Scene } from 'shadecast';
import { createCanvas, fromSrgb, readerOf, type Texels } from './pixels.js';
import { clamp } from './values.js';

/** Which way each face of a CubeTexture is seen, and where its top is. */
const FACES = [[[-1, 0, 0], [0, 1, 0]], [[1, 0, 0], [0, 1, 0]], [[0, 1, 0], [0, 0, -1]], [[0, -1, 0], [0, 0, 1]], [[0, 0, 1], [0, 1, 0]],
  [[0, 0, -1], [0, 1, 0]]];
/** A quarter of the panorama's width, which is also the most that is read of a face. */
const MIN_FACE = 256;
export const MAX_FACE = 1024;
const CAPTURE_SIZE = 128;
/** A canvas holds bytes, so bright things are read from dimmer exposures. */
const EXPOSURES = [1 / 256, 1 / 16, 1];

const mix = (from: number, to: number, share: number): number => from + (to - from) * share;

/** Six square faces as one panorama, top row first. Bytes stay bytes, in the colour space that they had. */
export function unfold(faces: Texels[]): Texels {
  const size = faces[0].width;
  const width = 4 * clamp(size, MIN_FACE, MAX_FACE);
  const isBytes = faces[0].data.BYTES_PER_ELEMENT === 1;
  const data = new (isBytes ? Uint8ClampedArray : Float32Array)(width * width * 1.5);
  const readers = faces.map((face) => readerOf(face, false));
  const rights = FACES.map(([forward, up]) => vec3.cross([], forward, up));
  const cosines = Float64Array.from({ length: width }, (_, i) => Math.cos((2 * Math.PI * (i + 0.5)) / width));
  const sine = (i: number): number => cosines[(i + 0.75 * width) % width];
  for (let row = 0, at = 0; row < width / 2; row++) {
    for (let column = 0; column < width; column++) {
      const [x, y, z] = [-cosines[column] * sine(row), cosines[row], -sine(column) * sine(row)];
      const depth = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
      const face = Math.abs(x) === depth ? +(x > 0) : Math.abs(y) === depth ? 2 + +(y < 0) : 4 + +(z < 0);
      const [right, up, read] = [rights[face], FACES[face][1], readers[face]];
      const u = clamp((size * (1 + (x * right[0] + z * right[2]) / depth) - 1) / 2, 0, size - 1);
      const v = clamp((size * (1 - (y * up[1] + z * up[2]) / depth) - 1) / 2, 0, size - 1);
      for (let channel = 0; channel < 3; channel++) {
        const above = mix(read(Math.floor(u), Math.floor(v), channel), read(Math.ceil(u), Math.floor(v), channel), u % 1);
        const below = mix(read(Math.floor(u), Math.ceil(v), channel), read(Math.ceil(u), Math.ceil(v), channel), u % 1);
        data[at++] = mix(above, below, v % 1) * (isBytes ? 255 : 1);
      }
    }
  }
  return { width, height: width / 2, data };
}

/** Photographs a scene all round from one place, with a renderer of its own, so that the canvas keeps its picture. */
export function photograph(scene: Scene, { position, near, far }: Pick<PerspectiveCamera, 'position' | 'near' | 'far'>): Texels {
  const canvas = createCanvas(CAPTURE_SIZE, CAPTURE_SIZE);
  const renderer = new Renderer(canvas, { toneMapping: 'none', bloom: false, antialias: false });
  const gl = canvas.getContext('webgl2')!;
  const camera = new PerspectiveCamera({ fov: 90, position, near, far });
  const bytes = new Uint8Array(CAPTURE_SIZE ** 2 * 4);
  const row = CAPTURE_SIZE * 4;
  scene.toneMapBackground = true;
  const faces = FACES.map(([forward, up]) => {
    const data = new Float32Array(bytes.length);
    camera.lookAt(vec3.add([], position, forward), up);
    for (const exposure of EXPOSURES) {
      renderer.exposure = exposure;
      renderer.render(scene, camera);
      gl.readPixels(0, 0, CAPTURE_SIZE, CAPTURE_SIZE, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
      bytes.forEach((byte, at) => {
        const flipped = bytes.length - row - at + 2 * (at % row);
        if (byte < 255 || exposure === EXPOSURES[0]) data[flipped] = fromSrgb(byte / 255) / exposure;
      });
    }
    return { width: CAPTURE_SIZE, height: CAPTURE_SIZE, data };
  });
  renderer.dispose();
  return unfold(faces);
}
