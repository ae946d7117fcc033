// Scenes whose right picture follows from geometry alone, so that no reference image is needed.
import { DirectionalLight, type Light, Mesh, planeGeometry, PointLight, SpotLight, UnlitMaterial, type Vec2, type Vec3 } from 'shadecast';
import { type Bench, type Picture, PIXEL, SIZE } from './bench.js';

export interface Outcome {
  passed: boolean;
  /** What was measured, and what it should have been. */
  detail: string;
  picture: Picture;
}

export interface Check {
  name: string;
  run(bench: Bench): Promise<Outcome>;
}

const TYPES = [['Sun', 'directional'], ['Spot', 'spot'], ['Point', 'point']] as const;
const HEADINGS: Vec2[] = [[1, 0], [0, 1], [-1, 0], [0, -1]];
const EDGE_TOLERANCE = 1.5 * PIXEL;
/** Half of full brightness, in sRGB. */
const MID_GREY = 188;

function createLight(type: Light['type'], position: Vec3): Light {
  const options = { position, intensity: type === 'directional' ? 3 : 2 * Math.hypot(...position) ** 2 };
  const light = type === 'spot' ? new SpotLight({ ...options, innerAngle: 40, outerAngle: 45 })
    : type === 'point' ? new PointLight(options) : new DirectionalLight(options);
  return light.lookAt([0, 0, 0]);
}

/** The fraction of the light that is blocked at each pixel, from the middle of the floor outwards along one axis. */
function profile([shadowed, bare]: [Picture, Picture], [x, z]: Vec2): number[] {
  return Array.from({ length: 1.5 / PIXEL }, (_, i) => {
    const distance = (i + 0.5) * PIXEL;
    return 1 - shadowed.light(x * distance, z * distance) / bare.light(x * distance, z * distance);
  });
}

function edgeOf(blocked: number[]): number {
  return blocked.reduce((sum, each) => sum + each, 0) * PIXEL;
}

/** A 1 m plate, 1 m up, lit from 3 m up and 3 m to one side. Its shadow is centred, 1 m wide for a sun and 1.5 m for a lamp. */
function arrangePlate(bench: Bench, type: Light['type'], [x, z]: Vec2): { light: Light; plate: Mesh } {
  const light = createLight(type, [-3 * x, 3, -3 * z]);
  const plate = new Mesh(planeGeometry(1), bench.matt, { position: [-x, 1, -z] });
  bench.arrange(light, plate);
  return { light, plate };
}

async function checkPlace(bench: Bench, type: Light['type']): Promise<Outcome> {
  const expected = type === 'directional' ? 0.5 : 0.75;
  const edges: number[] = [];
  let pictures!: [Picture, Picture];
  // From four sides, so that a point light uses five faces of its cube.
  for (const [x, z] of type === 'point' ? HEADINGS : HEADINGS.slice(0, 1)) {
    pictures = await bench.drawWithAndWithoutShadow(arrangePlate(bench, type, [x, z]).light);
    for (const direction of [[x, z], [z, x], [-z, -x]] as const) edges.push(edgeOf(profile(pictures, direction)));
  }
  const error = Math.max(...edges.map((edge) => Math.abs(edge - expected)));
  const detail = `edges within ${(error * 1000).toFixed(0)} mm of where geometry puts them (limit ${(EDGE_TOLERANCE * 1000).toFixed(0)})`;
  return { passed: error <= EDGE_TOLERANCE, detail, picture: pictures[0] };
}

async function checkAcne(bench: Bench, type: Light['type']): Promise<Outcome> {
  const light = createLight(type, [-5, 1.35, 0.7]);
  bench.arrange(light);
  const [shadowed, bare] = await bench.drawWithAndWithoutShadow(light);
  let darkened = 0;
  for (let i = 1; i < SIZE * SIZE * 4; i += 4) if (bare.image.data[i] - shadowed.image.data[i] > 4) darkened++;
  const lit = bare.at(0, 0)[1] > 50;
  const detail = lit ? `${darkened} pixels of a bare floor are dark at 15° (limit 0)` : 'the floor is not lit at all';
  return { passed: lit && darkened === 0, detail, picture: shadowed };
}

