import {
  boxGeometry, type Color, cylinderGeometry, type Geometry, Mesh, PbrMaterial, planeGeometry, SceneNode, sphereGeometry, Texture, type Vec3,
} from 'shadecast';
import { box, camera, floor, image, light, type LightType, matte, plus, range, sceneOf, seeded, times, turn } from '../kit/props.js';

type Random = ReturnType<typeof seeded>;

const hue = (random: Random): Color => [random(0.2, 1), random(0.2, 1), random(0.2, 1)];
const glass = (options: ConstructorParameters<typeof PbrMaterial>[0]) => new PbrMaterial({ transmission: 1, roughness: 0, ...options });

/** Over the light's side of the floor, where they hide little of their own shadows from the camera. */
function aloft(random: Random, geometry: Geometry, material: Mesh['material'], i: number) {
  return new Mesh(geometry, material, {
    position: [-2.6 + random(-0.5, 0.5), 2.6 + 0.3 * (i % 4), (i % 6 - 2.5) * 0.9],
    rotation: turn([random(-1, 1), random(-1, 1), random(-1, 1)], random(0, 30)),
  });
}

/** Coloured and half-clear sheets that overlap, one- and two-sided, with opaque blocks under and over them. */
const panes = (random: Random) => [
  ...range(9).map((i) => aloft(random, planeGeometry(1.7), [
    glass({ color: hue(random), transmission: random(0.7, 1) }),
    matte({ color: hue(random), alphaMode: 'blend', opacity: random(0.1, 0.7), doubleSided: true }),
    glass({ color: hue(random), alphaMode: 'blend', opacity: 0.8, doubleSided: true }),
  ][i % 3], i)),
  box([1.5, 0.6, 1.5], [0, 0.3, 1]),
  box([0.4, 0.05, 0.4], [-3.3, 4.6, -0.5]),
];

/** An upright window: squares of stained glass, a ramp of alpha, and a ramp of transmission. */
function stained(random: Random) {
  const squares = range(9).map(() => times(hue(random), 255));
  const map = (pixel: Parameters<typeof image>[1]) => new Texture(image(96, pixel), { wrapU: 'clamp', wrapV: 'clamp' });
  return [
    glass({ colorMap: map((u, v) => [...squares[Math.floor(3 * u) + 3 * Math.floor(3 * v)], 255]) }),
    matte({ alphaMode: 'blend', colorMap: map((u) => [40, 200, 90, 255 * u]) }),
    glass({ color: [1, 0.8, 0.4], transmissionMap: map((_, v) => [255 * v, 0, 0, 255]) }),
  ].map((material, i) => new Mesh(planeGeometry(2), material, { position: [-3, 1.6, (i - 1) * 2.1], rotation: turn([0, 0, 1], -90) }));
}

/** Closed shapes, clear or coloured through their thickness, some mirrored or two-sided. */
const solids = (random: Random, scale: number) => range(6).map((i) => {
  const volume = { thickness: random(0.3, 0.9), attenuationColor: hue(random), attenuationDistance: scale };
  const material = glass({ color: i % 3 ? [0.9, 1, 0.8] : hue(random), doubleSided: i === 1, ...i % 3 && volume });
  const mesh = aloft(random, [boxGeometry(1.2, 0.1, 1.2), sphereGeometry(0.55, 16), cylinderGeometry(0.55, 0.25)][i % 3], material, i);
  return Object.assign(mesh, { scale: [i === 3 ? -1 : 1, 1, 1] });
});

/** Two panes, with a shelf above both and another between them. The three levels have no tint, one and two. */
const shelves = () => [
  new Mesh(planeGeometry(3), glass({ color: [1, 0.4, 0.3] }), { position: [-2.6, 3.6, 0] }),
  new Mesh(planeGeometry(4), glass({ color: [0.4, 0.6, 1] }), { position: [-0.4, 1, 0] }),
  box([2, 0.05, 1.4], [-0.9, 1.5, -0.6]),
  box([1, 0.05, 1], [-3, 4.2, 1]),
];

const LAYOUTS = {
  'panes': { meshes: panes },
  'stained': { meshes: stained, light: [-9, 5.5, 0.5] },
  'solids': { meshes: solids },
  'shelves': { meshes: shelves },
  'tiny': { meshes: solids, scale: 0.01 },
  'far-off': { meshes: panes, offset: [100_000.3, 250.7, -100_000.9] },
} satisfies Record<string, Layout>;

interface Layout {
  meshes(random: Random, scale: number): SceneNode[];
  light?: Vec3;
  /** Lengths are multiplied by this, and then the whole is moved. */
  scale?: number;
  offset?: Vec3;
}

export type TintLayout = keyof typeof LAYOUTS;

export function tintScene(name: TintLayout, type: LightType, seed: number) {
  const { meshes, light: from = [-6, 8, 0.5], scale = 1, offset = [0, 0, 0] }: Layout = LAYOUTS[name];
  const place = (point: Vec3) => plus(times(point, scale), offset);
  const root = new SceneNode({ position: offset, scale: [scale, scale, scale] }).add(floor(30), ...meshes(seeded(seed), scale));
  const source = light(type, place(from), place([0, 0, 0]), 45);
  const eye = camera(place([6.5, 5, 1]), place([0, 0.5, 0]), { near: 0.1 * scale, far: 60 * scale });
  return { scene: sceneOf(root, source), camera: eye, source };
}
