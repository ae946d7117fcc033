import { OrthographicCamera, PerspectiveCamera } from '../scene/camera.js';
import { DirectionalLight, LightNode, PointLight, SpotLight } from '../scene/light.js';
import { Mesh } from '../scene/mesh.js';
import { SceneNode } from '../scene/node.js';
import { Texture } from '../scene/texture.js';
import type { Extras, Tracked } from '../scene/tracked.js';
import { terms } from './factors.js';

/** A file's extras may be any JSON value. */
export function copyExtras(extras: Extras): Extras {
  return extras?.constructor === Object ? { ...extras } : extras;
}

/** A program's own subclass may need arguments that are not known here, so its copy is of the library's class. */
function createLike(source: Tracked): Tracked {
  if (source instanceof Texture) return new Texture(source.source);
  if (source instanceof Mesh) return new Mesh(source.geometry, source.material);
  const kinds = [DirectionalLight, PointLight, SpotLight, PerspectiveCamera, OrthographicCamera, SceneNode];
  return new (kinds.find((kind) => source instanceof kind) ?? (source.constructor as new () => Tracked))();
}

/** One node without its children, one material or one texture. `swap` may replace the value of any property. */
export function copy<T extends Tracked>(source: T, swap = (value: unknown): unknown => value): T {
  const made = createLike(source) as T;
  for (const name in source.values) if (name in made) Reflect.set(made, name, swap(source.values[name]));
  if ('extras' in source) Object.assign(made, { name: Reflect.get(source, 'name'), extras: copyExtras(source.extras as Extras) });
  if (source instanceof SceneNode) {
    const { position, rotation, scale, matrix, visible } = source;
    Object.assign(made, { position, rotation, scale, matrix, visible });
  }
  if (source instanceof LightNode) Object.assign(made, { shadow: source.shadow });
  if (terms.has(source)) terms.set(made, terms.get(source)!);
  return made;
}
