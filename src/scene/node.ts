import { mat4, quat, vec3 } from 'gl-matrix';
import { ShadecastError } from '../errors.js';
import { createBox, growBox, isEmptyBox } from '../maths/box.js';
import { type Bounds, createMatrix, type Quat, RADIANS_PER_DEGREE, type Vec3 } from '../maths/types.js';
import { assertNumbers, flag, reject } from './checks.js';
import { applyOptions, type Extras, Tracked } from './tracked.js';

export interface NodeOptions {
  name?: string;
  extras?: Extras;
  position?: ArrayLike<number>;
  rotation?: ArrayLike<number>;
  euler?: ArrayLike<number>;
  scale?: ArrayLike<number>;
  matrix?: ArrayLike<number> | null;
  visible?: boolean;
}

/** @internal Where a scene collects the nodes that changed, joined or left since it was last drawn. */
export interface ChangeQueue {
  push(node: SceneNode): void;
}

const NEARLY_VERTICAL = Math.cos(5 * RADIANS_PER_DEGREE);

/** A place in the scene graph. By itself it groups its children; cameras and lights face along its -Z. */
export class SceneNode extends Tracked {
  name = '';
  extras: Extras = {};
  /** @internal The queue of the scene that this node is in. */
  queue: ChangeQueue | null = null;
  /** @internal */
  queued = false;
  /** @internal Rises whenever the world matrix or inherited visibility may have changed. */
  worldVersion = 0;

  // Plain arrays of doubles: far cheaper to create than typed arrays, and written in place.
  private readonly translation = [0, 0, 0];
  private readonly orientation = [0, 0, 0, 1];
  private readonly stretch = [1, 1, 1];
  private inner: number[] | null = null;
  private readonly placed = createMatrix();
  private matrixCopy: Float64Array | null = null;
  private readonly childNodes: SceneNode[] = [];
  private childrenCopy: readonly SceneNode[] | null = null;
  private parentNode: SceneNode | null = null;
  private ownVisible = true;
  private inheritedVisible = true;
  private stale = true;

  constructor(options: NodeOptions = {}) {
    super();
    applyOptions(this, options, 'SceneNode');
  }

  get position(): Vec3 {
    return Object.freeze([...this.translation]) as Vec3;
  }
  set position(value: ArrayLike<number>) {
    assertNumbers(value, 3, 'node.position');
    this.write(this.translation, value, 1);
  }

  /** A quaternion, normalised when set. */
  get rotation(): Quat {
    return Object.freeze([...this.orientation]) as Quat;
  }
  set rotation(value: ArrayLike<number>) {
    assertNumbers(value, 4, 'node.rotation');
    const length = Math.sqrt(value[0] ** 2 + value[1] ** 2 + value[2] ** 2 + value[3] ** 2);
    if (!(length > 0 && length < Infinity)) reject('node.rotation', 'a quaternion of non-zero length', value);
    // Dividing a unit quaternion again could move its last bit, and count as a change.
    this.write(this.orientation, value, Math.abs(length - 1) < 1e-14 ? 1 : length);
  }

  /** The rotation as degrees about X, Y and Z: pitch, yaw and roll. Roll is applied first and yaw last. */
  get euler(): Vec3 {
    const [x, y, z, w] = this.orientation;
    // Half the sum and half the difference of yaw and roll, one of which is all that is left straight up or down.
    const [sum, difference] = [Math.atan2(y + z, w - x), Math.atan2(y - z, w + x)];
    const pitch = 2 * Math.atan2(Math.hypot(y - z, w + x), Math.hypot(y + z, w - x)) - Math.PI / 2;
    const angles = [pitch, sum + difference, sum - difference];
    return Object.freeze(angles.map((angle) => +(Math.atan2(Math.sin(angle), Math.cos(angle)) / RADIANS_PER_DEGREE).toFixed(9))) as Vec3;
  }
  set euler(value: ArrayLike<number>) {
    assertNumbers(value, 3, 'node.euler');
    const [pitch, yaw, roll] = Array.from(value, (angle) => (angle * RADIANS_PER_DEGREE) / 2);
    const [plus, minus] = [Math.cos(pitch) + Math.sin(pitch), Math.cos(pitch) - Math.sin(pitch)];
    const [a, b] = [plus * Math.cos(yaw - roll), minus * Math.cos(yaw + roll)];
    const [c, d] = [plus * Math.sin(yaw - roll), minus * Math.sin(yaw + roll)];
    this.rotation = [a - b, d + c, d - c, a + b];
  }

