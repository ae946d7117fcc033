/* eslint-disable @typescript-eslint/no-explicit-any */
import { png, quarters } from './fixtures.js';

const SIZES = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT4: 16 };
const COMPONENT_TYPES = { Int8Array: 5120, Uint8Array: 5121, Int16Array: 5122, Uint16Array: 5123, Uint32Array: 5125, Float32Array: 5126 };

export const CORNERS = [-1, 1, 0, 1, 1, 0, -1, -1, 0, 1, -1, 0];
export const fourTimes = (values: number[]) => [...values, ...values, ...values, ...values];

/** A file written value by value, for what a careful writer refuses or does not know. */
export class Handmade {
  json: any = { asset: { version: '2.0' }, scene: 0, scenes: [{ nodes: [] }] };
  bytes = Buffer.alloc(0);

  add(list: string, item: object): number {
    return (this.json[list] ??= []).push(item) - 1;
  }

  view(data: ArrayBufferView) {
    const { byteLength } = data;
    const index = this.add('bufferViews', { buffer: 0, byteOffset: this.bytes.length, byteLength });
    this.bytes = Buffer.concat([this.bytes, new Uint8Array(data.buffer, data.byteOffset, byteLength), Buffer.alloc(-byteLength & 3)]);
    this.json.buffers = [{ byteLength: this.bytes.length }];
    return index;
  }

  accessor(type: keyof typeof SIZES, values: number[] | ArrayBufferView & ArrayLike<number>, more = {}) {
    const array = Array.isArray(values) ? new Float32Array(values) : values;
    const componentType = COMPONENT_TYPES[array.constructor.name];
    return this.add('accessors', { bufferView: this.view(array), type, componentType, count: array.length / SIZES[type], ...more });
  }

  /** Red, green above blue, yellow, unless given other rows of pixels. */
  texture(rows = quarters(8)) {
    return this.add('textures', { source: this.add('images', { bufferView: this.view(png(rows)) }) });
  }

  /** A primitive like `Fixture.quad`. */
  quad(more = {}, attributes = {}) {
    return {
      attributes: {
        POSITION: this.accessor('VEC3', CORNERS),
        NORMAL: this.accessor('VEC3', fourTimes([0, 0, 1])),
        TEXCOORD_0: this.accessor('VEC2', [0, 0, 1, 0, 0, 1, 1, 1]),
        ...attributes,
      },
      indices: this.accessor('SCALAR', new Uint16Array([0, 2, 1, 1, 2, 3])),
      ...more,
    };
  }

  /** A root of the scene. */
  node(node: object, ...primitives: object[]) {
    const index = this.add('nodes', { ...primitives.length && { mesh: this.add('meshes', { primitives }) }, ...node });
    this.json.scenes[0].nodes.push(index);
    return index;
  }

  /** A clip of one second, from each pointer's first value to its second. */
  clip(name: string, channels: Record<string, [from: number[], to: number[]]>) {
    const input = this.accessor('SCALAR', [0, 1]);
    return this.add('animations', {
      name,
      channels: Object.keys(channels).map((pointer, sampler) =>
        ({ sampler, target: { path: 'pointer', extensions: { KHR_animation_pointer: { pointer } } } })),
      samplers: Object.entries(channels).map(([pointer, [from, to]]) => {
        const type = from.length > 1 && !pointer.endsWith('weights') ? `VEC${from.length as 2}` as const : 'SCALAR';
        return { input, output: this.accessor(type, [...from, ...to]) };
      }),
    });
  }

  /** `padding` is the byte that fills out the JSON chunk, or null for none; the chunk's length may leave it uncounted. */
  glb({ text = JSON.stringify(this.json), padding = 0x20 as number | null, counted = true } = {}) {
    const json = Buffer.from(text);
    const filling = Buffer.alloc(padding === null ? 0 : -json.length & 3, padding ?? 0);
    const word = (value: number) => Buffer.from(Uint32Array.of(value).buffer);
    const chunks = Buffer.concat([
      word(json.length + (counted ? filling.length : 0)), Buffer.from('JSON'), json, filling,
      word(this.bytes.length), Buffer.from('BIN\0'), this.bytes,
    ]);
    return new Uint8Array(Buffer.concat([Buffer.from('glTF'), word(2), word(12 + chunks.length), chunks]));
  }
}

