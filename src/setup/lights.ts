import { type Light, LightNode } from '../scene/light.js';
import type { SceneNode } from '../scene/node.js';

export function lightsIn(root: SceneNode): Light[] {
  const lights: Light[] = [];
  root.traverse((node) => {
    if (node instanceof LightNode) lights.push(node as Light);
  });
  return lights;
}
