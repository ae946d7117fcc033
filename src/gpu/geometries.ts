import { ATTRIBUTES, type Geometry } from '../scene/geometry.js';
import { type Draw, type DrawList, INSTANCE_FLOATS } from '../spatial/draw-list.js';
import { POSED } from '../spatial/surface.js';
import type { Device } from './device.js';
import { RigStore } from './rigs.js';

const AT_INSTANCE = ATTRIBUTES.length;
const AT_INSTANCE_COLOR = AT_INSTANCE + 3;
const INSTANCE_BYTES = INSTANCE_FLOATS * 4;
const INDICES = ATTRIBUTES.length;

/** Attribute locations; each becomes a #define. */
export const LOCATIONS: Readonly<Record<string, number>> = {
  ...Object.fromEntries(ATTRIBUTES.map(([name], location) => [`AT_${name.toUpperCase()}`, location])),
  AT_INSTANCE,
  AT_INSTANCE_COLOR,
};

/** Each attribute has its own buffer, so that shadow passes fetch nothing but positions. */
interface Uploaded {
  vertexArray: WebGLVertexArrayObject;
  buffers: (WebGLBuffer | null)[];
  sizes: number[];
  version: number;
  primitive: number;
  elementCount: number;
  /** 0 if it has no indices. */
  indexType: number;
  /** The instance that the transform and colour attributes now start at. */
  transformsAt: number;
  colorsAt: number;
  /** How many times each instance is drawn. */
  repeats: number;
}

/** The GPU's copies of geometry, and the frame's instance data. */
export class GeometryStore {
  readonly rigs: RigStore;
  private readonly uploaded = new Map<Geometry, Uploaded>();
  private readonly instanceBuffer: WebGLBuffer;
  private instanceBytes = 0;

  constructor(private readonly device: Device) {
    this.instanceBuffer = device.create('Buffer', 'geometry');
    this.rigs = new RigStore(device);
  }

  uploadInstances({ instances, instanceCount, poses }: DrawList): void {
    const { gl, state } = this.device;
    if (!instanceCount) return;
    state.bindArrayBuffer(this.instanceBuffer);
    if (instances.byteLength > this.instanceBytes) {
      gl.bufferData(gl.ARRAY_BUFFER, instances.byteLength, gl.DYNAMIC_DRAW);
      this.device.account(this.instanceBuffer, (this.instanceBytes = instances.byteLength));
    }
    gl.bufferSubData(gl.ARRAY_BUFFER, 0, instances, 0, instanceCount * INSTANCE_FLOATS);
    this.rigs.uploadPoses(poses);
  }

  /** Draws the geometry as it was last uploaded, each instance `repeats` times. */
  draw({ batch: { geometry, surface }, firstInstance, instanceCount }: Draw, withColors: boolean, repeats: number = 1): void {
    const { device } = this;
    const { gl, state } = device;
    const entry = this.uploaded.get(geometry)!;
    state.bindVertexArray(entry.vertexArray);
    state.bindArrayBuffer(this.instanceBuffer);
    if (surface.bits & POSED) this.rigs.bind(geometry);
    // WebGL2 has no base instance, so the attributes are pointed at the batch instead.
    if (entry.transformsAt !== firstInstance) for (let row = 0; row < 3; row++) this.pointAt(row, (entry.transformsAt = firstInstance));
    if (withColors && entry.colorsAt !== firstInstance) this.pointAt(3, (entry.colorsAt = firstInstance));
    if (entry.repeats !== repeats) for (let row = 0; row < 4; row++) gl.vertexAttribDivisor(AT_INSTANCE + row, (entry.repeats = repeats));
    const { primitive, indexType } = entry;
    const count = state.rehearsing ? Math.min(entry.elementCount, 3) : entry.elementCount;
    const copies = state.rehearsing ? 1 : instanceCount * repeats;
    if (indexType) gl.drawElementsInstanced(primitive, count, indexType, 0, copies);
    else gl.drawArraysInstanced(primitive, 0, count, copies);
    device.draws++;
    if (primitive === gl.TRIANGLES) device.triangles += ((count / 3) | 0) * copies;
  }

