// The stage's twenty lights: four suns of four cascades, eight moving gobo heads and eight points, all with shadows.
import { type Color, DirectionalLight, type Light, PointLight, type Scene, SpotLight, type Vec3 } from 'shadecast';
import type { Demo } from './demo.js';
import { loadGobo } from './gobos.js';
import { addGlowingBall, addHousing, addMount, type Follow } from './lamps.js';
import type { Kit } from './props.js';

const [MAGENTA, CYAN, AMBER, VIOLET, WHITE]: Color[] = [[1, 0.08, 0.5], [0.06, 0.65, 1], [1, 0.5, 0.12], [0.35, 0.16, 1], [1, 0.92, 0.8]];

const SUNS: [name: string, from: Vec3, color: Color, intensity: number][] = [
  ['Moon', [-5, 12, 7], [0.3, 0.45, 1], 0.3],
  ['Left wash', [-12, 5, 5], [0.08, 0.3, 1], 0.55],
  ['Right wash', [12, 5, 5], [0.6, 0.1, 1], 0.45],
  ['Back wash', [2, 11, -7], [0.3, 0.35, 1], 0.6],
];

interface Head {
  position: Vec3;
  color: Color;
  gobo: string;
  intensity: number;
  angle: number;
  beam: number;
  /** It aims along a figure of eight about `aim`, reaching `sweep` to each side. */
  aim: Vec3;
  sweep: Vec3;
  /** For a head that sweeps past the vertical, where +Y would spin it round. */
  up?: Vec3;
  falloff?: Vec3;
}

/** The height of a head that stands on the boards. */
const STANDING = 0.41;

function withMirrorImage(head: Head): Head[] {
  const mirrored = ([x, y, z]: Vec3): Vec3 => [-x, y, z];
  return [head, { ...head, position: mirrored(head.position), aim: mirrored(head.aim), sweep: mirrored(head.sweep) }];
}

const HEADS: Head[] = [
  // From the lip of the stage, so that the singer's shadow stands in the rose window. By the inverse square, light
  // enough for the far wall would burn out whoever stands so close.
  {
    position: [0, STANDING, 4.4], color: WHITE, gobo: 'stained-glass', intensity: 7.8, angle: 17, beam: 0.6,
    aim: [0, 3.1, -4.5], sweep: [0.15, 0.05, 0], falloff: [1, 0, 0.012],
  },
  { position: [0, 7.35, 2], color: WHITE, gobo: 'abstract', intensity: 200, angle: 15, beam: 1.2, aim: [0, 0, 1], sweep: [0.2, 0, 0.2] },
  ...withMirrorImage({
    position: [-2.9, 5.7, -2.9], color: MAGENTA, gobo: 'spokes', intensity: 600, angle: 14, beam: 2.4,
    aim: [-3.8, 0, 2.3], sweep: [1, 0, 0.4],
  }),
  ...withMirrorImage({
    position: [-5.3, 4.9, 2], color: CYAN, gobo: 'dots', intensity: 700, angle: 12, beam: 2.6, aim: [-1.2, 0, 2.4], sweep: [-1.4, 0, 0.8],
  }),
  ...withMirrorImage({
    position: [-6.2, STANDING, -0.4], color: AMBER, gobo: 'rings', intensity: 900, angle: 7, beam: 7, aim: [-7, 12, 1], sweep: [4, 0, 1],
    up: [0, 0, -1],
  }),
];

const FOOTLIGHTS: [position: Vec3, color: Color][] = [
  [[-5, 0.28, 3.4], VIOLET], [[-2.2, 0.28, 4.15], CYAN], [[2.2, 0.28, 4.15], MAGENTA], [[5, 0.28, 3.4], VIOLET],
];
/** Small cubes leave room in a phone's 64 MiB for the layers that cache the still scenery. */
const CUBE = { mapSize: 256 };
const LANTERNS: Vec3[] = [[-6.3, 1.5, 2.6], [-5.4, 1.5, -3.6], [5.4, 1.5, -3.6], [6.3, 1.5, 2.6]];

export async function addStageLights(scene: Scene, kit: Kit, pinned: Set<Light>): Promise<Pick<Demo, 'lights' | 'animate'>> {
  const gobos = await Promise.all(HEADS.map(({ gobo }) => loadGobo(gobo)));
  const fittings: Follow[] = [];

  const heads = HEADS.map(({ position, color, intensity, angle, beam, falloff }, i) => {
    const light = new SpotLight({
      name: `Head ${i + 1}`, falloff,
      position, color, intensity, beam, gobo: gobos[i], innerAngle: angle * 0.9, outerAngle: angle, range: 18, shadow: { mapSize: 512 },
    });
    fittings.push(addHousing(scene, light, kit, 30, position[1] === STANDING ? [0.6, -0.6, 0.6] : [1, 1, 1]));
    return light;
  });
  const footlights = FOOTLIGHTS.map(([position, color], i) => {
    const light = new PointLight({ name: `Footlight ${i + 1}`, position, color, intensity: 11, range: 12, beam: 0.1, shadow: CUBE });
    fittings.push(addGlowingBall(light, 0.09, 20), addMount(scene, light, kit('footlight')));
    return light;
  });
  const lanterns = LANTERNS.map((position, i) => {
    const light = new PointLight({
      name: `Lantern ${i + 1}`, position, color: AMBER, intensity: 3.5, range: 5, beam: 1, shadow: CUBE,
    });
    fittings.push(addGlowingBall(light, 0.09, 30), addMount(scene, light, kit('lantern')));
    return light;
  });
  const suns = SUNS.map(([name, position, color, intensity]) =>
    new DirectionalLight({ name, position, color, intensity, shadow: { mapSize: 512, cascades: 4, distance: 45 } }).lookAt([0, 0, 0]));

  const lights = [...heads, ...footlights, ...lanterns, ...suns];
  scene.add(...lights);

  function animate(seconds: number): void {
    HEADS.forEach(({ aim, sweep, up }, i) => {
      if (pinned.has(heads[i])) return;
      const [wide, deep] = [Math.sin(0.45 * seconds), Math.sin(0.9 * seconds)];
      heads[i].lookAt([aim[0] + sweep[0] * wide, aim[1] + sweep[1] * deep, aim[2] + sweep[2] * deep], up);
      heads[i].goboRotation = (i % 2 ? 14 : -9) * seconds;
    });
    for (const follow of fittings) follow();
  }

  return { lights, animate };
}
