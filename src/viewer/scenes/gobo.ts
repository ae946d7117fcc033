// A gobo is a slide in front of a lamp. The matrix that finds a pixel in the shadow map also finds it in the slide.
import { gridFloor, type Light, PerspectiveCamera, Scene, SpotLight, type Vec3 } from 'shadecast';
import crateUrl from '../../../assets/models/crate.glb?url';
import searchlightUrl from '../../../assets/models/searchlight.glb?url';
import truckUrl from '../../../assets/models/truck.glb?url';
import type { Demo } from './demo.js';
import { loadGobo } from './gobos.js';
import { addHousing, GENTLE_FALLOFF } from './lamps.js';
import { blinnPhong, loadKit } from './props.js';

const LAMP: Vec3 = [6, 5, 4];
/** From the lamp down to the top of its mast. */
const YOKE_HEIGHT = 0.7;
const CRATES: [position: Vec3, turn: number, scale: number][] = [
  [[2.6, 0.5, -1.4], 20, 1],
  [[2.6, 1.35, -1.4], 50, 0.7],
  [[-1.2, 0.5, 3.3], 10, 1],
  [[-4.4, 0.5, 1.8], 35, 1],
  [[1.6, 0.35, 2.6], 65, 0.7],
];

export async function createGobo(): Promise<Demo> {
  const kits = Promise.all([truckUrl, crateUrl, searchlightUrl].map(loadKit));
  const [[trucks, crates, searchlight], gobo] = await Promise.all([kits, loadGobo('window')]);
  const scene = new Scene({
    ambient: { sky: [0.03, 0.04, 0.07], ground: [0.012, 0.016, 0.03] }, background: [0.002, 0.003, 0.007], haze: 0.01,
  });
  const truck = trucks('truck', { position: [0, 0, 0], turn: 20, restyle: blinnPhong });
  scene.add(gridFloor(), truck);
  for (const [position, turn, scale] of CRATES) scene.add(crates('crate', { position, turn, scale, restyle: blinnPhong }));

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
  const followHousing = addHousing(scene, spot, searchlight, 8);

  function animate(): void {
    followHousing();
    const [x, y, z] = spot.position;
    mast.visible = spot.visible && spot.parent === scene && y > YOKE_HEIGHT;
    mast.position = [x, 0, z];
    mast.scale = [1, (y - YOKE_HEIGHT) / (LAMP[1] - YOKE_HEIGHT), 1];
  }

  animate();
  const target: Vec3 = [0.5, 1.2, 0];
  return {
    scene,
    camera: new PerspectiveCamera({ fov: 45, position: [1, 7, 14] }).lookAt(target),
    target,
    lights: [spot],
    // The floor reflects only 4% of the light, so the pattern needs a long exposure.
    options: { exposure: 5 },
    manualBias: { constant: 0.002 },
    subject: { node: truck, position: [0, 0, 0], size: 4.6 },
    animate,
    pinned: new Set<Light>(),
  };
}