  get scale(): Vec3 {
    return Object.freeze([...this.stretch]) as Vec3;
  }
  set scale(value: ArrayLike<number>) {
    assertNumbers(value, 3, 'node.scale');
    this.write(this.stretch, value, 1);
  }

  /** Any affine transform, column-major, shear included. It is applied first, and then scale, rotation and position. */
  get matrix(): readonly number[] | null {
    return this.inner && Object.freeze([...this.inner]);
  }
  set matrix(value: ArrayLike<number> | null) {
    if (value !== null) assertNumbers(value, 16, 'node.matrix');
    if (value) this.write((this.inner ??= [...createMatrix()]), value, 1);
    else if (this.inner) this.invalidate();
    if (!value) this.inner = null;
  }

  /** False hides the node and all below it: meshes neither show nor cast, and lights are off. */
  get visible(): boolean {
    return this.ownVisible;
  }
  set visible(value: boolean) {
    if (flag(value, 'node.visible') === this.ownVisible) return;
    this.ownVisible = value;
    this.invalidate();
  }

  get parent(): SceneNode | null {
    return this.parentNode;
  }

  /** A frozen copy, so that a loop over it may add and remove. */
  get children(): readonly SceneNode[] {
    return (this.childrenCopy ??= Object.freeze([...this.childNodes]));
  }

  /** World from local, column-major. One array, rewritten as the node moves: copy it to keep it. Writing to it moves nothing. */
  get worldMatrix(): ArrayLike<number> {
    // A typed array cannot be frozen, so readers get a copy.
    (this.matrixCopy ??= createMatrix()).set(this.world());
    return this.matrixCopy;
  }

  /** Makes these nodes children of this one, taking them from any other parent. */
  add(...nodes: SceneNode[]): this {
    for (const node of nodes) {
      if (!(node instanceof SceneNode)) reject('A child', 'a SceneNode (for a loaded model, its root)', node);
      if (node.queue && !node.parentNode) reject('A child', 'a node other than a Scene', node);
      if (this.isWithin(node)) {
        throw new ShadecastError('NODE_CYCLE', `Node "${node.name}" cannot be added to itself or to its own descendant "${this.name}".`);
      }
    }
    for (const node of nodes) {
      node.parentNode?.remove(node);
      node.parentNode = this;
      this.childNodes.push(node);
      this.childrenCopy = null;
      node.joinQueue(this.queue);
    }
    return this;
  }

  /** Detaches these nodes from anywhere below this one. Other nodes are left alone. */
  remove(...nodes: SceneNode[]): this {
    for (const node of nodes) {
      if (!(node instanceof SceneNode)) reject('A node to remove', 'a SceneNode', node);
      if (!node.parentNode?.isWithin(this)) continue;
      const siblings = node.parentNode.childNodes;
      siblings.splice(siblings.lastIndexOf(node), 1);
      node.parentNode.childrenCopy = null;
      node.parentNode = null;
      node.joinQueue(null);
    }
    return this;
  }

  /** The first node of that name, this one included, depth first. */
  find(name: string): SceneNode | undefined {
    if (this.name === name) return this;
    for (const child of this.childNodes) {
      const found = child.find(name);
      if (found) return found;
    }
    return undefined;
  }

  /** Visits this node and all below it, parents first. The visitor may remove nodes. */
  traverse(visit: (node: SceneNode) => void): void {
    visit(this);
    for (const child of [...this.childNodes]) if (child.parentNode === this) child.traverse(visit);
  }

