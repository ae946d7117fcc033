import type { Camera } from '../scene/camera.js';
import type { Light } from '../scene/light.js';
import type { Mesh } from '../scene/mesh.js';
import type { SceneNode } from '../scene/node.js';
import type { GltfContents } from './labels.js';

/** What one of the file's nodes became. */
export interface Built {
  readonly node: SceneNode;
  readonly meshes: readonly Mesh[];
}

/** A light or camera, with the indices of its definition and its node. */
export type Ranked<T> = readonly [definition: number, node: number, item: T];

export interface Tree {
  readonly root: SceneNode;
  readonly lights: Ranked<Light>[];
  readonly cameras: Ranked<Camera>[];
  /** By the node's index: one for each of its parents. */
  readonly nodes: Map<number, Built[]>;
  readonly contents: Map<SceneNode, GltfContents>;
}
