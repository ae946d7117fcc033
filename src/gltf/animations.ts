import type { AnimationTrack } from '../scene/animation-track.js';
import { Animation } from '../scene/animation.js';
import type { Accessors } from './accessors.js';
import { type Document, type Item, label } from './document.js';
import type { Tree } from './nodes.js';

type Channel = Item<'animations'>['channels'][number];

const PROPERTIES = new Map<string, [AnimationTrack['property'], size: number]>([
  ['translation', ['position', 3]], ['rotation', ['rotation', 4]], ['scale', ['scale', 3]], ['weights', ['morphWeights', 1]],
]);
const INTERPOLATIONS = new Map<unknown, AnimationTrack['interpolation']>([['STEP', 'step'], ['CUBICSPLINE', 'cubic']]);

/** The file's animations, less those that move only nodes of other scenes. */
export async function buildAnimations(document: Document, accessors: Accessors, tree: Tree): Promise<Animation[]> {
  const { task, json } = document;

  const readTrack = async ({ samplers }: Item<'animations'>, { sampler, target }: Channel, name: string): Promise<AnimationTrack[]> => {
    const [property, elementSize] = PROPERTIES.get(target.path) ?? [];
    // Such a channel belongs to an extension, which has had its warning.
    if (target.node === undefined || !property) return [];
    document.item('nodes', target.node, name);
    const built = tree.nodes.get(target.node);
    const targets = !built ? [] : property === 'morphWeights' ? built.meshes : [built.node];
    if (!targets.length) return [];
    const { input, output, interpolation: given } = document.pick(samplers, 'samplers', sampler, name);
    const [{ array: times }, { array: values }] = await Promise.all([
      accessors.floats(input, name, 1), accessors.floats(output, name, elementSize!),
    ]);
    const interpolation = INTERPOLATIONS.get(given) ?? 'linear';
    const size = values.length / times.length / (interpolation === 'cubic' ? 3 : 1);
    const fits = property === 'morphWeights' ? Number.isInteger(size) && size > 0 : size === elementSize;
    if (fits && values.every(Number.isFinite) && times.every((time, i) => Number.isFinite(time) && !(time < times[i - 1]))) {
      return [{ targets, property, interpolation, times, values, size }];
    }
    task.warn('GLTF_IGNORED', `a ${target.path} channel of ${name} is left out: its keys are out of order, not finite or miscounted`);
    return [];
  };

  const animations = await Promise.all((json.animations ?? []).map(async (animation, index) => {
    const name = label('animation', index, animation);
    const tracks = await Promise.all(animation.channels.map((channel) => readTrack(animation, channel, name)));
    return tracks.some((list) => list.length) ? [new Animation(String(animation.name ?? ''), tracks.flat())] : [];
  }));
  return animations.flat();
}
