import { type Color, DirectionalLight, OrthographicCamera, Renderer, type RendererOptions, Scene, type Vec3 } from 'shadecast';
import { type GltfModel, type GltfSource, loadGltf } from 'shadecast/gltf';

export interface Shot {
  /** Points to read, as x and y from -2 to 2, in a view down -Z. */
  at: [number, number][];
  ambient?: Color | { sky: Color; ground: Color };
  /** Where a sun of intensity π shines from. */
  sun?: Vec3;
  from?: Vec3;
  options?: RendererOptions;
}

const SIZE = 96;
const PLAIN = { toneMapping: 'none', bloom: false, antialias: false, pixelRatio: 1 } as const;
const canvas = new OffscreenCanvas(SIZE, SIZE);
const copy = new OffscreenCanvas(SIZE, SIZE).getContext('2d', { willReadFrequently: true })!;
export const renderer = new Renderer(canvas, PLAIN);

/** The sRGB bytes at each point, at each time of the first animation. Disposes of the model. */
export function drawFrames(model: GltfModel, { at, ambient = [0, 0, 0], sun, from = [0, 0, 10], options }: Shot, times: number[]) {
  const scene = new Scene({ ambient }).add(model.root);
  const camera = new OrthographicCamera({ height: 4, position: from, far: 40 });
  if (sun) scene.add(new DirectionalLight({ position: sun, intensity: Math.PI, shadow: { mapSize: 256 } }).lookAt([0, 0, 0]));
  for (const light of model.lights) light.shadow.mapSize = light.type === 'point' ? 1024 : 256;
  const frames = times.map((time) => {
    model.animations[0]?.seek(time);
    Object.assign(renderer, PLAIN, options).render(scene, camera);
    copy.drawImage(canvas, 0, 0);
    return at.map(([x, y]) => [...copy.getImageData((x + 2) * SIZE / 4, (2 - y) * SIZE / 4, 1, 1).data.slice(0, 3)]);
  });
  model.dispose();
  return frames;
}

export async function draw(source: GltfSource, shot: Shot) {
  const model = await loadGltf(source);
  if (model.warnings.length) throw new Error(model.warnings[0].message);
  return drawFrames(model, shot, [0])[0];
}
