import { DirectionalLight, type Light, Mesh, planeGeometry, PointLight, SpotLight, UnlitMaterial, type Vec2 } from 'shadecast';
import { type Bench, type Check, type Outcome, type Picture, PIXEL, SIZE } from './bench.js';
import { arrangePlate, createLight, EDGE_TOLERANCE, edgeOf, judgeMove, judgeQuarters, profile, QUARTERS } from './props.js';

const TYPES = [['Sun', 'directional'], ['Spot', 'spot'], ['Point', 'point']] as const;
const HEADINGS: Vec2[] = [[1, 0], [0, 1], [-1, 0], [0, -1]];
/** Half of full brightness, in sRGB. */
const MID_GREY = 188;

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

async function checkSoft(bench: Bench): Promise<Outcome> {
  const { light } = arrangePlate(bench, 'spot', [1, 0]);
  const pictures = await bench.drawWithAndWithoutShadow(Object.assign(light, { radius: 0.4 }));
  const blocked = profile(pictures, [0, 1]);
  // The lamp is 0.8 m across and twice as far from the plate as the floor is, and the middle 80% of a disc's light is 0.69 of its width.
  const width = blocked.filter((share) => share > 0.1 && share < 0.9).length * PIXEL;
  const passed = Math.abs(width - 0.275) < 0.1 && Math.abs(edgeOf(blocked) - 0.75) <= EDGE_TOLERANCE;
  return { passed, detail: `penumbra of ${width.toFixed(2)} m (must be 0.28 ± 0.1)`, picture: pictures[0] };
}

async function checkGobo(bench: Bench): Promise<Outcome> {
  const data = Array.from({ length: 256 }, (_, i) => [...QUARTERS[(i >= 128 ? 2 : 0) + (i % 16 >= 8 ? 1 : 0)], 255]).flat();
  const gobo = { width: 16, height: 16, data };
  bench.arrange(new SpotLight({ position: [0, 4, 0], intensity: 50, innerAngle: 35, outerAngle: 40, gobo }).lookAt([0, 0, 0]));
  return judgeQuarters(await bench.draw());
}

function checkCache(bench: Bench, type: Light['type']): Promise<Outcome> {
  const { light, plate } = arrangePlate(bench, type, [1, 0]);
  return judgeMove(bench, light, () => (plate.position = [-1, 1, 0.25]));
}

async function checkManyLamps(bench: Bench): Promise<Outcome> {
  const cells = Array.from({ length: 36 }, (_, i): Vec2 => [(i % 6 - 2.5) * 1.25, (Math.floor(i / 6) - 2.5) * 1.25]);
  const plate = planeGeometry(0.15);
  bench.arrange(...cells.flatMap(([x, z]) => [
    new PointLight({ position: [x - 0.3, 0.6, z], intensity: 1.5, range: 1 }),
    new Mesh(plate, bench.matt, { position: [x - 0.15, 0.3, z] }),
  ]));
  const picture = await bench.draw();
  const right = cells.filter(([x, z]) => picture.light(x + 0.05, z) < 0.02 && picture.light(x - 0.3, z + 0.35) > 0.2).length;
  return { passed: right === cells.length, detail: `${right} of ${cells.length} lamps give light and a shadow`, picture };
}

async function checkBrightness(bench: Bench): Promise<Outcome> {
  bench.arrange(new DirectionalLight({ position: [0, 1, 0], intensity: 8 * Math.PI }).lookAt([0, 0, 0]));
  bench.renderer.exposure = 1 / 16;
  const picture = await bench.draw();
  const [, grey] = picture.at(0, 0);
  return { passed: Math.abs(grey - MID_GREY) <= 3, detail: `light of 8 at exposure 1/16 gives ${grey} (must be ${MID_GREY} ± 3)`, picture };
}

async function checkSmoothing(bench: Bench): Promise<Outcome> {
  bench.arrange(new Mesh(planeGeometry(4), new UnlitMaterial(), { position: [0, 1, 0], rotation: [0, 0.1, 0, 0.995] }));
  bench.renderer.antialias = true;
  const picture = await bench.draw();
  const blended = picture.image.data.filter((value, i) => i % 4 === 1 && value > 30 && value < 240).length;
  // The square's edges are 512 pixels long.
  return { passed: blended > 200 && blended < 1100, detail: `${blended} pixels of an edge are blended (must be 200 to 1100)`, picture };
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

export const LIGHT_CHECKS: Check[] = [
  ...TYPES.map(([name, type]): Check => ({ name: `${name} shadow in the right place`, run: (bench) => checkPlace(bench, type) })),
  ...TYPES.map(([name, type]): Check => ({ name: `${name} shadow free of acne`, run: (bench) => checkAcne(bench, type) })),
  ...TYPES.slice(1).map(([name, type]): Check => ({ name: `${name} shadow follows its caster`, run: (bench) => checkCache(bench, type) })),
  { name: 'PCF widens the penumbra', run: checkFilter },
  { name: 'Soft shadow', run: checkSoft },
  { name: 'Gobo upright and in colour', run: checkGobo },
  { name: 'Many lamps', run: checkManyLamps },
  { name: 'Light brighter than white', run: checkBrightness },
  { name: 'Anti-aliasing', run: checkSmoothing },
  { name: 'Bloom', run: checkBloom },
];
