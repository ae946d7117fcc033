import { boxGeometry, Mesh, SceneNode, type Vec3 } from 'shadecast';
import { project } from 'shadecast/controls';
import { describe, expect, it } from 'vitest';
import { addLight, removeLight, turnLight } from '../controls/light-edits.js';
import { createTutorial } from '../scenes/tutorial.js';
import { parseLink } from '../state/link.js';
import { merge, type State } from '../state/parameters.js';
import { freeId } from './light-list.js';
import { UserModel } from './model.js';
import { directionOf } from './pose.js';
import { reconcile } from './reconcile.js';
import { World } from './world.js';

function open(query = '') {
  const world = new World('tutorial', createTutorial());
  const show = (state: State, seconds = 1) => {
    world.apply(state);
    world.pose(state, seconds, 16 / 9);
  };
  const { state } = parseLink(query);
  show(state);
  return { world, show, state, sun: world.demo.lights[0] };
}

function boxModel(size: Vec3, position: Vec3) {
  const root = new SceneNode().add(new Mesh(boxGeometry(...size), undefined, { position }));
  return new UserModel('box', { root, lights: [], cameras: [], animations: [], variants: [], warnings: [], dispose() {} });
}

const near = (values: readonly number[]) => values.map((value) => expect.closeTo(value, 4));

describe('edits', () => {
  it('are undone by leaving the state, and one light beats all', () => {
    const { show, sun } = open('mapSize=256&light.sun.shadow.mapSize=64&bias=off&light.sun.intensity=9');
    expect([sun.shadow.mapSize, sun.shadow.bias, sun.intensity]).toEqual([64, 'off', 9]);
    show({ mapSize: 256 });
    expect([sun.shadow.mapSize, sun.intensity]).toEqual([256, Math.PI]);
    show({});
    expect([sun.shadow.mapSize, sun.shadow.bias]).toEqual([1024, { constant: 0.0008, slope: 0.0025, polygonOffset: [2, 4] }]);
  });

  it('do not touch a light again when something else changes, which would cost it its cached shadow', () => {
    const { show, state, sun } = open('biasConstant=0.01&light.sun.color=1,0,0');
    const before = [sun.version, sun.worldVersion];
    show({ ...state, haze: 0.1 });
    expect([sun.version, sun.worldVersion]).toEqual(before);
    expect(sun.shadow.bias).toEqual({ constant: 0.01, slope: 0.0025, polygonOffset: [2, 4] });
  });

  it('hold a moved light still, and give it back to the animation', () => {
    const { world, show, sun } = open();
    const animated = sun.position;
    show(turnLight('sun', sun, [1, -1, 0], [0, 0, 0]), 7);
    expect(directionOf(sun)).toEqual(near([Math.SQRT1_2, -Math.SQRT1_2, 0]));
    expect(sun.position).toEqual([-5.657, 5.657, 0]);
    show({});
    expect([sun.position, world.demo.pinned.size]).toEqual([animated, 0]);
  });

  it('add and remove lights', () => {
    const { world, show, sun } = open();
    let state = addLight('spot', world, world.viewAt({}, 0), {});
    state = merge(state, addLight('spot', world, world.viewAt({}, 0), state));
    state = merge(state, removeLight('sun', world, state));
    show(state);
    expect([[...world.lights.present.keys()], sun.visible]).toEqual([['spot-1', 'spot-2'], false]);
    const spot = world.lights.get('spot-1')!;
    show(merge(state, removeLight('spot-1', world, state)));
    expect([spot.parent, [...world.lights.present.keys()]]).toEqual([null, ['spot-2']]);
  });

  it('that do not fit the scene are named and dropped', () => {
    const query = 'light.moon.intensity=1&light.sun.gobo=window&light.sun.type=spot&scene.hour=3&select=moon&camera=1,1,1&target=1,1,1';
    const world = new World('tutorial', createTutorial());
    const { state } = parseLink(`${query}&cameraNear=5000&haze=1`);
    const { changes, problems } = reconcile(state, world);
    expect(merge(state, changes)).toEqual({ haze: 1 });
    expect(problems).toHaveLength(8);
    expect(problems[1]).toBe('light.sun.gobo was ignored: a directional light has no gobo.');
  });
});

it('knows when time no longer changes the picture', () => {
  const { world, show } = open();
  expect(world.moves({ camera: [1, 2, 3] })).toBe(true);
  world.demo.animate = () => {};
  show({ 'light.sun.intensity': 1 });
  expect([world.moves({}), world.moves({ camera: [1, 2, 3] })]).toEqual([true, false]);
});

it('gives each light an id of its own', () => {
  const ids = ['Head 1', 'Éclairage!', '灯', 'Sun'].map((name) => freeId(name, (id) => id === 'sun'));
  expect(ids).toEqual(['head-1', 'eclairage', 'light', 'sun-2']);
});

describe("the user's model", () => {
  it.each([[0.001, 0], [1000, 0], [1, 1e5], [0.001, -500]])('stands framed at scale %d, %d from its origin', (unit, far) => {
    const { world } = open();
    const model = boxModel([4 * unit, 2 * unit, unit], [far, -far, far]);
    world.setModel(model);
    const { min, max } = model.node.computeBounds()!;
    expect([...min, ...max]).toEqual(near([-1.25, 0, -0.3125, 1.25, 1.25, 0.3125]));
    world.pose({}, 0, 2);
    const { x, y } = project(max, world.demo.camera, { width: 2, height: 1 });
    expect(Math.hypot(x - 1, y - 0.5)).toSatisfy((reach: number) => reach > 0.2 && reach < 0.5);
    expect(world.demo.subject.node.visible).toBe(false);
    world.setModel(null);
    expect([world.demo.subject.node.visible, model.node.parent]).toEqual([true, null]);
  });

  it('is refused if there is nothing to see', () => {
    const empty = { root: new SceneNode(), lights: [], cameras: [], animations: [], warnings: [], dispose() {} };
    expect(() => new UserModel('empty.glb', empty)).toThrow('empty.glb has no meshes');
  });
});