  upload(geometry: Geometry): void {
    const entry = this.uploaded.get(geometry) ?? this.create(geometry);
    if (entry.version === geometry.version) return;
    const { gl, state } = this.device;
    state.bindVertexArray(entry.vertexArray);
    for (let location = 0; location < ATTRIBUTES.length; location++) {
      const name = ATTRIBUTES[location][0];
      const before = entry.buffers[location];
      if ((geometry.arrayVersions[name] ?? -1) > entry.version) this.write(entry, location, geometry.packed[name]);
      if (before === entry.buffers[location]) continue;
      if (before) gl.disableVertexAttribArray(location);
      else gl.enableVertexAttribArray(location);
      if (!before) gl.vertexAttribPointer(location, ATTRIBUTES[location][1], gl.FLOAT, false, 0, 0);
    }
    const { indices, mode } = geometry.packed;
    // More vertices can widen the indices without their having been given again.
    if ((geometry.arrayVersions.indices ?? -1) > entry.version || (indices?.byteLength ?? 0) !== entry.sizes[INDICES]) {
      this.write(entry, INDICES, indices);
    }
    entry.version = geometry.version;
    entry.primitive = mode === 'triangles' ? gl.TRIANGLES : mode === 'lines' ? gl.LINES : gl.POINTS;
    entry.elementCount = geometry.elementCount;
    entry.indexType = !indices ? 0 : indices instanceof Uint16Array ? gl.UNSIGNED_SHORT : gl.UNSIGNED_INT;
  }

  /** Frees the copies of all other geometry. */
  keepOnly(used: ReadonlySet<Geometry>): void {
    this.rigs.keepOnly(used);
    for (const [geometry, { vertexArray, buffers }] of this.uploaded) {
      if (used.has(geometry)) continue;
      for (const object of [vertexArray, ...buffers]) this.device.free(object);
      this.uploaded.delete(geometry);
    }
  }

  private create(geometry: Geometry): Uploaded {
    const { gl, state } = this.device;
    const vertexArray = this.device.create('VertexArray', 'geometry');
    state.bindVertexArray(vertexArray);
    state.bindArrayBuffer(this.instanceBuffer);
    for (let row = 0; row < 4; row++) {
      gl.enableVertexAttribArray(AT_INSTANCE + row);
      gl.vertexAttribDivisor(AT_INSTANCE + row, 1);
      this.pointAt(row, 0);
    }
    const buffers = new Array<WebGLBuffer | null>(INDICES + 1).fill(null);
    const entry = {
      vertexArray, buffers, sizes: buffers.map(() => 0), version: -1, primitive: 0, elementCount: 0, indexType: 0,
      transformsAt: 0, colorsAt: 0, repeats: 1,
    };
    this.uploaded.set(geometry, entry);
    return entry;
  }

  private pointAt(row: number, instance: number): void {
    const { gl } = this.device;
    gl.vertexAttribPointer(AT_INSTANCE + row, 4, gl.FLOAT, false, INSTANCE_BYTES, instance * INSTANCE_BYTES + row * 16);
  }

  private write({ buffers, sizes }: Uploaded, slot: number, data: ArrayBufferView | null): void {
    const { device } = this;
    const { gl } = device;
    const rewritten = buffers[slot] !== null;
    if (!data) {
      device.free(buffers[slot]);
      buffers[slot] = null;
      sizes[slot] = 0;
      return;
    }
    const buffer = (buffers[slot] ??= device.create('Buffer', 'geometry'));
    const target = slot === INDICES ? gl.ELEMENT_ARRAY_BUFFER : gl.ARRAY_BUFFER;
    if (slot !== INDICES) device.state.bindArrayBuffer(buffer);
    else if (!rewritten) gl.bindBuffer(target, buffer);
    // Replacing the whole store lets the driver hand over fresh memory instead of waiting for the last frame's draws.
    gl.bufferData(target, data, rewritten ? gl.DYNAMIC_DRAW : gl.STATIC_DRAW);
    if (sizes[slot] !== data.byteLength) device.account(buffer, (sizes[slot] = data.byteLength));
  }
}
