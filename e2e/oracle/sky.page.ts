import { vec3 } from 'gl-matrix';
import type { Camera, Scene, Vec3 } from 'shadecast';
import { glass, paint } from '../environment/skies.page.js';
import { box, camera, floor, range, sceneOf } from '../kit/props.js';
import type { Field } from '../kit/picture.js';
import { sharedView } from '../kit/view.js';
import { type LayoutName, oracleScene } from './scenes.js';
import { type SkyLight, traceSky, type TracedPixel } from './sky-tracer.js';

/** A round source that gives `power` to a white surface that faces it. `width` is in radians. */
const source = (toward: Vec3, width: number, power: number): SkyLight => (direction) =>
  power * Math.exp((vec3.dot(direction, toward) / vec3.length(toward) - 1) / width ** 2) / width ** 2 / 2;
const together = (...lights: SkyLight[]): SkyLight => (direction) => lights.reduce((sum, light) => sum + light(direction), 0);

const SKIES = {
  overcast: ([, up]) => 0.25 + 0.5 * Math.max(up, 0),
  lamps: together(() => 0.12, source([-1, 1.2, 0.8], 0.15, 0.55), source([1, 0.5, -0.3], 0.25, 0.3)),
  sun: together(() => 0.25, source([0.7, 0.8, 0.5], 0.01, 0.65)),
} satisfies Record<string, SkyLight>;

function fromOracle(name: LayoutName) {
  const made = oracleScene(name, 'directional', 1);
  return { scene: made.scene.remove(made.source), camera: made.camera };
}

/** A pavilion with two walls, furnished; `glazed` closes its other sides with coloured glass. */
function pavilion(glazed: boolean) {
  const walls = [box([6.4, 0.2, 6.4], [0, 3.1, 0]), box([6.4, 3, 0.2], [0, 1.5, -3.1]), box([6.4, 3, 0.2], [0, 1.5, 3.1])];
  const legs = range(4).map((i) => box([0.08, 0.8, 0.08], [i % 2 ? 0.7 : -0.7, 0.4, i < 2 ? -0.6 : -1.4]));
  const table = [box([1.6, 0.08, 1], [0, 0.8, -1]), ...legs];
  const panes = range(glazed ? 6 : 0).map((i) =>
    Object.assign(box([0.02, 3, 2], [i % 2 ? 3 : -3, 1.5, (i >> 1) * 2 - 2]), { material: glass([1, 0.2 + 0.15 * i, 0.5]) }));
  return {
    scene: sceneOf(floor(30), ...walls, ...table, ...panes, box([0.8, 1.6, 0.6], [-1.8, 0.8, -2]), box([0.5, 0.5, 0.5], [1.5, 0.25, 0])),
    camera: camera([0.8, 1.7, 2.8], [0, 0.7, -1], { fov: 60 }),
  };
}

const SCENES = {
  solids: () => fromOracle('solids'),
  pergola: () => fromOracle('pergola'),
  hills: () => fromOracle('hills'),
  pavilion: () => pavilion(false),
  glazed: () => pavilion(true),
} satisfies Record<string, () => { scene: Scene; camera: Camera }>;

export interface SkyTrial {
  scene: keyof typeof SCENES;
  sky: keyof typeof SKIES;
  width: number;
  spacing: number;
  rays: number;
}

/**
 * Mean errors in per cent: of the share of light that arrives, in an ordinary frame and once settled; of the best picture that has one
 * share everywhere; and of the unshadowed light.
 */
export async function scoreSky({ width, spacing, rays, ...trial }: SkyTrial) {
  const { scene, camera: eye } = SCENES[trial.scene]();
  const sky = SKIES[trial.sky];
  const size = [width, width * 9 / 16];
  const traced = traceSky(scene, eye, sky, size, spacing, rays);
  const mean = (error: (point: TracedPixel) => number) =>
    100 * traced.reduce((sum, point) => sum + Math.abs(error(point)), 0) / traced.length;
  const view = sharedView(size[0], size[1]);
  scene.environment = Object.assign(paint((direction) => [sky(direction), sky(direction), sky(direction)], 512), { castShadow: false });
  const open = view.draw(scene, eye).linear().values;
  const score = ({ values }: Field) => mean(({ pixel, share }) => values[pixel] / (open[pixel] || 1) - share);
  scene.environment.castShadow = true;
  const moving = score(view.draw(scene, eye).linear());
  await view.renderer.settle(scene, eye);
  const median = traced.map(({ share }) => share).sort((a, b) => a - b)[traced.length >> 1];
  return {
    moving, settled: score(view.draw(scene, eye).linear()), flat: mean(({ share }) => share - median),
    level: mean((point) => open[point.pixel] / point.open - 1), judged: traced.length,
  };
}
