import { createBox, transformBox } from './box.js';
import { createMatrix } from './types.js';

export const FRUSTUM_PLANES = 6;
/** Indices into `Frustum.extent`, which is laid out as a box. */
export const LEFT = 0;
export const BOTTOM = 1;
export const NEAR = 2;
export const RIGHT = 3;
export const TOP = 4;
export const FAR = 5;

const viewBox = createBox();
const corners = new Float64Array(24);

/** Splits a world matrix into a position and unit right, up and forward (-Z) axes, dropping scale and shear. */
export function readPose(origin: Float64Array, axes: Float64Array, world: Float64Array): void {
  const back = Math.sqrt(world[8] ** 2 + world[9] ** 2 + world[10] ** 2);
  for (let i = 0; i < 3; i++) {
    origin[i] = world[12 + i];
    axes[6 + i] = -world[8 + i] / back;
  }
  for (let i = 0; i < 3; i++) axes[i] = axes[6 + (i + 1) % 3] * world[4 + (i + 2) % 3] - axes[6 + (i + 2) % 3] * world[4 + (i + 1) % 3];
  const right = Math.sqrt(axes[0] ** 2 + axes[1] ** 2 + axes[2] ** 2);
  for (let i = 0; i < 3; i++) axes[i] /= right;
  for (let i = 0; i < 3; i++) axes[3 + i] = axes[(i + 1) % 3] * axes[6 + (i + 2) % 3] - axes[(i + 2) % 3] * axes[6 + (i + 1) % 3];
  if (right > 0 && right < Infinity) return;
  // A zero scale leaves no direction.
  axes.fill(0);
  axes[0] = axes[4] = 1;
  axes[8] = -1;
}

/** Planes are four numbers each, with n·p + d ≥ 0 inside. */
export function boxOutside(planes: Float64Array, planeCount: number, box: Float64Array, at: number): boolean {
  for (let p = 0; p < planeCount * 4; p += 4) {
    const x = planes[p];
    const y = planes[p + 1];
    const z = planes[p + 2];
    if (x * box[x > 0 ? at + 3 : at] + y * box[y > 0 ? at + 4 : at + 1] + z * box[z > 0 ? at + 5 : at + 2] + planes[p + 3] < 0) return true;
  }
  return false;
}

/** What a camera or a shadow map sees. Set the first four members, then call `update`. */
export class Frustum {
  readonly origin = new Float64Array(3);
  /** Unit right, up and forward. */
  readonly axes = new Float64Array(9);
  /** Sides are tangents in perspective, and distances otherwise. */
  readonly extent = new Float64Array(6);
  perspective = true;

  /** Local space is world space less `origin`, which is what keeps float32 exact far from the world's origin. */
  readonly clipFromLocal = createMatrix();
  readonly planes = new Float64Array(FRUSTUM_PLANES * 4);
  private readonly viewFromWorld = createMatrix();
  private readonly previous = new Float64Array(19).fill(NaN);

  /** Derives the rest, and returns whether anything changed. */
  update(): boolean {
    const { origin, axes, extent, previous, perspective } = this;
    let changed = false;
    for (let i = 0; i < 19; i++) {
      const value = i < 3 ? origin[i] : i < 12 ? axes[i - 3] : i < 18 ? extent[i - 12] : +perspective;
      changed ||= value !== previous[i];
      previous[i] = value;
    }
    if (!changed) return false;
    this.updateViewMatrix();
    this.updateClipMatrix();
    this.writePlanes(this.planes, extent);
    return true;
  }

  /** Needed only to `project` before `update`. */
  updateViewMatrix(): void {
    const { origin, axes, viewFromWorld } = this;
    for (let row = 0; row < 3; row++) {
      for (let i = 0; i < 3; i++) viewFromWorld[i * 4 + row] = axes[row * 3 + i];
      viewFromWorld[12 + row] = -(axes[row * 3] * origin[0] + axes[row * 3 + 1] * origin[1] + axes[row * 3 + 2] * origin[2]);
    }
  }

