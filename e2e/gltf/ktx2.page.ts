import { type ImageSource, Mesh, OrthographicCamera, planeGeometry, Scene, Texture, UnlitMaterial } from 'shadecast';
import { loadGltf } from 'shadecast/gltf';
import type { Intercept } from '../kit/gl-spy.js';

const FAMILIES = {
  astc: ['WEBGL_compressed_texture_astc'], etc2: ['WEBGL_compressed_texture_etc'], bc7: ['EXT_texture_compression_bptc'],
  s3tc: ['WEBGL_compressed_texture_s3tc', 'WEBGL_compressed_texture_s3tc_srgb'], none: [],
};

/** A view whose device offers one family of formats. `uploads` lists the sizes of the compressed levels that it is given. */
export function viewWith(family: keyof typeof FAMILIES, size: number, ...intercepts: Intercept[]) {
  const hidden = Object.values(FAMILIES).filter((list) => list !== FAMILIES[family]).flat();
  const uploads: { width: number; bytes: number }[] = [];
  const watch: Intercept = (name, args, next) => {
    if (name === 'compressedTexSubImage2D') uploads.push({ width: args[4], bytes: args[7].length });
    return next();
  };
  const view = new kit.View(size, size, {}, kit.withoutExtensions(hidden).intercept, watch, ...intercepts);
  return { view, uploads, offered: FAMILIES[family].every((name) => view.gl.getExtension(name)) };
}

export async function materialOf(url: string) {
  const { root, warnings } = await loadGltf(url);
  if (warnings.length) throw new Error(warnings[0].message);
  return (root.find('quad') as Mesh).material;
}

export const pictureOf = async (url: string) => (await materialOf(url)).colorMap!.source;

/** The picture over grey, at sizes that read its first four levels. */
export function poster(source: ImageSource) {
  const material = new UnlitMaterial({ colorMap: new Texture(source, { wrapU: 'clamp', wrapV: 'clamp' }), alphaMode: 'blend' });
  const scene = new Scene({ background: [0.2, 0.2, 0.2] });
  for (const [size, x, z] of [[64, -16, 0], [32, 32, -16], [16, 24, 8], [8, 20, 20]]) {
    scene.add(new Mesh(planeGeometry(size), material, { position: [x, 0, z] }));
  }
  return [scene, fromAbove(96)] as const;
}

export const fromAbove = (height: number) =>
  new OrthographicCamera({ height, position: [0, 50, 0], rotation: [-Math.SQRT1_2, 0, 0, Math.SQRT1_2], far: 100 });
