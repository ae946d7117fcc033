// A point light shines every way, so its shadow map is a cube: six 90° views that hold distance / far.
import { type Color, type Light, PerspectiveCamera, PointLight, Scene, type Vec3 } from 'shadecast';
import crateUrl from '../../../assets/models/crate.glb?url';
import truckUrl from '../../../assets/models/truck.glb?url';
import type { Demo } from './demo.js';
import { addGlowingBall, GENTLE_FALLOFF } from './lamps.js';
import { blinnPhong as restyle, brightGridFloor, loadKit, RADIANS } from './props.js';

const RING_RADIUS = 5;

function createLight(name: string, color: Color, intensity: number, position: Vec3): PointLight {
  return new PointLight({ name, color, intensity, position, falloff: GENTLE_FALLOFF, shadow: { mapSize: 512, near: 0.1, far: 25 } });
}

export async function createPointLights(): Promise<Demo> {
  const [trucks, crates] = await Promise.all([loadKit(truckUrl), loadKit(crateUrl)]);
  const scene = new Scene({ ambient: { sky: [0.08, 0.09, 0.135], ground: [0.035, 0.045, 0.09] }, background: [0.007, 0.009, 0.02] });
  const truck = trucks('truck', { turn: -22, restyle });
  scene.add(brightGridFloor(3), truck);

  for (let i = 0; i < 8; i++) {
    const [x, z] = [Math.sin(i * 45 * RADIANS) * RING_RADIUS, Math.cos(i * 45 * RADIANS) * RING_RADIUS];
    scene.add(crates('crate', { position: [x, 0.5, z], turn: i * 53, restyle }));
    if (i % 2 === 0) scene.add(crates('crate', { position: [x, 1.4, z], turn: i * 53 + 25, scale: 0.8, restyle }));
  }

  const warm = createLight('Warm', [1, 0.9, 0.7], 15, [-3.4, 3.9, 3]);
  const blue = createLight('Blue', [0.4, 0.6, 1], 7, [3.5, 2.4, 0]);
  const red = createLight('Red', [1, 0.3, 0.2], 15, [-0.5, 4.2, -4.2]);
  const lights = [warm, blue, red];
  scene.add(...lights);
  const glows = lights.map((light) => addGlowingBall(light, 0.12, 30));
  const pinned = new Set<Light>();

  function animate(seconds: number): void {
    // Between the truck and the crates, so that it throws shadows both inwards and outwards.
    if (!pinned.has(blue)) blue.position = [3.5 * Math.cos(0.4 * seconds), 2.4, 3.5 * Math.sin(0.4 * seconds)];
    for (const follow of glows) follow();
  }

  animate(0);
  return {
    scene,
    camera: new PerspectiveCamera({ fov: 60, position: [8, 6, 12] }).lookAt([0, 0, 0]),
    target: [0, 0, 0],
    lights,
    options: { toneMapping: 'aces', exposure: 0.85, bloom: true, bloomStrength: 0.04, bloomThreshold: 1 },
    manualBias: { constant: 0.002 },
    subject: { node: truck, position: [0, 0, 0], size: 4.6 },
    animate,
    pinned,
  };
}
