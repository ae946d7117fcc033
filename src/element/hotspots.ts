import type { Camera, SceneNode } from 'shadecast';
import { project } from 'shadecast/controls';
import { readValues, warn, warnOfValue } from './attributes.js';
import { create } from './parts.js';
import { LENGTH } from './values.js';

interface Spot {
  readonly holder: HTMLElement;
  readonly children: HTMLElement[];
  position: number[];
  normal: number[];
  node?: SceneNode | null;
}

const readVector = (name: string, text: string = ''): number[] => {
  const [x = 0, y = 0, z = 0] = readValues(name, text, [LENGTH, LENGTH, LENGTH], '0m 1m 0.5m');
  return [x, y, z];
};

/** `weight` is 1 for a point and 0 for a direction. */
const toWorld = ([x, y, z]: number[], m: ArrayLike<number>, weight: number): number[] =>
  [0, 1, 2].map((i) => m[i] * x + m[4 + i] * y + m[8 + i] * z + m[12 + i] * weight);

/** Children whose slot begins with "hotspot", each kept over a point on the model. */
export class Hotspots {
  readonly #spots = new Map<string, Spot>();
  #stale = true;
  #root: SceneNode | undefined;

  constructor(private readonly host: HTMLElement, private readonly layer: HTMLElement, onChange: () => void) {
    new MutationObserver(() => {
      this.#stale = true;
      onChange();
    }).observe(host, { subtree: true, childList: true, attributeFilter: ['slot', 'data-position', 'data-normal', 'data-node'] });
  }

  /** Lets go of a model's nodes. */
  clear(): void {
    this.#spots.clear();
    this.#root = undefined;
    this.layer.replaceChildren();
  }

  place(root: SceneNode, camera: Camera, size: { width: number; height: number }): void {
    if (this.#stale || root !== this.#root) this.#read(root);
    const eye = camera.position;
    for (const { holder, children, position, normal, node } of this.#spots.values()) {
      const { worldMatrix } = node ?? root;
      const point = toWorld(position, worldMatrix, 1);
      const { x, y, depth, inView } = project(point, camera, size);
      const faces = toWorld(normal, worldMatrix, 0).reduce((sum, value, axis) => sum + value * (eye[axis] - point[axis]), 0) >= 0;
      // One that is out of the picture must not take the focus, which would scroll the tag's contents.
      holder.style.visibility = inView ? '' : 'hidden';
      holder.style.transform = `translate(${x}px,${y}px) translate(-50%,-50%)`;
      holder.style.zIndex = `${Math.round(1e6 / (1 + depth / camera.near))}`;
      holder.classList.toggle('away', !faces);
      for (const child of children) {
        const flag = child.dataset.visibilityAttribute;
        if (flag && /^[\w-]+$/.test(flag)) child.toggleAttribute(`data-${flag}`, faces && inView);
      }
    }
  }

  #read(root: SceneNode): void {
    const spots = this.#spots;
    this.#stale = false;
    this.#root = root;
    for (const { children } of spots.values()) children.length = 0;
    for (const child of this.host.querySelectorAll<HTMLElement>(':scope>[slot^=hotspot]')) {
      const { slot: name, dataset: { position, normal, node, surface } } = child;
      if (!spots.has(name)) {
        const holder = create(this.layer, 'div', { class: 'spot' });
        create(holder, 'slot', { name });
        spots.set(name, { holder, children: [], position: [], normal: [] });
      }
      const spot = spots.get(name)!;
      if (spot.children.push(child) > 1) continue;
      spot.position = readVector('dataPosition', position);
      spot.normal = readVector('dataNormal', normal);
      spot.node = node ? root.find(node) : null;
      if (node && !spot.node) warnOfValue('dataNode', node, 'the name of a node in the model');
      if (surface) warn('data-surface is not supported, and is ignored. data-node follows a moving part.');
    }
    for (const [name, { holder, children }] of spots) if (!children.length && spots.delete(name)) holder.remove();
  }
}