/** A sound file that uses every part of the format that is read. The node "control" shares nothing but the buffer with the rest. */
export function everything() {
  const file = new Handmade();
  const { json } = file;
  const map = (more = {}) => ({ index: 0, ...more });
  file.texture();
  json.textures[0].sampler = file.add('samplers', { wrapS: 33071, wrapT: 33648, magFilter: 9728, minFilter: 9729 });
  json.textures.push({ extensions: { EXT_texture_webp: { source: 0 } } });
  const transform = { KHR_texture_transform: { offset: [0.5, 0.25], rotation: 1, scale: [2, 3], texCoord: 1 } };
  json.materials = [{
    name: 'paint', alphaMode: 'MASK', alphaCutoff: 0.25, doubleSided: true, emissiveFactor: [1, 0.5, 0.25],
    pbrMetallicRoughness: {
      baseColorFactor: [0.5, 0.25, 0.75, 0.5], metallicFactor: 0.5, roughnessFactor: 0.25,
      baseColorTexture: map({ extensions: transform }), metallicRoughnessTexture: map({ index: 1 }),
    },
    normalTexture: map({ scale: 2, texCoord: 1 }), occlusionTexture: map({ strength: 0.5 }), emissiveTexture: map(),
    extensions: {
      KHR_materials_emissive_strength: { emissiveStrength: 4 },
      KHR_materials_ior: { ior: 2 },
      KHR_materials_specular: {
        specularFactor: 0.5, specularColorFactor: [2, 1, 0.5], specularTexture: map(), specularColorTexture: map(),
      },
    },
  }, {
    extensions: { KHR_materials_unlit: {} },
  }, {
    extensions: {
      KHR_materials_pbrSpecularGlossiness: { diffuseFactor: [0.5, 0.5, 0, 1], specularFactor: [0.5, 0, 0], glossinessFactor: 0.5 },
    },
  }];
  json.extensionsUsed = ['KHR_lights_punctual', 'KHR_materials_variants'];
  json.extensionsRequired = ['KHR_materials_specular'];
  json.extensions = {
    KHR_materials_variants: { variants: [{ name: 'plain' }, { name: 'glossy' }] },
    KHR_lights_punctual: {
      lights: [{ type: 'spot', color: [1, 0.5, 0.25], intensity: 3, range: 9, spot: { innerConeAngle: 0.25, outerConeAngle: 0.5 } }],
    },
  };
  json.cameras = [
    { type: 'perspective', perspective: { yfov: 1, znear: 0.5, zfar: 50 } },
    { type: 'orthographic', orthographic: { ymag: 2, znear: 1, zfar: 20 } },
  ];

  const sparse = {
    count: 1,
    indices: { bufferView: file.view(Uint8Array.of(0, 2)), byteOffset: 1, componentType: 5121 },
    values: { bufferView: file.view(Float32Array.of(0, 0, 0, 3)), byteOffset: 4 },
  };
  const lift = file.add('accessors', { type: 'VEC3', componentType: 5126, count: 4, sparse });
  const colors = file.accessor('VEC3', new Uint8Array(fourTimes([0, 255, 51, 102])), { normalized: true, count: 4, byteOffset: 1 });
  json.bufferViews.at(-1).byteStride = 4;
  file.node({ name: 'painted', weights: [0.5], translation: [1, 2, 3], rotation: [0, 0.6, 0, 0.8], scale: [2, 3, 4] }, file.quad({
    material: 0, mode: 4, targets: [{ POSITION: lift, COLOR_0: file.accessor('VEC3', fourTimes([-1, 0, 0])) }],
    extensions: { KHR_materials_variants: { mappings: [{ material: 1, variants: [0] }, { material: 2, variants: [1] }] } },
  }, { COLOR_0: colors, TANGENT: file.accessor('VEC4', fourTimes([1, 0, 0, -1])), TEXCOORD_1: file.accessor('VEC2', fourTimes([2, 3])) }));
  const bone = file.add('nodes', { name: 'bone', matrix: [0, 2, 0, 0, -2, 0, 0, 0, 0, 0, 2, 0, 4, 5, 6, 1] });
  const hip = file.node({ name: 'hip', children: [bone], camera: 0 });
  const shift = (x: number) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, 0, 0, 1];
  const skin = file.add('skins', { joints: [hip, bone], inverseBindMatrices: file.accessor('MAT4', [...shift(1), ...shift(2)]) });
  file.node({ name: 'skinned', skin }, file.quad({ mode: 5 }, {
    JOINTS_0: file.accessor('VEC4', new Uint8Array(fourTimes([0, 1, 0, 0]))), WEIGHTS_0: file.accessor('VEC4', fourTimes([0.5, 0.5, 0, 0])),
  }));
  const attributes = {
    TRANSLATION: file.accessor('VEC3', [0, 0, 0, 5, 0, 0]), ROTATION: file.accessor('VEC4', [0, 0, 0, 1, 0, 1, 0, 0]),
    SCALE: file.accessor('VEC3', [1, 1, 1, 2, 2, 2]), _COLOR_0: file.accessor('VEC3', [1, 0, 0, 0, 1, 0]),
  };
  file.node({ name: 'many', extensions: { EXT_mesh_gpu_instancing: { attributes } } }, file.quad({ material: 1 }));
  file.node({ name: 'lamp', camera: 1, extensions: { KHR_lights_punctual: { light: 0 }, KHR_node_visibility: { visible: false } } });
  file.clip('pointers', {
    '/nodes/0/weights': [[0], [1]],
    '/materials/0/pbrMetallicRoughness/baseColorFactor': [[0, 0, 0, 0], [1, 1, 1, 1]],
    '/materials/0/pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform/rotation': [[0], [3]],
    '/cameras/0/perspective/znear': [[1], [2]],
    '/extensions/KHR_lights_punctual/lights/0/range': [[1], [2]],
  });
  const keys = [0, 0, 0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0];
  file.add('animations', {
    channels: [{ sampler: 0, target: { node: hip, path: 'rotation' } }],
    samplers: [{ input: file.accessor('SCALAR', [0, 2]), output: file.accessor('VEC4', keys), interpolation: 'CUBICSPLINE' }],
  });
  const shared = Object.fromEntries(Object.entries(json).map(([key, list]) => [key, Array.isArray(list) ? list.length : 0]));
  file.node({ name: 'control' }, file.quad());
  return { file, shared };
}
