import { clamp } from '../state/codecs.js';
import { lightKey, merge, splitLightKey, type State } from '../state/parameters.js';
import { locate } from './light-list.js';
import type { World } from './world.js';

function lightProblem(key: string, state: State, { lights }: World): string | undefined {
  const { id, property } = splitLightKey(key)!;
  const light = lights.get(id);
  if (!light) return `this scene has no light "${id}". To add one, give ${lightKey(id, 'type')}`;
  if (property === 'type') return state[lightKey(id, 'type')] === light.type ? undefined : `"${id}" is already a ${light.type} light`;
  const value = state[lightKey(id, property)];
  if (property === 'gobo' && light.type === 'spot' && String(value).includes(',')) return 'only a point light takes six pictures';
  const [target, name] = locate(light, property);
  return property === 'removed' || name in target ? undefined : `a ${light.type} light has no ${property}`;
}

/** Until a model is opened, a link's choices wait for it. */
function modelProblem(key: string, { clip, variant, modelView }: State, { model }: World): string | undefined {
  if (!model) return undefined;
  if (key === 'clip' && clip! > model.clips.length) return `${model.name} has ${model.clips.length} clips`;
  if (key === 'variant' && !model.variants.includes(variant!)) return `${model.name} has no variant "${variant}"`;
  const hasView = typeof modelView === 'number' ? modelView <= model.cameras.length : modelView === 'outside' || !!model.inside;
  return key === 'modelView' && !hasView ? `${model.name} has no such view` : undefined;
}

/** Takes out of a state, or clamps, whatever does not fit this scene, and says what that was. */
export function reconcile(state: State, world: World): { changes: State; problems: string[] } {
  const changes: Record<string, unknown> = {};
  const problems: string[] = [];
  const drop = (key: string, reason: string): void => {
    changes[key] = undefined;
    problems.push(`${key} was ignored: ${reason}.`);
  };
  for (const [key, value] of Object.entries(state)) {
    const problem = world.resources.failures.get(key) ?? (splitLightKey(key) ? lightProblem : modelProblem)(key, state, world);
    if (problem) drop(key, problem);
    if (!key.startsWith('scene.')) continue;
    const control = world.demo.controls?.find((each) => key === `scene.${each.key}`);
    if (!control) drop(key, 'this scene has no such slider');
    else if (value !== clamp(value as number, control.min, control.max)) {
      changes[key] = clamp(value as number, control.min, control.max);
      problems.push(`${key}=${value} is out of range, so ${changes[key]} is used.`);
    }
  }
  if (state.select !== undefined && !world.lights.present.has(state.select)) drop('select', `this scene has no light "${state.select}"`);
  const { position, target } = world.viewAt(merge(state, changes as State), state.t ?? 0);
  if (position.every((value, axis) => Math.abs(value - target[axis]) < 1e-6)) {
    for (const key of ['camera', 'target'] as const) if (state[key]) drop(key, 'the camera cannot look at its own position');
  }
  const own = (property: string): number => world.overlay.original(world.demo.camera, property) as number;
  const { cameraNear = own('near'), cameraFar = own('far') } = { ...world.staging?.defaults, ...state };
  if (cameraFar <= cameraNear) {
    for (const key of ['cameraNear', 'cameraFar'] as const) if (state[key]) drop(key, 'the far plane must be beyond the near one');
  }
  return { changes: changes as State, problems };
}
