import type { GLTF } from '@loaders.gl/gltf';
import {
  CAMERA_FACTORS, type Factors, GLOSSY, LIGHT_FACTORS, MATERIAL_FACTORS, MATERIAL_MAPS, TEXTURE_FACTORS, valueAt,
} from './factors.js';
import { HUGE } from './limits.js';
import { choice, flag, index, items, link, list, number, object, record, type Shape, text, uvSet, vector, vital } from './rules.js';
import type { Task } from './task.js';

export const LIGHTS = 'extensions/KHR_lights_punctual/lights';
export const VARIANTS = 'extensions/KHR_materials_variants/variants';
/** In order of preference: the browser's own decoders cost no download. */
export const IMAGE_EXTENSIONS = ['EXT_texture_webp', 'EXT_texture_avif', 'KHR_texture_basisu'];
export const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const MESHOPT = ['EXT_meshopt_compression', 'KHR_meshopt_compression'];

const SUPPORTED_EXTENSIONS = new Set([
  ...IMAGE_EXTENSIONS, ...MESHOPT, 'EXT_mesh_gpu_instancing', 'KHR_animation_pointer', 'KHR_draco_mesh_compression', 'KHR_lights_punctual',
  'KHR_materials_unlit', 'KHR_materials_variants', 'KHR_mesh_quantization', 'KHR_node_visibility', 'KHR_texture_transform',
  ...Object.keys({ ...MATERIAL_FACTORS, ...MATERIAL_MAPS }).flatMap((path) => /^extensions\/(\w+)/.exec(path)?.[1] ?? []),
]);
/** Without these a model looks plainer or does less, but has its right shape: it is opened even if it requires them. */
const DISPENSABLE =
  /^(KHR|EXT|MSFT|ADOBE)_(materials|lights|texture|xmp|node|audio|lod|interactivity|physics|implicit|mesh_features|struct)/;

function under(paths: string[], shape: Shape): Shape {
  return Object.fromEntries(paths.flatMap((path) => Object.entries(shape).map(([key, rule]) => [`${path}/${key}`, rule])));
}

function rulesOf(factors: Factors, needed?: RegExp): Shape {
  return Object.fromEntries(Object.entries(factors).map(([path, { initial, low, high, zero }]) => [
    needed?.test(path) ? `${path}!` : path, typeof initial === 'number' ? number(initial, low, high, zero) : vector(initial, low, high),
  ]));
}

const weights = list(number(0, -HUGE, HUGE));
const wrap = choice(10497, 33071, 33648);
const span: Shape = { buffer: vital, byteOffset: vital, byteLength: vital, byteStride: vital };

