import { boxGeometry, cylinderGeometry, planeGeometry, SceneNode, torusGeometry } from 'shadecast';
import { expect, test } from 'vitest';
import { Planner } from '../../e2e/kit/planner.js';
import { box, camera, light, matte, mesh, sceneOf, turn } from '../../e2e/kit/props.js';
import { cut, insideOut, sides } from '../../e2e/kit/shells.js';

const twoSided = (geometry, options) => mesh(geometry, undefined, matte({ doubleSided: true, ...options }));
const ROOMS = {
  'a two-sided box': () => twoSided(boxGeometry(4)),
  'an inside-out box': () => mesh(insideOut(boxGeometry(4))),
  'a mirrored box': () => Object.assign(twoSided(boxGeometry(4)), { scale: [-1, 1, 1] }),
  'a round tower': () => twoSided(cylinderGeometry(1.95, 4)),
  'six sheets': () => sides(4, matte()),
  'six boards': () => sides(4, matte(), 6, 0.02),
  'five boards on the ground': () => sides(4, matte(), 5, 0.1).add(mesh(planeGeometry(50), [0, -2, 0])),
};

/** The camera is among furniture. `drawn` names the lights that the frame draws. */
function stage(room, options) {
  const lights = Object.entries({
    sun: light('directional', [-2, 4, 2]), spot: light('spot', [-4, 6, 3]), beside: light('point', [2.2, 0, 0]),
    within: light('point', [1, 1.5, 0]),
  }).map(([name, source]) => Object.assign(source, { name }));
  const furniture = [box([2, 0.05, 2], [0, -1, 0]), box([0.3, 3, 1], [1.5, 0, 0]), mesh(planeGeometry(3), [0, -1.99, 0])];
  const planner = new Planner(sceneOf(room, ...furniture, ...lights), camera([0, 0, 0], [1, 0, 0]), options);
  const drawn = () => planner.step().frame.lights.all.filter(({ row }) => row >= 0).map((state) => state.light.name).join();
  return { planner, lights, furniture, drawn };
}
const ALL = 'sun,spot,beside,within';

test.each(Object.keys(ROOMS))('from inside %s, only the lamp within is drawn', (name) => {
  const room = ROOMS[name]();
  const { planner, lights, drawn } = stage(room);
  expect(drawn()).toBe('within');
  if (name === 'six sheets') expect([0, 2].map((i) => planner.stateOf(lights[i]).shutOutBy.mesh.position)).toEqual([[0, 2, 0], [2, 0, 0]]);
  lights[2].position = [1.7, 0, 0.7];
  expect(drawn()).toBe('beside,within');
  planner.camera.position = [-9, 0, 0];
  expect(drawn()).toBe(ALL);
  // The near plane cuts through the wall.
  planner.camera.position = [0, 0, -1.9];
  expect(drawn()).toBe(ALL);
});

test('a lamp outside a turned room, but inside its bounds, is left out', () => {
  const { lights, drawn } = stage(Object.assign(ROOMS['a two-sided box'](), { rotation: turn([0, 1, 0], 45) }));
  expect(drawn()).toBe('beside,within');
  lights[2].position = [2, 0, 2];
  expect(drawn()).toBe('within');
});

test('no light is left out of a room that it can enter, or be seen from', () => {
  const edited = (edit, thickness = 0.1) => {
    const room = sides(4, matte(), 6, thickness);
    edit(room.children[0]);
    return room;
  };
  const open = {
    'no lid': twoSided(cut(boxGeometry(4), (_, y) => y < 1.9)),
    'one side only': mesh(boxGeometry(4)),
    'cut-out': twoSided(boxGeometry(4), { alphaMode: 'mask' }),
    'glass': twoSided(boxGeometry(4), { alphaMode: 'blend', opacity: 0.8 }),
    'no cast': Object.assign(twoSided(boxGeometry(4)), { castShadow: false }),
    'clear': Object.assign(twoSided(boxGeometry(4)), { shell: 'clear' }),
    'in a ring': twoSided(torusGeometry(3, 2)),
    'five sheets': sides(4, matte(), 5),
    'a chink': edited((wall) => wall.position = [2, 0, 0.11]),
    'a wall ajar': edited((wall) => wall.rotation = turn([0, 0, 1], 87)),
    'a sheet that faces out': edited((wall) => wall.rotation = turn([0, 0, 1], -90), 0),
    'half a sheet': edited((wall) => wall.geometry = cut(planeGeometry(4), (x) => x > 0), 0),
    'a round wall': edited((wall) => wall.geometry = cylinderGeometry(2.1, 0.1)),
    'a wall that casts nothing': edited((wall) => wall.castShadow = false),
    'nothing': new SceneNode(),
  };
  for (const [name, room] of Object.entries(open)) expect.soft(stage(room).drawn(), name).toBe(ALL);
});

test('lights that the program lets in are drawn', () => {
  const room = ROOMS['an inside-out box'];
  expect(stage(room(), { shadowCullFace: 'back' }).drawn()).toBe(ALL);
  const { lights, furniture, drawn } = stage(room());
  lights[0].castShadow = false;
  lights[2].shadow.near = 0.5;
  expect(drawn()).toBe('sun,beside,within');
  furniture[0].receiveShadow = false;
  expect(drawn()).toBe(ALL);
});
