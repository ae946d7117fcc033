// The stage's twenty lights: four suns of four cascades, eight moving gobo heads and eight points, all with shadows.
import { type Color, DirectionalLight, type Light, PointLight, type Scene, SpotLight, type Vec3 } from 'shadecast';
import type { Demo } from './demo.js';
import { loadGobo } from './gobos.js';
import { addGlowingBall, addHousing, addMount, type Follow } from './lamps.js';
import { type Kit, RADIANS } from './props.js';

const [MAGENTA, CYAN, AMBER, VIOLET, WHITE]: Color[] = [[1, 0.08, 0.5], [0.06, 0.65, 1], [1, 0.5, 0.12], [0.35, 0.16, 1], [1, 0.92, 0.8]];

const SUNS: [name: string, from: Vec3, color: Color, intensity: number][] = [
  ['Moon', [-5, 12, 7], [0.35, 0.5, 1], 0.3],
  ['Left wash', [-12, 6, 3], [0.1, 0.4, 1], 0.3],
  ['Right wash', [12, 6, 3], [0.7, 0.12, 0.8], 0.25],
  ['Back wash', [2, 11, -9], [0.3, 0.3, 1], 0.5],
];

interface Head {
  /** Its place on an arch: the angle from the right-hand foot, the radius, and how far forward the arch is. */
  hang: Vec3;
  color: Color;
  gobo: string;
  intensity: number;
  angle: number;
  beam: number;
  /** It aims along a figure of eight about `aim`, reaching `sweep` to each side. */
  aim: Vec3;
  sweep: Vec3;
}

const HEADS: Head[] = [
  { hang: [142, 6.2, -2.9], color: CYAN, gobo: 'dots', intensity: 900, angle: 13, beam: 1, aim: [-1.2, 0, 2], sweep: [2, 0, 1] },
  { hang: [108, 6.3, -2.9], color: MAGENTA, gobo: 'spokes', intensity: 900, angle: 14, beam: 1, aim: [-4, 0, 1.4], sweep: [1.4, 0, 1] },
  { hang: [72, 6.3, -2.9], color: MAGENTA, gobo: 'spokes', intensity: 900, angle: 14, beam: 1, aim: [4, 0, 1.4], sweep: [-1.4, 0, 1] },
  { hang: [38, 6.2, -2.9], color: CYAN, gobo: 'dots', intensity: 900, angle: 13, beam: 1, aim: [1.2, 0, 2], sweep: [-2, 0, 1] },
  { hang: [138, 7.15, 2], color: AMBER, gobo: 'rings', intensity: 500, angle: 12, beam: 1, aim: [3, 0.6, -0.4], sweep: [1.2, 0, 0.8] },
  { hang: [102, 7.3, 2], color: WHITE, gobo: 'abstract', intensity: 260, angle: 13, beam: 0.7, aim: [0, 0.4, 1.8], sweep: [0.3, 0, 0.2] },
  { hang: [78, 7.3, 2], color: WHITE, gobo: 'stained-glass', intensity: 220, angle: 17, beam: 0.4, aim: [0, 3.7, -4.5],
    sweep: [0.2, 0, 0] },
  { hang: [42, 7.15, 2], color: AMBER, gobo: 'star', intensity: 500, angle: 12, beam: 1, aim: [-3, 0.6, -0.4], sweep: [-1.2, 0, 0.8] },
];

const FOOTLIGHTS: [position: Vec3, color: Color][] = [
  [[-4.6, 0.28, 3.5], VIOLET], [[-1.7, 0.28, 4.2], CYAN], [[1.7, 0.28, 4.2], MAGENTA], [[4.6, 0.28, 3.5], VIOLET],
];
const LANTERNS: Vec3[] = [[-5.8, 1.5, -0.4], [-3.6, 1.5, -3.4], [3.6, 1.5, -3.4], [5.8, 1.5, -0.4]];

export async function addStageLights(scene: Scene, kit: Kit, pinned: Set<Light>): Promise<Pick<Demo, 'lights' | 'animate'>> {
  const gobos = await Promise.all(HEADS.map(({ gobo }) => loadGobo(gobo)));
  const fittings: Follow[] = [];

  const heads = HEADS.map(({ hang: [around, radius, z], color, intensity, angle, beam }, i) => {
    const light = new SpotLight({
      name: `Head ${i + 1}`,
      position: [radius * Math.cos(around * RADIANS), radius * Math.sin(around * RADIANS), z],
      color, intensity, beam, gobo: gobos[i], innerAngle: angle * 0.9, outerAngle: angle, range: 18, shadow: { mapSize: 512 },
    });
    fittings.push(addHousing(scene, light, kit, 30));
    return light;
  });
  const footlights = FOOTLIGHTS.map(([position, color], i) => {
    const light = new PointLight({ name: `Footlight ${i + 1}`, position, color, intensity: 20, range: 14, beam: 0.1 });
    fittings.push(addGlowingBall(light, 0.09, 20), addMount(scene, light, kit('footlight')));
    return light;
  });
  const lanterns = LANTERNS.map((position, i) => {
    const light = new PointLight({
      name: `Lantern ${i + 1}`, position, color: AMBER, intensity: 6, range: 5, beam: 1, shadow: { mapSize: 256 },
    });
    fittings.push(addGlowingBall(light, 0.09, 30), addMount(scene, light, kit('lantern')));
    return light;
  });
  const suns = SUNS.map(([name, position, color, intensity]) =>
    new DirectionalLight({ name, position, color, intensity, shadow: { mapSize: 512, cascades: 4, distance: 45 } }).lookAt([0, 0, 0]));

  const lights = [...heads, ...footlights, ...lanterns, ...suns];
  scene.add(...lights);

  function animate(seconds: number): void {
    HEADS.forEach(({ aim, sweep }, i) => {
      if (pinned.has(heads[i])) return;
      const [wide, deep] = [Math.sin(0.45 * seconds), Math.sin(0.9 * seconds)];
      heads[i].lookAt([aim[0] + sweep[0] * wide, aim[1] + sweep[1] * deep, aim[2] + sweep[2] * deep], [0, 1, 0]);
      heads[i].goboRotation = (i % 2 ? 14 : -9) * seconds;
    });
    for (const follow of fittings) follow();
  }

  return { lights, animate };
}
