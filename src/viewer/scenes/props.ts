import { gridFloor, type Material, Mesh, PhongMaterial, type Quat, SceneNode, type Vec3 } from 'shadecast';
import { loadGltf } from 'shadecast/gltf';

export interface Placing {
  position?: Vec3;
  /** About +Y, in degrees. */
  turn?: number;
  scale?: number;
  castShadow?: boolean;
  restyle?(material: Material): Material;
}

/** Makes a copy of a model's named part. Copies share geometry, so the renderer draws them together. */
export type Kit = (part: string, placing?: Placing) => SceneNode;

export const RADIANS = Math.PI / 180;

export function yaw(degrees: number): Quat {
  return [0, Math.sin((degrees * RADIANS) / 2), 0, Math.cos((degrees * RADIANS) / 2)];
}

export async function loadKit(url: string): Promise<Kit> {
  const { root } = await loadGltf(url);
  return (name, { position, turn = 0, scale = 1, castShadow = true, restyle } = {}) => {
    const meshes: Mesh[] = [];
    root.find(name)?.traverse((node) => {
      if (node instanceof Mesh) meshes.push(new Mesh(node.geometry, restyle?.(node.material) ?? node.material, { castShadow }));
    });
    if (!meshes.length) throw new Error(`${url} has no part called "${name}".`);
    const copy = meshes.length === 1 ? meshes[0] : new SceneNode().add(...meshes);
    return Object.assign(copy, { name, position: position ?? [0, 0, 0], rotation: yaw(turn), scale: [scale, scale, scale] });
  };
}

/** Its bytes reach the GPU as they are, which a gobo needs since it is a linear mask. */
export async function loadPicture(url: string, label: string): Promise<ImageBitmap> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${label} could not be loaded: the server answered ${response.status}.`);
  return createImageBitmap(await response.blob(), { colorSpaceConversion: 'none', premultiplyAlpha: 'none' });
}

const grey = (value: number): Vec3 => [value, value, value];

/** A Blinn-Phong material that looks like a glTF one. */
export function blinnPhong(material: Material): Material {
  if (material.type !== 'pbr') return material;
  const { name, color, colorMap, opacity, alphaMode, emissive, metallic, roughness } = material;
  const specular = grey(0.3 * (1 - roughness) + 0.5 * metallic);
  return new PhongMaterial({ name, color, colorMap, opacity, alphaMode, emissive, specular, shininess: 2 / roughness ** 4 });
}

/**
 * The grid floor, answering the lamps `gain` times as strongly. As it comes it reflects 4%, so an exposure long enough
 * to show shadows on it would burn out whatever stands there.
 */
export function brightGridFloor(gain: number): Mesh {
  const floor = gridFloor();
  const material = floor.material as PhongMaterial;
  const raised = ([red, green, blue]: Vec3): Vec3 => [red * gain, green * gain, blue * gain];
  material.color = raised(material.color);
  material.pattern = { ...material.pattern!, color: raised(material.pattern!.color) };
  material.ambient = grey(1 / gain);
  return floor;
}

/** Repeatable numbers from 0 to 1 (Park and Miller's generator), so that a link always shows the same picture. */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => (state = (state * 48271) % 0x7fffffff) / 0x7fffffff;
}
