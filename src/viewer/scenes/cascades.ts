// One map over 300 m of view would have texels 30 cm wide. Cascades spend four maps on it, the finest nearest the camera.
import { quat } from 'gl-matrix';
import { DirectionalLight, type Light, PerspectiveCamera, Scene, type Vec3 } from 'shadecast';
import countrysideUrl from '../../../assets/models/countryside.glb?url';
import truckUrl from '../../../assets/models/truck.glb?url';
import type { Demo } from './demo.js';
import { createLand, heightAt } from './land.js';
import { plantCountryside } from './planting.js';
import { loadKit } from './props.js';
import { addSky, towardsSun } from './sky.js';

const INITIAL_HOUR = 16.3;
const TRUCK: Vec3 = [0.6, 0, 0];
const MILL = { x: -47, z: -33 };
const BALLOONS: Vec3[] = [[-22, 32, -150], [-190, 62, -150], [20, 58, -290]];

export async function createCascades(): Promise<Demo> {
  const [kit, trucks] = await Promise.all([loadKit(countrysideUrl), loadKit(truckUrl)]);
  const scene = new Scene();
  const sun = new DirectionalLight({ name: 'Sun', intensity: 5.5, shadow: { splits: [25, 75, 175, 300] } });
  const truck = trucks('truck', { position: TRUCK });
  const sails = kit('sails', { position: [0, 10.6, 3.3] });
  const mill = kit('mill', { position: [MILL.x, heightAt(MILL.x, MILL.z), MILL.z], turn: 15 }).add(sails);
  // Their shadows would fall out of sight, yet keep the far cascades stale.
  const balloons = BALLOONS.map((position) => kit('balloon', { position, castShadow: false }));
  scene.add(sun, createLand(), plantCountryside(kit), truck, mill, ...balloons);

  const pinned = new Set<Light>();
  const paintSky = addSky(scene, sun, kit);
  let paintedFor = '';

  function setHour(hour: number): void {
    const [x, y, z] = towardsSun(hour);
    sun.position = [TRUCK[0] + 9 * x, 9 * y, TRUCK[2] + 9 * z];
    sun.lookAt(TRUCK);
    paintedFor = String(sun.rotation);
    paintSky(true);
  }

  function animate(seconds: number): void {
    sails.rotation = quat.fromEuler([0, 0, 0, 1], 0, 0, 20 - 18 * seconds);
    BALLOONS.forEach(([x, y, z], i) => {
      balloons[i].position = [x + 14 * Math.sin(0.04 * seconds + i), y + 2 * Math.sin(0.15 * seconds + i), z];
    });
    // The sky follows a sun that the user drags, too.
    if (paintedFor !== String(sun.rotation)) paintSky(false);
    paintedFor = String(sun.rotation);
  }

  setHour(INITIAL_HOUR);
  animate(0);
  const target: Vec3 = [-0.5, 3.6, -1];
  const cameraAt = (seconds: number): Vec3 => [7.5 + 3 * Math.sin(0.1 * seconds), 5.4, 13.5];
  return {
    scene,
    camera: new PerspectiveCamera({ fov: 50, near: 0.3, far: 3000, position: cameraAt(0) }).lookAt(target),
    target,
    lights: [sun],
    options: { toneMapping: 'neutral' },
    manualBias: { constant: 0.0002, slope: 0.0005, polygonOffset: [2, 4] },
    subject: { node: truck, position: TRUCK, size: 4.6 },
    animate,
    pinned,
    cameraAt,
    controls: [{ key: 'hour', label: 'Time of day', min: 6.5, max: 17.5, step: 0.05, initial: INITIAL_HOUR, apply: setHour }],
  };
}
