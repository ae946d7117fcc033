import { type Material, Mesh, PhongMaterial, type Quat, SceneNode, type Vec3 } from 'shadecast';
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

/**
 * Turns glTF materials into Blinn-Phong ones that reflect only `share` as much of the lamps' light. The grid floor reflects
 * 4%, so an exposure long enough to show shadows on it would otherwise burn the props out.
 */
export function blinnPhong(share: number): (material: Material) => Material {
  const grey = (value: number): Vec3 => [value, value, value];
  const dimmed = ([red, green, blue]: Vec3): Vec3 => [red * share, green * share, blue * share];
  return (material) => {
    if (material.type !== 'pbr') return material;
    const { name, color, colorMap, opacity, alphaMode, emissive, metallic, roughness } = material;
    return new PhongMaterial({
      name, colorMap, opacity, alphaMode,
      color: dimmed(color),
      emissive: dimmed(emissive),
      ambient: grey(1 / share),
      specular: grey(share * (0.3 * (1 - roughness) + 0.5 * metallic)),
      shininess: 2 / roughness ** 4,
    });
  };
}

/** Repeatable numbers from 0 to 1 (Park and Miller's generator), so that a link always shows the same picture. */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => (state = (state * 48271) % 0x7fffffff) / 0x7fffffff;
}
