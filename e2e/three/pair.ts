import type { ThreeRenderer, ThreeRendererOptions } from 'shadecast/three';
import * as current from 'three';
import * as older from 'three-older';
import { Picture } from '../kit/picture.js';
import { CASES } from './cases/index.js';
import { HEIGHT, Stage, type Three, WIDTH } from './stage.js';

export const VERSIONS = { current, older: older as unknown as Three };
export type Version = keyof typeof VERSIONS;

let Adapter: typeof ThreeRenderer;

/** The source's class, or the packed library's. */
export function useAdapter(Kind: typeof ThreeRenderer) {
  Adapter = Kind;
}

const pairs = new Map<string, [current.WebGLRenderer, ThreeRenderer]>();

/** Both renderers, as new, but with the shaders that they have compiled. */
export function pairFor(version: Version, options: ThreeRendererOptions = {}) {
  const key = version + JSON.stringify(options);
  if (!pairs.has(key)) pairs.set(key, [new VERSIONS[version].WebGLRenderer(options), new Adapter(options)]);
  for (const renderer of pairs.get(key)!) {
    Object.assign(renderer, { toneMappingExposure: 1, outputColorSpace: 'srgb' }).shadowMap.enabled = false;
    renderer.setClearColor(0, options.alpha ? 0 : 1);
    renderer.setPixelRatio(1);
    renderer.setSize(WIDTH, HEIGHT);
  }
  return pairs.get(key)!;
}

export function disposePairs() {
  for (const renderer of [...pairs.values()].flat()) {
    renderer.dispose();
    renderer.forceContextLoss();
  }
  pairs.clear();
}

/** What a grey page would show, so that alpha is compared too. */
export function shown({ domElement }: { domElement: HTMLCanvasElement }) {
  const page = new OffscreenCanvas(domElement.width, domElement.height);
  const context = Object.assign(page.getContext('2d', { willReadFrequently: true })!, { fillStyle: '#777' });
  context.fillRect(0, 0, page.width, page.height);
  context.drawImage(domElement, 0, 0);
  return Picture.of(page);
}

/** The per cent of pixels that are more than 20 levels apart. */
export const percentOff = (a: Picture, b: Picture) => 100 * a.difference(b).share((levels) => levels > 20);

/** Each frame is a column: three.js, the adapter, and where they differ. */
function sheetOf(frames: Picture[][]) {
  const sheet = new OffscreenCanvas(WIDTH * frames.length, HEIGHT * 3);
  const context = sheet.getContext('2d', { willReadFrequently: true })!;
  frames.forEach(([theirs, ours], column) => {
    const gaps = theirs.difference(ours).values;
    const marks = theirs.data.map((_, at) => (at % 4 === 3 || (at % 4 === 0 && gaps[at >> 2] > 20) ? 255 : gaps[at >> 2] * 4));
    [theirs.data, ours.data, marks].forEach((data, row) =>
      context.putImageData(new ImageData(data, theirs.width), column * WIDTH, row * HEIGHT, 0, 0, WIDTH, HEIGHT));
  });
  return Picture.of(sheet);
}

let ready: Promise<unknown> | undefined;

/** Part of the adapter's code arrives after the rest, and `compileAsync` waits for it if the scene has a panorama. */
function untilLoaded(T: Three, renderer: ThreeRenderer) {
  const background = Object.assign(new T.Texture(), { mapping: T.EquirectangularReflectionMapping });
  return renderer.compileAsync(Object.assign(new T.Scene(), { background }), new T.PerspectiveCamera());
}

/** For each frame of a case: how far the two renderers are apart, and how far three.js's frame is from its last. */
export async function compare(name: string, version: Version, toneMapping: string, options: ThreeRendererOptions = {}) {
  const T = VERSIONS[version];
  const stage = new Stage(T);
  const pair = pairFor(version, options);
  ready ??= untilLoaded(T, pair[1]);
  await ready;
  const known = pair[1].warnings.length;
  const steps = await CASES[name](stage, T) as Generator | undefined;
  const frames: Picture[][] = [];
  for (let done = false; !done;) {
    done = steps?.next().done ?? true;
    frames.push(pair.map((renderer) => {
      renderer.toneMapping = Reflect.get(T, `${toneMapping}ToneMapping`);
      stage.configure(renderer as current.WebGLRenderer);
      renderer.render(stage.scene, stage.camera);
      return shown(renderer);
    }));
  }
  const changeOf = ([now]: Picture[], [before]: Picture[]) => (now.width === before.width ? percentOff(now, before) : 100);
  return {
    sheet: sheetOf(frames),
    off: frames.map(([theirs, ours]) => percentOff(theirs, ours)),
    changes: frames.slice(1).map((frame, i) => changeOf(frame, frames[i])),
    warnings: pair[1].warnings.slice(known).map(({ message }) => message),
  };
}
