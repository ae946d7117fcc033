// A gobo is a slide in front of a lamp. The matrix that finds a pixel in the shadow map also finds it in the slide.
import { type Light, PerspectiveCamera, Scene, SpotLight, type Vec3 } from 'shadecast';
import crateUrl from '../../../assets/models/crate.glb?url';
import searchlightUrl from '../../../assets/models/searchlight.glb?url';
import truckUrl from '../../../assets/models/truck.glb?url';
import type { Demo } from './demo.js';
import { loadGobo } from './gobos.js';
import { addHousing, GENTLE_FALLOFF } from './lamps.js';
import { blinnPhong as restyle, brightGridFloor, loadKit } from './props.js';

const LAMP: Vec3 = [6, 5, 4];
const TRUCK: Vec3 = [-0.9, 0, -1.3];
/** From the lamp down to the top of its mast. */
const YOKE_HEIGHT = 0.7;
const CRATES: [position: Vec3, turn: number, scale: number][] = [
  [[2.2, 0.5, -1.5], 20, 1],
  [[2.2, 1.35, -1.5], 50, 0.7],
  [[-2.8, 0.5, 2.5], 10, 1],
  [[1.5, 0.5, -3.4], 35, 1],
  [[0.8, 0.35, 2.2], 65, 0.7],
];

export async function createGobo(): Promise<Demo> {
  const kits = Promise.all([truckUrl, crateUrl, searchlightUrl].map(loadKit));
  const [[trucks, crates, searchlight], gobo] = await Promise.all([kits, loadGobo('window')]);
  const scene = new Scene({
    ambient: { sky: [0.03, 0.04, 0.075], ground: [0.015, 0.022, 0.045] }, background: [0.002, 0.003, 0.0075], haze: 0.035,
  });
  const truck = trucks('truck', { position: TRUCK, turn: -18, restyle });
  scene.add(brightGridFloor(7), truck);
  for (const [position, turn, scale] of CRATES) scene.add(crates('crate', { position, turn, scale, restyle }));

  const spot = new SpotLight({
    name: 'Searchlight',
    position: LAMP,
    color: [1, 0.95, 0.8],
    intensity: 5,
    innerAngle: 20,
    outerAngle: 30,
    falloff: GENTLE_FALLOFF,
    gobo,
    shadow: { mapSize: 1024, near: 0.5, far: 30 },
  }).lookAt([0, 0, 0]);
  const mast = searchlight('mast', { castShadow: false });
  scene.add(spot, mast);
  const followHousing = addHousing(scene, spot, searchlight, 6);

  function animate(): void {
    followHousing();
    const [x, y, z] = spot.position;
    mast.visible = spot.visible && spot.parent === scene && y > YOKE_HEIGHT;
    mast.position = [x, 0, z];
    mast.scale = [1, (y - YOKE_HEIGHT) / (LAMP[1] - YOKE_HEIGHT), 1];
  }

  animate();
  const target: Vec3 = [0.6, 1.4, 0];
  return {
    scene,
    camera: new PerspectiveCamera({ fov: 38, position: [8.4, 8.6, 13] }).lookAt(target),
    target,
    lights: [spot],
    options: { exposure: 3.6 },
    manualBias: { constant: 0.002 },
    subject: { node: truck, position: TRUCK, size: 4.6 },
    animate,
    pinned: new Set<Light>(),
  };
}