async function checkFilter(bench: Bench): Promise<Outcome> {
  const { light } = arrangePlate(bench, 'spot', [1, 0]);
  light.shadow.mapSize = 64;
  const widths: number[] = [];
  let pictures!: [Picture, Picture];
  for (const filter of ['off', '2x2', '3x3', '5x5'] as const) {
    bench.renderer.shadowFilter = filter;
    pictures = await bench.drawWithAndWithoutShadow(light);
    widths.push(profile(pictures, [0, 1]).filter((blocked) => blocked > 0.04 && blocked < 0.96).length);
  }
  const passed = widths[0] === 0 && widths.every((width, i) => !i || width > widths[i - 1]);
  return { passed, detail: `penumbra of ${widths.join(', ')} pixels for off, 2×2, 3×3 and 5×5 (must rise from 0)`, picture: pictures[0] };
}

async function checkGobo(bench: Bench): Promise<Outcome> {
  const quarters = [[255, 0, 0], [0, 255, 0], [0, 0, 255], [0, 0, 0]];
  const data = Array.from({ length: 256 }, (_, i) => [...quarters[(i >= 128 ? 2 : 0) + (i % 16 >= 8 ? 1 : 0)], 255]).flat();
  const gobo = { width: 16, height: 16, data };
  bench.arrange(new SpotLight({ position: [0, 4, 0], intensity: 50, innerAngle: 35, outerAngle: 40, gobo }).lookAt([0, 0, 0]));
  const picture = await bench.draw();
  const seen = [[-1, -1], [1, -1], [-1, 1], [1, 1]].map(([x, z]) => [...'RGB'].filter((_, i) => picture.at(x, z)[i] > 60).join('') || '-');
  return { passed: seen.join() === 'R,G,B,-', detail: `quarters are ${seen.join(' ')} (must be R G B -)`, picture };
}

async function checkCache(bench: Bench): Promise<Outcome> {
  const { light, plate } = arrangePlate(bench, 'point', [1, 0]);
  const [, bare] = await bench.drawWithAndWithoutShadow(light);
  plate.position = [-1, 1, 0.25];
  const picture = await bench.draw();
  const edge = edgeOf(profile([picture, bare], [0, 1]));
  return { passed: Math.abs(edge - 1.125) <= EDGE_TOLERANCE, detail: `the edge moved to ${edge.toFixed(3)} m (must be 1.125)`, picture };
}

async function checkBrightness(bench: Bench): Promise<Outcome> {
  bench.arrange(new DirectionalLight({ position: [0, 1, 0], intensity: 8 * Math.PI }).lookAt([0, 0, 0]));
  bench.renderer.exposure = 1 / 16;
  const picture = await bench.draw();
  const [, grey] = picture.at(0, 0);
  return { passed: Math.abs(grey - MID_GREY) <= 3, detail: `light of 8 at exposure 1/16 gives ${grey} (must be ${MID_GREY} ± 3)`, picture };
}

async function checkBloom(bench: Bench): Promise<Outcome> {
  bench.arrange(new Mesh(planeGeometry(1), new UnlitMaterial({ color: [40, 40, 40] }), { position: [0, 1, 0] }));
  const [, without] = (await bench.draw()).at(0.7, 0);
  bench.renderer.bloom = true;
  const picture = await bench.draw();
  const [[, near], [, far]] = [picture.at(0.7, 0), picture.at(3.5, 0)];
  const detail = `glow of ${near} beside a lamp, ${far} far from it, ${without} without bloom (must fall to 0)`;
  return { passed: without === 0 && near > far, detail, picture };
}

export const CHECKS: Check[] = [
  ...TYPES.map(([name, type]): Check => ({ name: `${name} shadow in the right place`, run: (bench) => checkPlace(bench, type) })),
  ...TYPES.map(([name, type]): Check => ({ name: `${name} shadow free of acne`, run: (bench) => checkAcne(bench, type) })),
  { name: 'PCF widens the penumbra', run: checkFilter },
  { name: 'Gobo upright and in colour', run: checkGobo },
  { name: 'Cached shadow follows its caster', run: checkCache },
  { name: 'Light brighter than white', run: checkBrightness },
  { name: 'Bloom', run: checkBloom },
];
