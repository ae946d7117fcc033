import type { Keys } from '../scene/animation-keys.js';
import { AnimatedProperty } from '../scene/animation-property.js';
import { Animation, type Channel } from '../scene/animation.js';
import type { Accessors } from './accessors.js';
import { pointerOf, readKeys } from './channels.js';
import { copyExtras } from './copy.js';
import { type Document, once } from './document.js';
import { labelsOf } from './labels.js';
import type { Materials } from './materials.js';
import { Pointers } from './pointers.js';
import { label } from './task.js';
import type { Tree } from './tree.js';

/** One clip for each of the file's, even if it drives nothing in this scene. */
export function buildAnimations(document: Document, accessors: Accessors, materials: Materials, tree: Tree): Promise<Animation[]> {
  const { task, json: { animations = [] } } = document;
  const singleWeights = animations.some(({ channels }) => channels.some((channel) => /\/weights\/\d+$/.test(pointerOf(channel))));
  const pointers = new Pointers(document, tree, materials, singleWeights);

  return Promise.all(animations.map(async (source, index) => {
    const name = label('animation', index, source);
    const read = await Promise.all(source.channels.map((channel, i) => {
      const pointer = pointerOf(channel);
      const part = `channel ${i} (${pointer}) of ${name}`;
      return task.attempt(part, async (): Promise<Channel[]> => {
        const aim = await pointers.resolve(pointer);
        if (!aim.properties.length) return [];
        const sampler = document.pick(source.samplers, 'samplers', channel.sampler, 'it');
        const { interpolation, times, values, width } = await readKeys(document, accessors, sampler, aim, part);
        return aim.properties.map(([property, offset]) => ({ property, keys: { interpolation, times, values, width, offset } }));
      });
    }));
    const driven = new Map<AnimatedProperty, Keys>();
    for (const { property, keys } of read.flatMap((channels) => channels ?? [])) {
      if (driven.has(property)) task.warn('GLTF_IGNORED', `${name} has two channels for one property; the first is left out`);
      driven.set(property, keys);
    }
    const labels = labelsOf(source);
    const animation = new Animation(labels.name, Array.from(driven, ([property, keys]) => ({ property, keys })));
    animation.extras = labels.extras;
    return animation;
  }));
}

/** The same clips, driving the counterparts that `own` gives. */
export function cloneAnimations(animations: readonly Animation[], own: <T>(item: T) => T): Animation[] {
  const properties = new Map<AnimatedProperty, AnimatedProperty>();
  return animations.map(({ name, tracks, extras, loop, speed }) => {
    const channels = tracks.map(({ property: old, keys }) =>
      ({ keys, property: once(properties, old, () => new AnimatedProperty(old.targets.map(own), old.driver, old.rest)) }));
    return Object.assign(new Animation(name, channels), { extras: copyExtras(extras), loop, speed });
  });
}