const FILE = object({
  'asset/copyright': text,
  'asset/generator': text,
  'scene': index('scenes'),
  'scenes': items({ nodes: list(index('nodes')) }, 'scene'),
  'nodes': items({
    'children': list(index('nodes')),
    'mesh': link,
    'camera': index('cameras'),
    'skin': index('skins'),
    'matrix': vector(IDENTITY, -HUGE, HUGE),
    'translation': vector([0, 0, 0], -HUGE, HUGE),
    'rotation': vector([0, 0, 0, 1], -HUGE, HUGE),
    'scale': vector([1, 1, 1], -HUGE, HUGE),
    'weights': weights,
    'extensions/KHR_lights_punctual/light!': index('lights'),
    'extensions/KHR_node_visibility/visible': flag,
    'extensions/EXT_mesh_gpu_instancing/attributes!': record(index('accessors')),
  }, 'node'),
  'meshes': items({
    'weights': weights,
    'primitives!': items({
      'attributes!': record(link),
      'indices': link,
      'material': index('materials'),
      'mode': vital,
      'targets': list(record(link)),
      'extensions/KHR_draco_mesh_compression/bufferView': vital,
      'extensions/KHR_draco_mesh_compression/attributes!': record(vital),
      'extensions/KHR_materials_variants/mappings!': items({ 'material!': index('materials'), 'variants!': list(index('variants')) }),
    }),
  }, 'mesh'),
  'skins': items({ 'joints!': list(index('nodes'), () => -1), 'inverseBindMatrices': link }, 'skin'),
  'materials': items({
    ...rulesOf(MATERIAL_FACTORS),
    ...under(Object.keys(MATERIAL_MAPS), {
      ...rulesOf(TEXTURE_FACTORS), 'index': vital, 'texCoord': uvSet, 'extensions/KHR_texture_transform/texCoord': uvSet,
    }),
    ...under([GLOSSY], {
      diffuseFactor: vector([1, 1, 1, 1], 0, 1), specularFactor: vector([1, 1, 1], 0, 1), glossinessFactor: number(1, 0, 1),
    }),
    'alphaMode': choice('OPAQUE', 'MASK', 'BLEND'),
    'doubleSided': flag,
    'extensions/KHR_materials_unlit': object({}),
  }, 'material'),
  'textures': items({
    sampler: index('samplers'),
    source: index('images'),
    ...under(IMAGE_EXTENSIONS.map((name) => `extensions/${name}`), { source: index('images') }),
  }, 'texture'),
  'samplers': items({
    wrapS: wrap, wrapT: wrap, magFilter: choice(9728, 9729), minFilter: choice(9728, 9729, 9984, 9985, 9986, 9987),
  }, 'sampler'),
  'images': items({ uri: text, bufferView: index('bufferViews') }, 'image'),
  'cameras': items({
    'type!': choice('perspective', 'orthographic'),
    ...rulesOf({ ...CAMERA_FACTORS.perspective, ...CAMERA_FACTORS.orthographic }, /ortho|yfov|znear/),
  }, 'camera'),
  [LIGHTS]: items({ type: choice('directional', 'point', 'spot'), ...rulesOf(LIGHT_FACTORS) }, 'light'),
  [VARIANTS]: items({}, 'variant'),
  'animations': items({
    'channels!': items({
      'sampler': vital, 'target/node': link, 'target/path': text, 'target/extensions/KHR_animation_pointer/pointer': text,
    }),
    'samplers!': items({ input: vital, output: vital, interpolation: choice('LINEAR', 'STEP', 'CUBICSPLINE') }),
  }, 'animation'),
  'accessors': items({
    'bufferView': link, 'byteOffset': vital, 'count': vital, 'componentType': vital, 'normalized': flag,
    'type': choice('SCALAR', 'VEC2', 'VEC3', 'VEC4', 'MAT2', 'MAT3', 'MAT4'),
    'sparse/count': vital,
    ...under(['sparse/indices', 'sparse/values'], { bufferView: vital, byteOffset: vital, componentType: vital }),
  }, 'accessor'),
  'bufferViews': items({
    ...span,
    ...under(MESHOPT.map((name) => `extensions/${name}`), { ...span, count: vital, mode: text, filter: text }),
  }, 'buffer view'),
  'buffers': items({ uri: text, byteLength: vital }, 'buffer'),
  'extensionsUsed': list(text),
  'extensionsRequired': list(text),
});

/**
 * Gives every value that the loader reads its right type and range, in place, with a warning for each change. What is
 * left to check afterwards is what `vital` and `link` let through, and whatever depends on two values or on the bytes.
 */
export function repairJson(task: Task, json: GLTF): void {
  const count = (name: string): number => {
    const all = valueAt(json, { lights: LIGHTS, variants: VARIANTS }[name] ?? name);
    return Array.isArray(all) ? all.length : 0;
  };
  const meet = (name: string): void => {
    if (!SUPPORTED_EXTENSIONS.has(name)) task.warn('GLTF_IGNORED_EXTENSION', `the unsupported extension ${name} is ignored`);
  };
  task.limit('nodes and instances', count('nodes'));
  FILE(json, { task, count, meet });
  const { extensionsRequired = [], extensionsUsed = [] } = json;
  const required = extensionsRequired.filter((name) => !SUPPORTED_EXTENSIONS.has(name) && !DISPENSABLE.test(name)).join(', ');
  if (required) task.fail('UNSUPPORTED_EXTENSION', `it requires ${required}, which Shadecast does not support. Export it without`);
  [...extensionsUsed, ...extensionsRequired].forEach(meet);
}
