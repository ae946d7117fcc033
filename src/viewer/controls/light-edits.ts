// Each function returns the change to the state that makes one edit to a light.
import { vec3 } from 'gl-matrix';
import { type Light, type LightProfile, SceneNode, type Vec3 } from 'shadecast';
import { freeId } from '../app/light-list.js';
import { directionOf, positionOf } from '../app/pose.js';
import type { World } from '../app/world.js';
import { round, roundAll } from '../state/codecs.js';
import { clearing, lightKey, type LightProperty, splitLightKey, type State } from '../state/parameters.js';
import { along, between, fromAngles, RADIANS, toAngles, unit, type View } from './view.js';

const NEW_LIGHTS = {
  point: { name: 'Point', color: [1, 0.75, 0.45] },
  spot: { name: 'Spot', color: [0.7, 0.85, 1] },
  directional: { name: 'Sun', color: [1, 0.95, 0.85] },
};

export function editLight(id: string, edits: Partial<Record<LightProperty, unknown>>): State {
  return Object.fromEntries(Object.entries(edits).map(([property, value]) => [lightKey(id, property as LightProperty), value])) as State;
}

/** Where a spot's axis meets the floor, or for one that looks up or far away, a point on the way. */
export function aimOf(light: Light, reach: number): Vec3 {
  const direction = directionOf(light);
  const toFloor = -positionOf(light)[1] / direction[1];
  return along(positionOf(light), direction, toFloor > 0.05 && toFloor < reach * 6 ? toFloor : reach * 1.5);
}

/** A scene stops animating a light once it is moved, so all that it may have animated is stored with the move. */
export function placeLight(id: string, light: Light | null, position: Vec3, direction: Vec3): State {
  const { rotation } = new SceneNode().lookAt(Math.hypot(...direction) > 1e-9 ? direction : [0, -1, 0]);
  return editLight(id, {
    position: roundAll(position, 3),
    ...((light?.type !== 'point' || light.gobo || light.profile) && { rotation: roundAll(rotation, 5) }),
    ...(light?.type === 'spot' && light.gobo && { goboRotation: round(light.goboRotation, 2) }),
  });
}

/** A profile's axis is the lamp's -Z, which in a point that was never turned lies level. A luminaire hangs with it down. */
export function giveProfile(id: string, light: Light, profile: LightProfile | string): State {
  const isUnturned = light.type === 'point' && profile !== 'none' && directionOf(light)[2] < -0.9999;
  return { ...(isUnturned && placeLight(id, null, positionOf(light), [0, -1, 0])), ...editLight(id, { profile }) };
}

/** A sun swings about the subject, since one with a fixed map covers only what is in front of its position. */
export function turnLight(id: string, light: Light, direction: Vec3, pivot: Vec3): State {
  if (light.type !== 'directional') return placeLight(id, light, positionOf(light), direction);
  const distance = vec3.dot(between(positionOf(light), pivot), directionOf(light));
  return placeLight(id, light, along(along(positionOf(light), directionOf(light), distance), unit(direction), -distance), direction);
}

/** A new light beside the camera's line of sight, bright enough to show its shadow on the subject at once. */
export function addLight(type: Light['type'], { lights, subject, options }: World, view: View, state: State): State {
  const { name, color } = NEW_LIGHTS[type];
  let count = 1;
  const idOf = (): string => freeId(`${name} ${count}`, () => false);
  while (lights.get(idOf()) || state[lightKey(idOf(), 'type')]) count++;
  const id = idOf();
  const added = [...lights.present.keys()].filter((each) => !lights.own.has(each)).length;
  const yaw = toAngles(between(view.target, view.position)).yaw + (70 + 137.5 * added) * RADIANS;
  const distance = subject.size * (type === 'point' ? 0.85 : 1.15);
  const outwards = fromAngles(yaw, 45 * RADIANS);
  // A fudge: a long exposure is partly for a dark floor, on which the light still has to show.
  const exposure = state.exposure || options.exposure || 1;
  const illuminance = (type === 'spot' ? 3 : 1.5) / Math.min(exposure, Math.sqrt(exposure));
  const intensity = Number((illuminance * (type === 'directional' ? 1 : distance ** 2)).toPrecision(2));
  return {
    ...editLight(id, { type, name: `${name} ${count}`, color, intensity }),
    ...placeLight(id, null, along(subject.position, outwards, distance), between(outwards, [0, 0, 0])),
    select: id,
  };
}

export function resetLight(id: string, state: State): State {
  return clearing(state, (key) => splitLightKey(key)?.id === id);
}

export function removeLight(id: string, { lights }: World, state: State): State {
  return { ...resetLight(id, state), ...(lights.own.has(id) && editLight(id, { removed: true })), select: undefined };
}