  /**
   * Turns -Z towards a point in world space. Within 5° of vertical, where "up" would spin with the slightest
   * movement, the default `up` is -Z instead of +Y.
   */
  lookAt(target: ArrayLike<number>, up?: ArrayLike<number>): this {
    assertNumbers(target, 3, 'The target of lookAt');
    if (up) assertNumbers(up, 3, 'The up vector of lookAt');
    const world = this.world();
    const back: vec3 = [world[12] - target[0], world[13] - target[1], world[14] - target[2]];
    if (!vec3.length(back)) reject('The target of lookAt', "different from the node's own position", target);
    vec3.normalize(back, back);
    const top = Array.from(up ?? (Math.abs(back[1]) > NEARLY_VERTICAL ? [0, 0, -Math.sign(back[1])] : [0, 1, 0])) as vec3;
    const parentFromWorld = this.parentNode && mat4.invert([], this.parentNode.world().slice().fill(0, 12, 15));
    if (parentFromWorld) for (const axis of [back, top]) vec3.normalize(axis, vec3.transformMat4(axis, axis, parentFromWorld));
    const right = vec3.cross([0, 0, 0], top, back);
    if (vec3.length(right) < 1e-9) reject('The up vector of lookAt', 'at an angle to the direction looked in', up);
    vec3.cross(top, back, vec3.normalize(right, right));
    this.rotation = quat.fromMat3([0, 0, 0, 1], [...right, ...top, ...back]);
    return this;
  }

  /** The world-space box around the vertices of the visible meshes at or below this node, as now posed; null if none. */
  computeBounds(): Bounds | null {
    const total = createBox();
    const own = createBox();
    const visit = (node: SceneNode): void => {
      if (!node.ownVisible) return;
      if (node.measure(own)) growBox(total, 0, own, 0);
      node.childNodes.forEach(visit);
    };
    visit(this);
    return isEmptyBox(total, 0) ? null : { min: [total[0], total[1], total[2]], max: [total[3], total[4], total[5]] };
  }

  /** @internal Writes the world-space box of what this node itself draws, if anything. */
  measure(_box: Float64Array): boolean {
    return false;
  }

  /** @internal */
  world(): Float64Array {
    if (this.stale) {
      const parent = this.parentNode;
      mat4.fromRotationTranslationScale(this.placed, this.orientation, this.translation, this.stretch);
      if (this.inner) mat4.multiply(this.placed, this.placed, this.inner);
      if (parent) mat4.multiply(this.placed, parent.world(), this.placed);
      this.inheritedVisible = this.ownVisible && (parent?.inheritedVisible ?? true);
      this.matrixCopy?.set(this.placed);
      this.stale = false;
    }
    return this.placed;
  }

  /** @internal Sets a part of the transform to numbers that are known to be sound. */
  drive(part: 'position' | 'rotation' | 'scale', value: ArrayLike<number>): void {
    this.write(part === 'position' ? this.translation : part === 'scale' ? this.stretch : this.orientation, value, 1);
  }

  /** @internal True if this node and all its ancestors are visible. */
  shown(): boolean {
    this.world();
    return this.inheritedVisible;
  }

  /** @internal */
  override changed(): void {
    super.changed();
    this.enqueue();
  }

  private enqueue(): void {
    if (this.queued || !this.queue) return;
    this.queued = true;
    this.queue.push(this);
  }

  private write(target: number[], value: ArrayLike<number>, divisor: number): void {
    let differs = false;
    for (let i = 0; i < target.length; i++) {
      differs ||= target[i] !== value[i] / divisor;
      target[i] = value[i] / divisor;
    }
    if (differs) this.invalidate();
  }

  private invalidate(): void {
    // All below a stale, queued node is stale and queued already.
    if (this.stale && this.queued) return;
    this.stale = true;
    this.worldVersion++;
    this.enqueue();
    for (let i = 0; i < this.childNodes.length; i++) this.childNodes[i].invalidate();
  }

  private joinQueue(queue: ChangeQueue | null): void {
    this.enqueue();
    this.queue = queue;
    this.queued = false;
    this.stale = true;
    this.worldVersion++;
    this.enqueue();
    for (const child of this.childNodes) child.joinQueue(queue);
  }

  private isWithin(ancestor: SceneNode): boolean {
    return this === ancestor || (this.parentNode?.isWithin(ancestor) ?? false);
  }
}
