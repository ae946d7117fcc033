// Scenes whose right picture follows from geometry alone, so that no reference image is needed.
import { DirectionalLight, type Light, Mesh, planeGeometry, PointLight, SpotLight, type Vec2, type Vec3 } from 'shadecast';
import { type Bench, type Outcome, type Picture, PIXEL } from './bench.js';

export const EDGE_TOLERANCE = 1.5 * PIXEL;
/** A test card's quarters, from its top left. */
export const QUARTERS: Vec3[] = [[255, 0, 0], [0, 255, 0], [0, 0, 255], [0, 0, 0]];

export function createLight(type: Light['type'], position: Vec3): Light {
  const options = { position, intensity: type === 'directional' ? 3 : 2 * Math.hypot(...position) ** 2 };
  const light = type === 'spot' ? new SpotLight({ ...options, innerAngle: 40, outerAngle: 45 })
    : type === 'point' ? new PointLight(options) : new DirectionalLight(options);
  return light.lookAt([0, 0, 0]);
}

/** The fraction of the light that is blocked at each pixel, from the middle of the floor outwards along one axis. */
export function profile([shadowed, bare]: [Picture, Picture], [x, z]: Vec2): number[] {
  return Array.from({ length: 1.5 / PIXEL }, (_, i) => {
    const distance = (i + 0.5) * PIXEL;
    return 1 - shadowed.light(x * distance, z * distance) / bare.light(x * distance, z * distance);
  });
}

export function edgeOf(blocked: number[]): number {
  return blocked.reduce((sum, each) => sum + each, 0) * PIXEL;
}

/** A 1 m plate, 1 m up, lit from 3 m up and 3 m to one side. Its shadow is centred, 1 m wide for a sun and 1.5 m for a lamp. */
export function arrangePlate(bench: Bench, type: Light['type'], [x, z]: Vec2): { light: Light; plate: Mesh } {
  const light = createLight(type, [-3 * x, 3, -3 * z]);
  const plate = new Mesh(planeGeometry(1), bench.matt, { position: [-x, 1, -z] });
  bench.arrange(light, plate);
  return { light, plate };
}

/** Judges the shadow of a lamp's plate after `move` has taken the plate 0.25 m along Z. */
export async function judgeMove(bench: Bench, light: Light, move: () => unknown): Promise<Outcome> {
  const [, bare] = await bench.drawWithAndWithoutShadow(light);
  move();
  const picture = await bench.draw();
  const edge = edgeOf(profile([picture, bare], [0, 1]));
  return { passed: Math.abs(edge - 1.125) <= EDGE_TOLERANCE, detail: `the edge moved to ${edge.toFixed(3)} m (must be 1.125)`, picture };
}

/** Judges a picture that should show the test card. */
export function judgeQuarters(picture: Picture): Outcome {
  const seen = [[-1, -1], [1, -1], [-1, 1], [1, 1]].map(([x, z]) => [...'RGB'].filter((_, i) => picture.at(x, z)[i] > 60).join('') || '-');
  return { passed: seen.join() === 'R,G,B,-', detail: `quarters are ${seen.join(' ')} (must be R G B -)`, picture };
}
