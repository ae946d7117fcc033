import { boxGeometry, type Color, Mesh, PbrMaterial, planeGeometry, sphereGeometry, Texture, UnlitMaterial, type Vec3 } from 'shadecast';
import type { Field } from './picture.js';
import { box, camera, floor, image, light, type LightType, matte, mesh, range, sceneOf, stencil, steps, turn } from './props.js';

export const LETTER_F = ['', '', '   ####', '   #', '   ###', '   #', '   #', '', ''].map((row) => row.padEnd(9));

/** From a cube's middle to its faces, edges and corners. */
export const CUBE_DIRECTIONS = range(27).filter((i) => i !== 13)
  .map((i): Vec3 => [i % 3 - 1, Math.floor(i / 3) % 3 - 1, Math.floor(i / 9) - 1]);

/** Reads a stencil back from a picture. `pixelOf` takes a cell's centre, from -1 to 1 rightwards and upwards. */
export function readStencil(field: Field, pixelOf: (right: number, up: number) => number[]) {
  const centres = steps(-8 / 9, 8 / 9, 9);
  const mark = (value: number) => (value > 0.4 ? '#' : value < 0.05 ? ' ' : '?');
  return centres.map((down) => centres.map((right) => mark(field.at(pixelOf(right, -down)))).join(''));
}

/** A cube floating over a floor, under one light. */
export function cubeOverFloor(type: LightType) {
  const source = light(type, [-3, 6, 2]);
  const cube = box([1, 1, 1], [0, 1.2, 0]);
  return { scene: sceneOf(floor(12), cube, source), camera: camera([2, 5, 6]), source, cube };
}

/** A small scene with something of everything: each light, a gobo, a texture, a cut-out, a blended sheet and a glow. */
export function sampler() {
  const checks = new Texture(image(8, (u, v) => [255, 160, 60, (u < 0.5) === (v < 0.5) ? 255 : 0]));
  const lights = [light('directional', [2, 5, 1]), light('spot', [-3, 4, 2], [0, 0, 0], 30), light('point', [1, 3, -2])] as const;
  lights[1].gobo = stencil(LETTER_F, [1, 0.6, 0.3]);
  for (const source of lights) {
    source.intensity /= 2.5;
    source.shadow.mapSize = 256;
  }
  const actor = new Mesh(sphereGeometry(0.5, 16), new PbrMaterial({ colorMap: checks, roughness: 0.3 }), { position: [1.2, 0.6, 1] });
  const scene = sceneOf(floor(10), box([1, 1, 1], [-0.5, 0.5, 0]), actor, ...lights).add(
    mesh(planeGeometry(1.2), [-2, 1, 1], matte({ colorMap: checks, alphaMode: 'mask', doubleSided: true })),
    mesh(planeGeometry(1), [2.2, 0.8, -0.5], matte({ color: [0.2, 0.4, 1], alphaMode: 'blend', opacity: 0.6, alphaCutoff: 0.5 })),
    new Mesh(sphereGeometry(0.12, 8), new UnlitMaterial({ color: [20, 16, 8] }), { position: [0, 1.8, 0], castShadow: false }),
  );
  scene.ambient = [0.05, 0.05, 0.05];
  return { scene, camera: camera([0, 4, 6]), lights, actor };
}

/**
 * Four suns, eight gobo spots and eight points, all shining on a few slabs and a floor that have all five maps.
 */
export function fullHouse() {
  const map = (...pixel: number[]) => new Texture(image(4, () => pixel));
  const material = new PbrMaterial({
    colorMap: map(250, 250, 250, 255), normalMap: map(128, 128, 255, 255), metallicRoughnessMap: map(0, 255, 0, 255),
    occlusionMap: map(255, 255, 255, 255), emissiveMap: map(255, 0, 0, 255), emissive: [0.01, 0, 0], roughness: 1,
  });
  const around = (i: number, radius: number, y: number): Vec3 => [radius * Math.cos(i * 2.4), y, radius * Math.sin(i * 2.4)];
  const lights = range(20).map((i) => light(i < 4 ? 'directional' : i < 12 ? 'spot' : 'point', around(i, 4, 7)));
  for (const [i, source] of lights.entries()) {
    source.name = `${source.type} ${i}`;
    source.color = [0.06, 0.06, 0.06];
    const tint: Color = [i / 20, 1, 1 - i / 20];
    if (source.type === 'spot') source.gobo = stencil(['#'], tint);
  }
  const slab = boxGeometry(1, 0.1, 1);
  const slabs = range(5).map((i) => new Mesh(slab, material, { position: around(i, 0.8 * i, 1.5), rotation: turn([0, 1, 0], i * 20) }));
  return { scene: sceneOf(new Mesh(planeGeometry(12), material), ...slabs, ...lights), camera: camera([0, 7, 7]), lights };
}
