import { quat } from 'gl-matrix';
import {
  Geometry, type Light, Mesh, PbrMaterial, PerspectiveCamera, planeGeometry, Scene, type SceneNode, UnlitMaterial, type Vec3,
} from 'shadecast';
import stageUrl from '../../../assets/models/stage.glb?url';
import type { Demo } from './demo.js';
import { type Kit, loadKit, RADIANS, seededRandom } from './props.js';
import { addStageLights } from './stage-lights.js';

const CENTRE: Vec3 = [0, 0, 0.6];
const GROUND = -1;
const BEAT = 2 * Math.PI * (100 / 60);
/** These sway. The rest of the band keeps still, so that shadow views which see none of these stay cached. */
const FRONT_LINE: [part: string, position: Vec3, turn: number][] = [
  ['singer', CENTRE, 0], ['guitarist', [-3.2, 0, 1.5], 15], ['trumpeter', [3, 0, 1.6], -55],
];

function createStars(): Mesh {
  const random = seededRandom(48_611);
  const [positions, colors]: number[][] = [[], []];
  for (let i = 0; i < 1500; i++) {
    const [around, up, brightness] = [random() * 2 * Math.PI, random(), 0.04 + 0.8 * random() ** 6];
    positions.push(600 * Math.sqrt(1 - up * up) * Math.sin(around), 600 * up, 600 * Math.sqrt(1 - up * up) * Math.cos(around));
    colors.push(brightness, brightness, brightness * 1.5, 1);
  }
  return new Mesh(new Geometry({ positions, colors, mode: 'points' }), new UnlitMaterial(), { name: 'stars' });
}

function createAudience(kit: Kit): SceneNode[] {
  const random = seededRandom(20_251);
  const fans: SceneNode[] = [];
  for (let row = 0; row < 6; row++) {
    for (let seat = -9; seat <= 9; seat++) {
      const x = seat * 0.85 + (row % 2) * 0.4 + (random() - 0.5) * 0.4;
      const z = 6.3 + row * 1.05 - 0.03 * x * x + (random() - 0.5) * 0.5;
      const part = `fan-${random() < 0.45 ? 0 : 1 + Math.floor(random() * 3)}`;
      const [turn, scale] = [Math.atan2(-x, -z) / RADIANS, 0.86 + random() * 0.14];
      if (random() < 0.9 - row * 0.06) fans.push(kit(part, { position: [x, GROUND, z], turn, scale }));
    }
  }
  return fans;
}

function cameraAt(seconds: number): Vec3 {
  const around = 0.2 * Math.sin(0.12 * seconds + 0.5);
  return [14.6 * Math.sin(around), 4.4, 14.6 * Math.cos(around)];
}

export async function createStage(): Promise<Demo> {
  const kit = await loadKit(stageUrl);
  const scene = new Scene({
    ambient: { sky: [0.02, 0.025, 0.075], ground: [0.015, 0.008, 0.025] }, background: [0.007, 0.009, 0.034], haze: 0.02,
  });
  const paving = { type: 'grid', color: [0.03, 0.03, 0.04], cellSize: 1.5, lineWidth: 0.04, fadeDistance: 30 } as const;
  const stone = new PbrMaterial({ color: [0.09, 0.09, 0.11], pattern: paving });
  const ground = new Mesh(planeGeometry(60), stone, { name: 'ground', position: [0, GROUND, 0] });
  const players = FRONT_LINE.map(([part, position, turn]) => kit(part, { position, turn, scale: 1.15 }));
  scene.add(ground, createStars(), kit('trees'), kit('set'), kit('bulbs', { castShadow: false }));
  scene.add(kit('backline'), ...players, ...createAudience(kit));

  const pinned = new Set<Light>();
  const rig = await addStageLights(scene, kit, pinned);

  function animate(seconds: number): void {
    rig.animate(seconds);
    FRONT_LINE.forEach(([, , turn], i) => {
      const [twist, lean] = [14 * Math.sin((BEAT * seconds) / 4 + 2 * i), 1.5 * Math.sin((BEAT * seconds) / 2)];
      players[i].rotation = quat.fromEuler([0, 0, 0, 1], 0, turn + twist, lean);
    });
  }

  animate(0);
  const target: Vec3 = [0, 2.7, 0];
  return {
    scene,
    camera: new PerspectiveCamera({ fov: 43, position: cameraAt(0) }).lookAt(target),
    target,
    lights: rig.lights,
    options: { bloomStrength: 0.07 },
    manualBias: { constant: 0.001, slope: 0.003, polygonOffset: [2, 4] },
    subject: { node: players[0], position: CENTRE, size: 2.4 },
    animate,
    pinned,
    cameraAt,
  };
}
