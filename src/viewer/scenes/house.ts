import {
  type Color, DirectionalLight, type Light, Mesh, PbrMaterial, PerspectiveCamera, planeGeometry, PointLight, Scene, SpotLight, type Vec2,
  type Vec3,
} from 'shadecast';
import houseUrl from '../../../assets/models/house.glb?url';
import type { Demo } from './demo.js';
import { loadGobo } from './gobos.js';
import { addGlowingBall, type Follow, glow } from './lamps.js';
import { loadProfile } from './profiles.js';
import { type Kit, loadKit } from './props.js';
import { createWalker } from './walker.js';

const [WARM, WHITE]: Color[] = [[1, 0.66, 0.36], [1, 0.86, 0.68]];
const DUSK: Color = [0.022, 0.03, 0.07];
const DOWN: [number, number, number, number] = [-Math.SQRT1_2, 0, 0, Math.SQRT1_2];
/** Through the sitting room, the kitchen and the hall. */
const PATH: Vec2[] = [[-2.3, 1.9], [-2.3, 2.7], [1, 2.7], [1, -0.2], [5.6, -0.1], [5.6, -0.5], [-2.3, -0.3]];

/** A shade on a stand that reaches so far down, a shade that hangs, or a bare bulb behind a profile. */
type Fitting = number | 'pendant' | 'downlight' | 'up-and-down' | 'batwing';
type Lamp = [name: string, position: Vec3, intensity: number, fitting: Fitting];

const LAMPS: Lamp[] = [
  ['Bedside left', [-6.1, 0.9, -4.6], 2.2, 0.4], ['Bedside right', [-3.3, 0.9, -4.6], 2.2, 0.4], ['Bedroom', [-4.7, 2, -2.6], 3, 'pendant'],
  ['Bath', [-1.15, 2.2, -4.4], 16, 'downlight'], ['Basin', [-1.7, 2.2, -2.8], 14, 'downlight'],
  ['Desk', [2.35, 1.15, -4.5], 3, 0.4], ['Bookcase', [1.1, 2.2, -3.2], 14, 'downlight'], ['Nursery', [6.4, 1.05, -4.6], 0.8, 0.35],
  ['Hall 1', [-5.2, 2.2, -0.8], 14, 'downlight'], ['Hall 2', [-2.25, 2.2, -0.8], 14, 'downlight'],
  ['Hall 3', [-0.15, 2.2, -0.8], 14, 'downlight'], ['Hall table', [2.6, 1.2, -0.88], 2, 0.4], ['Hall 4', [5.8, 2.2, -0.8], 14, 'downlight'],
  ['Sofa', [-6.5, 1.5, 1.4], 4, 1.5], ['Reading', [-1.15, 1.5, 1.35], 3, 1.5], ['Sitting room', [-3.9, 1.95, 3.3], 16, 'pendant'],
  ['Dining 1', [2.9, 1.85, 2.45], 5, 'pendant'], ['Dining 2', [2.9, 1.85, 3.35], 7, 'pendant'],
  ['Worktop', [5.4, 2.2, 1.4], 12, 'downlight'], ['Island', [5.4, 1.85, 3.2], 4, 'pendant'],
  ['Terrace 1', [-6.65, 1.45, 5.22], 5, 'up-and-down'], ['Terrace 2', [-0.6, 1.45, 5.22], 5, 'up-and-down'],
  ['Terrace 3', [3.9, 1.45, 5.22], 5, 'up-and-down'], ['Door left', [7.22, 1.45, 0.9], 5, 'up-and-down'],
  ['Door right', [7.22, 1.45, -1.3], 5, 'up-and-down'], ['Side', [7.22, 1.45, 3], 5, 'up-and-down'],
  ['Path 1', [5.6, 0.75, 8.3], 5, 'batwing'], ['Path 2', [8.5, 0.75, 6.4], 5, 'batwing'], ['Path 3', [10.3, 0.75, 3.6], 5, 'batwing'],
  ['Path 4', [10.6, 0.75, -1.2], 5, 'batwing'], ['Terrace table', [-4.4, 0.95, 6.7], 0.8, 0.27],
];

