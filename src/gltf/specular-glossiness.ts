import { clamp, type Color } from '../maths/types.js';
import type { PbrMaterialOptions } from '../scene/material.js';
import { type Pixels, Texture } from '../scene/texture.js';
import type { Picture } from './images.js';
import { readPixels } from './pixels.js';
import { byteFromLinear, linearFromByte, SRGB_STEPS } from './srgb.js';
import type { Task } from './task.js';

/** The extension's factors, as the file has them. */
export interface Glossy {
  readonly diffuseFactor?: [...Color, number];
  readonly specularFactor?: Color;
  readonly glossinessFactor?: number;
}

interface SpecularGlossiness {
  readonly color: Color;
  readonly opacity: number;
  readonly colorMap: Texture | null;
  readonly specular: Color;
  readonly glossiness: number;
  readonly specularMap: Texture | null;
}

/** What a non-metal reflects head on. */
const DIELECTRIC = 0.04;

function brightness(color: ArrayLike<number>): number {
  return Math.sqrt(0.299 * color[0] ** 2 + 0.587 * color[1] ** 2 + 0.114 * color[2] ** 2);
}

/**
 * Writes the base colour, and returns the metallic value m, that reflect as much as the given colours do. From
 * diffuse = base (1 - 0.04) (1 - m) and specular = mix(0.04, base, m), eliminating the base leaves a quadratic in m.
 */
function solve(base: Float64Array, diffuse: ArrayLike<number>, specular: ArrayLike<number>): number {
  const diffuseShare = (1 - Math.max(specular[0], specular[1], specular[2])) / (1 - DIELECTRIC);
  const shine = brightness(specular);
  const b = brightness(diffuse) * diffuseShare + shine - 2 * DIELECTRIC;
  const metallic = shine <= DIELECTRIC ? 0 : clamp((Math.sqrt(b * b + 4 * DIELECTRIC * (shine - DIELECTRIC)) - b) / (2 * DIELECTRIC), 0, 1);
  // The two equations can ask for different hues. The diffuse one shows more, until the surface is mostly metal.
  for (let i = 0; i < 3; i++) {
    const fromDiffuse = metallic ? (diffuse[i] * diffuseShare) / Math.max(1 - metallic, 1e-6) : diffuse[i];
    const fromSpecular = (specular[i] - DIELECTRIC * (1 - metallic)) / Math.max(metallic, 1e-6);
    base[i] = clamp(fromDiffuse + (fromSpecular - fromDiffuse) * metallic * metallic, 0, 1);
  }
  return metallic;
}

function sampledLike({ wrapU, wrapV, filter, mipmaps, uvSet, offset, rotation, scale }: Texture, source: Pixels): Texture {
  return new Texture(source, { wrapU, wrapV, filter, mipmaps, uvSet, offset, rotation, scale });
}

function alignedWith(a: Texture, b: Texture): boolean {
  return String([a.uvSet, a.offset, a.rotation, a.scale]) === String([b.uvSet, b.offset, b.rotation, b.scale]);
}

/** Converts texel by texel, at the size of the larger map. */
async function bake(task: Task, { color, colorMap, specular, glossiness, specularMap }: SpecularGlossiness): Promise<PbrMaterialOptions> {
  const white = { width: 1, height: 1, data: new Uint8ClampedArray(4).fill(255) };
  const [colors, shines] = await Promise.all([colorMap, specularMap]
    .map((map) => (map ? readPixels(task, map.source as Picture) : white)));
  const [width, height] = [Math.max(colors.width, shines.width), Math.max(colors.height, shines.height)];
  task.limit('pixels in one image', width * height);
  task.spend('pixels in all images', 2 * width * height);
  const [baseData, metalData] = [0, 1].map(() => new Uint8ClampedArray(width * height * 4));
  const [base, diffuseHere, specularHere] = [0, 1, 2].map(() => new Float64Array(3));
  const texel = (map: Pixels, x: number, y: number): number =>
    4 * (Math.floor((y * map.height) / height) * map.width + Math.floor((x * map.width) / width));
  const convertRow = (y: number): void => {
    for (let x = 0, to = y * width * 4; x < width; x++, to += 4) {
      const colorAt = texel(colors, x, y);
      const shineAt = texel(shines, x, y);
      for (let i = 0; i < 3; i++) {
        diffuseHere[i] = color[i] * linearFromByte[colors.data[colorAt + i]];
        specularHere[i] = specular[i] * linearFromByte[shines.data[shineAt + i]];
      }
      metalData[to + 2] = 255 * solve(base, diffuseHere, specularHere);
      metalData[to + 1] = 255 - glossiness * shines.data[shineAt + 3];
      metalData[to + 3] = 255;
      for (let i = 0; i < 3; i++) baseData[to + i] = byteFromLinear[Math.round(base[i] * SRGB_STEPS)];
      baseData[to + 3] = colors.data[colorAt + 3];
    }
  };
  for (let y = 0; y < height; y++) {
    convertRow(y);
    await task.breathe();
  }
  return {
    colorMap: sampledLike((colorMap ?? specularMap)!, { width, height, data: baseData }),
    metallicRoughnessMap: sampledLike((specularMap ?? colorMap)!, { width, height, data: metalData }),
    metallic: 1,
    roughness: 1,
  };
}

async function convert(task: Task, material: SpecularGlossiness): Promise<PbrMaterialOptions> {
  const { color, opacity, colorMap, specular, glossiness, specularMap } = material;
  if (colorMap && specularMap && !alignedWith(colorMap, specularMap)) {
    // Maps that are laid out differently cannot be mixed, so the colour stays as it is and only the gloss is kept.
    const { metallicRoughnessMap } = await bake(task, { ...material, colorMap: null });
    return { color, opacity, colorMap, metallicRoughnessMap, metallic: 0, roughness: 1 };
  }
  if (specularMap || (colorMap && brightness(specular) > DIELECTRIC + 1e-3)) return { ...await bake(task, material), opacity };
  const base = new Float64Array(3);
  const metallic = solve(base, color, specular);
  return { color: [base[0], base[1], base[2]], opacity, colorMap, metallic, roughness: 1 - glossiness };
}

const queues = new WeakMap<Task, Promise<unknown>>();

/** One conversion at a time, since each holds several whole pictures. The task's own queue stays free for expanding KTX2. */
function inOrder<T>(task: Task, work: () => Promise<T>): Promise<T> {
  const result = Promise.resolve(queues.get(task)).then(() => task.breathe()).then(work);
  queues.set(task, result.then(() => undefined, () => undefined));
  return result;
}

/** KHR_materials_pbrSpecularGlossiness, which older Sketchfab downloads use, as metallic-roughness. A map that was lost is null. */
export function convertGlossy(
  task: Task, glossy: Glossy, colorMap: Texture | null = null, specularMap?: Texture | null,
): Promise<PbrMaterialOptions> {
  const { diffuseFactor: [red, green, blue, opacity] = [1, 1, 1, 1], specularFactor = [1, 1, 1], glossinessFactor = 1 } = glossy;
  const lost = specularMap === null;
  return inOrder(task, () => convert(task, {
    color: [red, green, blue], opacity, colorMap,
    specular: lost ? [0, 0, 0] : specularFactor, glossiness: lost ? 0 : glossinessFactor, specularMap: specularMap ?? null,
  }));
}
