import { quat } from 'gl-matrix';
import { type Light, Mesh, PbrMaterial, PerspectiveCamera, planeGeometry, Scene, type SceneNode, type Vec3 } from 'shadecast';
import stageUrl from '../../../assets/models/stage.glb?url';
import type { Demo } from './demo.js';
import { type Kit, loadKit, RADIANS, seededRandom } from './props.js';
import { addStageLights } from './stage-lights.js';

const CENTRE: Vec3 = [0, 0, 1.9];
const GROUND = -1;
const BEAT = 2 * Math.PI * (100 / 60);
/** Only some sway, so that the shadow views which see none of them stay cached. */
const PLAYERS: [part: string, position: Vec3, turn: number, sways: boolean][] = [
  ['singer', CENTRE, 0, true],
  ['guitarist', [-2.7, 0, 1.1], 15, true],
  ['trumpeter', [2.6, 0, 0.9], -50, true],
  ['bassist', [4.3, 0, -1], -20, false],
  ['pianist', [-4.3, 0, -1.4], 30, false],
  ['drummer', [0, 0.5, -2.8], 0, false],
  ['microphone', [-2.5, 0, 1.9], 15, false],
];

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
  return [15 * Math.sin(around), 4.4, 15 * Math.cos(around)];
}

export async function createStage(): Promise<Demo> {
  const kit = await loadKit(stageUrl);
  const scene = new Scene({
    ambient: { sky: [0.012, 0.014, 0.04], ground: [0.01, 0.005, 0.014] }, background: [0.003, 0.004, 0.014], haze: 0.02,
  });
  const paving = { type: 'grid', color: [0.03, 0.03, 0.04], cellSize: 1.5, lineWidth: 0.04, fadeDistance: 30 } as const;
  const stone = new PbrMaterial({ color: [0.09, 0.09, 0.11], pattern: paving });
  const ground = new Mesh(planeGeometry(60), stone, { name: 'ground', position: [0, GROUND, 0] });
  const players = PLAYERS.map(([part, position, turn]) => kit(part, { position, turn, scale: 1.15 }));
  scene.add(ground, kit('set'), ...players, ...createAudience(kit));

  const pinned = new Set<Light>();
  const rig = await addStageLights(scene, kit, pinned);

  function animate(seconds: number): void {
    rig.animate(seconds);
    PLAYERS.forEach(([, , turn, sways], i) => {
      if (!sways) return;
      const [twist, lean] = [14 * Math.sin((BEAT * seconds) / 4 + 2 * i), 1.5 * Math.sin((BEAT * seconds) / 2)];
      players[i].rotation = quat.fromEuler([0, 0, 0, 1], 0, turn + twist, lean);
    });
  }

  animate(0);
  const target: Vec3 = [0, 2.7, 0];
  return {
    scene,
    camera: new PerspectiveCamera({ fov: 42, position: cameraAt(0) }).lookAt(target),
    target,
    lights: rig.lights,
    manualBias: { constant: 0.001, slope: 0.003, polygonOffset: [2, 4] },
    subject: { node: players[0], position: CENTRE, size: 2.8 },
    animate,
    pinned,
    cameraAt,
  };
}
