import {
  DirectionalLight, Geometry, type Light, Mesh, PbrMaterial, PerspectiveCamera, PointLight, Scene, Texture, type Vec2, type Vec3,
} from 'shadecast';
import chapelUrl from '../../../assets/models/chapel.glb?url';
import glassUrl from '../../../assets/textures/stained-glass.png?url';
import { along, fromAngles } from '../controls/view.js';
import type { Demo } from './demo.js';
import { addGlowingBall } from './lamps.js';
import { loadKit, loadPicture, RADIANS } from './props.js';
import { createWalker } from './walker.js';

const PATH: Vec2[] = [[-0.8, -0.5], [-0.7, -6.4], [0.4, -6.4], [0.6, 3.4], [-0.8, 3.4]];

/** A pane's bottom left corner, the way along it, its width and height, and its left, top, width and height in the picture. */
type Pane = [corner: Vec3, across: Vec3, size: Vec2, region: number[]];

const lancet = (design: number): number[] => [design / 4, 0, 1 / 4, 2 / 3];
const PANES: Pane[] = [
  ...[0, 1, 2, 3, 4, 5].map((i): Pane => [[-4.18, 1.9, 3.6 * i - 8.3], [0, 0, -1], [1.8, 4.8], lancet((i + 3) % 4)]),
  ...[-1.7, 0, 1.7].map((x): Pane => [[x - 0.58, 2.3, -11.18], [1, 0, 0], [1.16, x ? 3.4 : 4], lancet(x ? 0 : 1)]),
  [[-1.5, 7, -11.18], [1, 0, 0], [3, 3], [0, 2 / 3, 1 / 3, 1 / 3]],
];

function createGlass(picture: ImageBitmap): Mesh {
  const [positions, normals, uvs, indices]: number[][] = [[], [], [], []];
  PANES.forEach(([corner, across, [width, height], [left, top, wide, high]], i) => {
    for (const [u, v] of [[0, 0], [1, 0], [1, 1], [0, 1]]) {
      positions.push(...along(along(corner, across, u * width), [0, 1, 0], v * height));
      normals.push(-across[2], 0, across[0]);
      uvs.push(left + u * wide, top + (1 - v) * high);
    }
    indices.push(...[0, 1, 2, 0, 2, 3].map((index) => 4 * i + index));
  });
  const colorMap = new Texture(picture, { wrapU: 'clamp', wrapV: 'clamp' });
  const material = new PbrMaterial({ colorMap, transmission: 1, roughness: 0, specularIntensity: 0, doubleSided: true });
  return new Mesh(new Geometry({ positions, normals, uvs, indices }), material, { name: 'stained glass' });
}

export async function createChapel(): Promise<Demo> {
  const [kit, picture, walker] = await Promise.all([loadKit(chapelUrl), loadPicture(glassUrl, 'The stained glass'), createWalker()]);
  const scene = new Scene({ ambient: { sky: [0.028, 0.032, 0.055], ground: [0.04, 0.03, 0.028] }, background: [1.5, 1.45, 1.4],
    haze: 0.02 });
  scene.add(kit('building'), kit('sanctuary'), createGlass(picture), walker.node);
  scene.add(kit('font', { position: [-2.9, 0, -0.4] }), kit('corona', { position: [0, 6.6, 1.6] }));
  for (const z of [-6, -4.9, -3.8, -2.7]) scene.add(...[-2.4, 2.4].map((x) => kit('pew', { position: [x, 0, z] })));

  const sun = new DirectionalLight({ name: 'Sun', color: [1, 0.93, 0.82], intensity: 13, beam: 2.6,
    shadow: { cascades: 2, distance: 30 } });
  const lamp = (name: string, position: Vec3, color: Vec3, intensity: number, range: number): PointLight =>
    new PointLight({ name, position, color, intensity, range, beam: 0, shadow: { mapSize: 256 } });
  const candles = [-1.8, 1.8].map((x) => lamp(x < 0 ? 'Left candle' : 'Right candle', [x, 1.94, -9.2], [1, 0.55, 0.2], 2, 7));
  // Shadows have no bounce, so this stands for the light that the sunlit floor gives back.
  const bounce = Object.assign(lamp('Bounce', [1.2, 2.6, -1.5], [1, 0.72, 0.6], 1.1, 22), { falloff: [1, 0, 0.06], castShadow: false });
  scene.add(sun, ...candles, bounce);
  const flames = candles.map((candle) => addGlowingBall(candle, 0.035, 25));
  const pinned = new Set<Light>();

  function animate(seconds: number): void {
    // To and fro, in two minutes.
    const drift = Math.sin((seconds * Math.PI) / 60);
    if (!pinned.has(sun)) sun.lookAt(fromAngles((71 - 14 * drift) * RADIANS, (-33 + 4 * drift) * RADIANS));
    walker.walk(PATH, 0.7 * seconds);
    for (const follow of flames) follow();
  }

  animate(0);
  const target: Vec3 = [-1.15, 2.5, -3];
  return {
    scene,
    camera: new PerspectiveCamera({ fov: 60, position: [1.5, 2.7, 6.9], far: 100 }).lookAt(target),
    target,
    lights: [sun, ...candles, bounce],
    options: { bloomStrength: 0.12, exposure: 1.1 },
    manualBias: { constant: 0.001, slope: 0.003, polygonOffset: [2, 4] },
    subject: { node: walker.node, position: [-0.3, 0, -1], size: 2.2 },
    animate,
    pinned,
  };
}
