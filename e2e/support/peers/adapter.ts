import type { Light, Mesh, PerspectiveCamera, Scene, SceneNode } from 'shadecast';

/**
 * A scene is described once, as a Shadecast scene, and each peer's adapter copies it: the node tree, meshes with normals and
 * skins, plain colours, and lights with their map sizes. Textures, ambient light and morph targets are not copied.
 */
export interface Setting {
  scene: Scene;
  camera: PerspectiveCamera;
  /** At the size to draw. */
  canvas: HTMLCanvasElement;
  /** The length of a metre, for the depth ranges and biases that peers need to be told. */
  scale: number;
}

/** What a user would try against acne and leaks. `bias` and `normalBias` are rising ladders, the second in metres. */
export interface Knobs {
  bias: number[];
  normalBias: number[];
  /** Which faces are drawn into the maps. */
  faces: string[];
}

export type Tuning = { [K in keyof Knobs]: Knobs[K][number] };

export interface Adapter {
  knobs: Knobs;
  /** The power with which the engine encodes its output, if it does not use sRGB's curve. */
  gamma?: number;
  /** Compiles what the engine lets one compile ahead, and says whether a frame would now be complete. */
  isReady(): boolean;
  /** Moves the copies of these nodes to where the nodes now are. */
  follow(nodes: SceneNode[]): void;
  render(): void;
  /** From 1, the default, to 0, which changes nothing but that shadows do not show. */
  setShadowStrength(strength: number): void;
  tune(tuning: Tuning): void;
  dispose(): void;
}

export const NORMAL_BIASES = [0, 0.001, 0.003, 0.006, 0.012, 0.025, 0.05, 0.1];

export const isLight = (node: SceneNode): node is Light => 'intensity' in node;
export const isMesh = (node: SceneNode): node is Mesh => 'geometry' in node;

/** The near and far planes that suit a lamp in these scenes. */
export const depthRange = ({ range }: { range: number }, scale: number) => [0.2 * scale, Math.min(range, 50 * scale)];

/** Each node once, parents first, and the camera too. */
export function nodesOf({ scene, camera }: Setting) {
  const nodes = new Set<SceneNode>();
  scene.traverse((node) => nodes.add(node));
  return [...nodes.add(camera)];
}

/** Makes one copy of each thing, however many share it. */
export function oncePer<K, V>(create: (key: K) => V) {
  const made = new Map<K, V>();
  return (key: K) => made.get(key) ?? made.set(key, create(key)).get(key)!;
}