  /** The planes of this frustum, were its extent the given one. */
  writePlanes(out: Float64Array, extent: Float64Array): void {
    const { origin, axes } = this;
    for (let side = 0; side < 6; side++) {
      const axis = side % 3;
      const slanted = this.perspective && axis < 2;
      const slope = slanted ? extent[side] : 0;
      const scale = (side < 3 ? 1 : -1) / Math.sqrt(1 + slope * slope);
      let offset = slanted ? 0 : -scale * extent[side];
      for (let i = 0; i < 3; i++) {
        out[side * 4 + i] = scale * (axes[axis * 3 + i] - slope * axes[6 + i]);
        offset -= out[side * 4 + i] * origin[i];
      }
      out[side * 4 + 3] = offset;
    }
  }

  /** Bounds a world box in the units of `extent`. In perspective, false means that it is all behind the near plane. */
  project(out: Float64Array, box: Float64Array, at: number): boolean {
    transformBox(viewBox, 0, box, at, this.viewFromWorld);
    const near = this.perspective ? Math.max(viewBox[NEAR], this.extent[NEAR]) : viewBox[NEAR];
    const far = viewBox[FAR];
    for (let i = 0; i < 2; i++) {
      out[i] = this.perspective ? viewBox[i] / (viewBox[i] < 0 ? near : far) : viewBox[i];
      out[i + 3] = this.perspective ? viewBox[i + 3] / (viewBox[i + 3] > 0 ? near : far) : viewBox[i + 3];
    }
    out[NEAR] = near;
    out[FAR] = far;
    return near <= far;
  }

  /** False only if this frustum, drawn out to a depth of `reach[0]`, certainly does not meet the other. @carriedBy Lamp */
  mayMeet(other: Frustum, reach: Float64Array): boolean {
    other.writeCorners(null);
    if (this.excludesCorners(false)) return false;
    this.writeCorners(reach);
    return !other.excludesCorners(true);
  }

  /** @carriedBy Lamp */
  private writeCorners(reach: Float64Array | null): void {
    const { origin, axes, extent, perspective } = this;
    const near = reach ? 0 : extent[NEAR];
    const far = reach ? Math.min(reach[0], 1e15) : extent[FAR];
    for (let corner = 0; corner < 8; corner++) {
      const z = corner & 4 ? far : near;
      const x = extent[corner & 1 ? RIGHT : LEFT] * (perspective ? z : 1);
      const y = extent[corner & 2 ? TOP : BOTTOM] * (perspective ? z : 1);
      for (let i = 0; i < 3; i++) corners[corner * 3 + i] = origin[i] + x * axes[i] + y * axes[3 + i] + z * axes[6 + i];
    }
  }

  /** @carriedBy Lamp */
  private excludesCorners(byFarPlaneToo: boolean): boolean {
    const { planes } = this;
    for (let p = 0; p < (byFarPlaneToo ? FRUSTUM_PLANES : FAR) * 4; p += 4) {
      let i = 0;
      while (i < 24 && planes[p] * corners[i] + planes[p + 1] * corners[i + 1] + planes[p + 2] * corners[i + 2] + planes[p + 3] < 0) i += 3;
      if (i === 24) return true;
    }
    return false;
  }

  // Written out, as gl-matrix's projections take neither an off-centre infinite frustum nor a rotation.
  private updateClipMatrix(): void {
    const { axes, extent, perspective, clipFromLocal: out } = this;
    for (let row = 0; row < 2; row++) {
      const scale = 2 / (extent[row + 3] - extent[row]);
      const shift = -0.5 * scale * (extent[row + 3] + extent[row]);
      for (let i = 0; i < 3; i++) out[i * 4 + row] = scale * axes[row * 3 + i] + (perspective ? shift * axes[6 + i] : 0);
      out[12 + row] = perspective ? 0 : shift;
    }
    const near = extent[NEAR];
    const far = extent[FAR];
    const scale = perspective ? (1 + near / far) / (1 - near / far) : 2 / (far - near);
    for (let i = 0; i < 3; i++) {
      out[i * 4 + 2] = scale * axes[6 + i];
      out[i * 4 + 3] = perspective ? axes[6 + i] : 0;
    }
    out[14] = perspective ? -near * (1 + scale) : -1 - near * scale;
    out[15] = perspective ? 0 : 1;
  }
}