/** The fittings do not cast, as a shade lets light through. They stay when the light is switched off. */
async function addLamp(scene: Scene, kit: Kit, [name, position, intensity, fitting]: Lamp): Promise<[Light, Follow]> {
  const isShaded = typeof fitting === 'number' || fitting === 'pendant';
  const mapSize = fitting === 'pendant' || fitting === 'downlight' ? 256 : 128;
  const options = { name, position, intensity, range: fitting === 'pendant' ? 9 : isShaded ? 5.5 : 3.6, shadow: { mapSize } };
  const profile = isShaded ? null : await loadProfile(fitting);
  const light = fitting === 'downlight'
    ? new SpotLight({ ...options, color: WHITE, rotation: DOWN, profile, innerAngle: 55, outerAngle: 60 })
    : new PointLight({ ...options, color: WARM, ...(profile && { rotation: DOWN, profile }) });
  scene.add(light);
  const reach = fitting === 'batwing' ? 0.85 : typeof fitting === 'number' ? fitting : 0;
  const [material, followColour] = glow(light, 2.2);
  const fittings = isShaded ? [kit('shade', { castShadow: false, restyle: () => material, scale: reach && reach < 1 ? 0.75 : 1 })] : [];
  if (reach) fittings.push(Object.assign(kit('stand', { castShadow: false }), { scale: [1, reach, 1] }));
  const followBulb = isShaded ? null : addGlowingBall(light, 0.045, 12);
  scene.add(...fittings);
  return [light, (): void => {
    for (const each of fittings) each.position = light.position;
    followBulb?.();
    if (light.visible) followColour();
    else material.color = [0.05, 0.05, 0.065];
  }];
}

export async function createHouse(): Promise<Demo> {
  const [kit, walker, stars] = await Promise.all([loadKit(houseUrl), createWalker(), loadGobo('dots')]);
  const scene = new Scene({
    ambient: { sky: [0.075, 0.1, 0.23], ground: [0.05, 0.04, 0.05] }, background: DUSK, fog: { color: DUSK, near: 26, far: 60 },
  });
  const lawn = new Mesh(planeGeometry(160), new PbrMaterial({ color: [0.13, 0.22, 0.1], roughness: 1 }),
    { name: 'lawn', position: [0, -0.1, 0] });
  // It faces down, so it keeps the light in and out but is not seen from above.
  const plaster = new PbrMaterial({ color: [0.85, 0.83, 0.78], roughness: 1 });
  const ceiling = new Mesh(planeGeometry(14, 10), plaster, { name: 'ceiling', position: [0, 2.29, 0], rotation: [1, 0, 0, 0],
    shell: 'opaque' });
  const sun = new DirectionalLight({ name: 'Afterglow', color: [1, 0.42, 0.3], intensity: 0.9,
    shadow: { cascades: 1, distance: 50, mapSize: 1024 } });
  const nightLight = new PointLight({
    name: 'Night light', position: [5.5, 0.9, -3.3], color: [0.55, 0.6, 1], intensity: 7, range: 4.5, gobo: Array(6).fill(stars),
    shadow: { mapSize: 128 },
  });
  scene.add(lawn, ceiling, kit('walls'), kit('rooms'), kit('garden'), walker.node, sun.lookAt([1, -0.2, -0.3]));
  const lamps = [];
  for (const lamp of LAMPS) lamps.push(await addLamp(scene, kit, lamp));
  scene.add(nightLight);
  const follows = [...lamps.map(([, follow]) => follow), addGlowingBall(nightLight, 0.07, 5)];

  function animate(seconds: number): void {
    walker.walk(PATH, seconds);
    for (const follow of follows) follow();
  }

  animate(0);
  const target: Vec3 = [0.9, 0, 0.9];
  return {
    scene,
    camera: new PerspectiveCamera({ fov: 34, position: [6.7, 17.4, 15.2], near: 0.2, far: 300 }).lookAt(target),
    target,
    lights: [...lamps.map(([light]) => light), nightLight, sun],
    options: { bloomStrength: 0.08, exposure: 1.15 },
    manualBias: { constant: 0.002, slope: 0.003, polygonOffset: [2, 4] },
    subject: { node: walker.node, position: [-2.3, 0, 3.2], size: 1.8 },
    animate,
    pinned: new Set(),
    switches: true,
  };
}
