// The sun's path through a day, and the sky, hills and ambient light that go with each hour.
import { vec3 } from 'gl-matrix';
import {
  type Color, type DirectionalLight, Geometry, Mesh, PbrMaterial, type Scene, sphereGeometry, UnlitMaterial, type Vec3,
} from 'shadecast';
import { type Kit, RADIANS, seededRandom } from './props.js';

const RADIUS = 1400;
const LATITUDE = 42 * RADIANS;
/** At sunrise and sunset, then with the sun well up. */
const SUNLIGHT: [Color, Color] = [[1, 0.42, 0.14], [1, 0.93, 0.8]];
const HORIZON: [Color, Color] = [[0.95, 0.5, 0.3], [0.66, 0.84, 1]];
const ZENITH: [Color, Color] = [[0.07, 0.12, 0.36], [0.1, 0.33, 0.82]];
const SKYLIGHT: [Color, Color] = [[0.16, 0.17, 0.32], [0.22, 0.3, 0.48]];

const mix = (a: Color, b: Color, t: number): Color => vec3.lerp([0, 0, 0], a, b, Math.min(Math.max(t, 0), 1)) as [number, number, number];
const scaled = ([x, y, z]: Vec3, factor: number): Vec3 => [x * factor, y * factor, z * factor];

/** At the equinox. South is a little to the right of +Z, so the sun sets on the camera's left. */
export function towardsSun(hour: number): Vec3 {
  const angle = (hour - 12) * 15 * RADIANS;
  const towards: vec3 = [-Math.sin(angle), Math.cos(angle) * Math.cos(LATITUDE), Math.cos(angle) * Math.sin(LATITUDE)];
  return vec3.rotateY(towards, towards, [0, 0, 0], 24 * RADIANS) as [number, number, number];
}

/** A ring of far mountains, paler in the haze at their feet. */
function ridge(radius: number, height: number, phase: number): Geometry {
  const [positions, colors, indices]: number[][] = [[], [], []];
  for (let i = 0; i <= 180; i++) {
    const angle = i * 2 * RADIANS;
    const crags = 0.2 * Math.abs(Math.sin(8 * angle + 2 * phase)) + 0.06 * Math.sin(37 * angle);
    const peak = height * (1 + 0.25 * Math.sin(5 * angle + phase) + crags);
    for (const y of [-100, peak]) positions.push(radius * Math.sin(angle), y, radius * Math.cos(angle));
    colors.push(1.8, 1.7, 1.5, 1, 1, 1, 1, 1);
    if (i) indices.push(2 * i - 2, 2 * i - 1, 2 * i, 2 * i, 2 * i - 1, 2 * i + 1);
  }
  return new Geometry({ positions, colors, indices });
}

/** Adds the backdrop, which neither casts nor receives. Returns a function that paints it for the sun's present direction. */
export function addSky(scene: Scene, sun: DirectionalLight, kit: Kit): (recolourSun: boolean) => void {
  const backdrop = (geometry: Geometry): Mesh =>
    new Mesh(geometry, new UnlitMaterial({ doubleSided: true }), { name: 'sky', castShadow: false, receiveShadow: false });
  const dome = backdrop(sphereGeometry(RADIUS, 64));
  const disc = backdrop(sphereGeometry(16, 16));
  const ridges = [backdrop(ridge(800, 62, 1)), backdrop(ridge(1100, 120, 4))];
  scene.add(dome, disc, ...ridges);
  const vapour = new PbrMaterial({ color: [0.3, 0.3, 0.3], roughness: 1 });
  const random = seededRandom(31_337);
  for (let i = 0; i < 26; i++) {
    const [around, distance] = [i * 137.5, 480 + 300 * random()];
    const position: Vec3 = [distance * Math.sin(around * RADIANS), 110 + 300 * random() ** 2, distance * Math.cos(around * RADIANS)];
    const cloud = kit('cloud', { position, turn: around, scale: 1.2 + random(), castShadow: false, restyle: () => vapour });
    scene.add(Object.assign(cloud, { receiveShadow: false }));
  }
  const normals = dome.geometry.data.normals!;

  return (recolourSun: boolean): void => {
    const towards: Vec3 = [sun.worldMatrix[8], sun.worldMatrix[9], sun.worldMatrix[10]];
    const day = Math.sqrt(Math.max(towards[1], 0) / 0.42) * 1.35 - 0.35;
    const [sunlight, horizon, zenith, skylight] = [SUNLIGHT, HORIZON, ZENITH, SKYLIGHT].map(([low, high]) => mix(low, high, day));
    const colors: number[] = [];
    for (let i = 0; i < normals.length; i += 3) {
      const nearness = Math.max(vec3.dot(towards, [normals[i], normals[i + 1], normals[i + 2]]), 0);
      colors.push(...mix(mix(horizon, zenith, 1 - Math.exp(-4.5 * normals[i + 1])), scaled(sunlight, 1.8), 0.6 * nearness ** 10), 1);
    }
    dome.geometry.set({ colors });
    ridges.forEach(({ material }, i) => (material.color = mix(scaled(skylight, 0.7), horizon, 0.06 + 0.22 * i)));
    disc.position = scaled(towards, RADIUS * 0.95);
    disc.material.color = scaled(sunlight, 40);
    vapour.emissive = scaled(mix(horizon, sunlight, 0.4), 0.62);
    scene.background = horizon;
    scene.ambient = { sky: skylight, ground: scaled(sunlight, 0.13) };
    if (recolourSun) sun.color = sunlight;
  };
}
