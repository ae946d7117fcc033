import { vec3 } from 'gl-matrix';
import { PerspectiveCamera, Renderer, type Scene } from 'shadecast';
import { createCanvas, fromSrgb, readerOf, type Texels } from './pixels.js';

/** Which way each face of a CubeTexture is seen, and where its top is. */
const FACES = [[[-1, 0, 0], [0, 1, 0]], [[1, 0, 0], [0, 1, 0]], [[0, 1, 0], [0, 0, -1]], [[0, -1, 0], [0, 0, 1]], [[0, 0, 1], [0, 1, 0]],
  [[0, 0, -1], [0, 1, 0]]];
const MAX_WIDTH = 2048;
const CAPTURE_SIZE = 128;
/** A canvas holds bytes, so bright things are read from dimmer exposures. */
const EXPOSURES = [1 / 256, 1 / 16, 1];

/** Six square faces as one panorama of linear floats, top row first. */
export function unfold(faces: Texels[], srgb: boolean): Texels {
  const size = faces[0].width;
  const width = Math.min(Math.max(4 * size, 256), MAX_WIDTH);
  const data = new Float32Array(width * width * 1.5);
  const readers = faces.map((face) => readerOf(face, srgb));
  const rights = FACES.map(([forward, up]) => vec3.cross([], forward, up));
  const way = [0, 0, 0];
  for (let at = 0; at < data.length; at += 3) {
    const azimuth = (2 * Math.PI * (((at / 3) % width) + 0.5)) / width;
    const polar = (2 * Math.PI * (Math.floor(at / 3 / width) + 0.5)) / width;
    vec3.set(way, -Math.cos(azimuth) * Math.sin(polar), Math.cos(polar), -Math.sin(azimuth) * Math.sin(polar));
    const depth = Math.max(Math.abs(way[0]), Math.abs(way[1]), Math.abs(way[2]));
    let face = 0;
    while (vec3.dot(way, FACES[face][0]) < depth) face++;
    const x = Math.min(Math.floor((size * (1 + vec3.dot(way, rights[face]) / depth)) / 2), size - 1);
    const y = Math.min(Math.floor((size * (1 - vec3.dot(way, FACES[face][1]) / depth)) / 2), size - 1);
    for (let channel = 0; channel < 3; channel++) data[at + channel] = readers[face](x, y, channel);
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
  return unfold(faces, false);
}
