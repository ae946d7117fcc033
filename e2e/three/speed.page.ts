import { Renderer } from 'shadecast';
import { ThreeRenderer } from 'shadecast/three';
import * as THREE from 'three';
import { town, WORKLOADS } from '../bench/scenes.js';
import { Picture } from '../kit/picture.js';
import { PLAIN } from '../kit/view.js';
import { judge, traceTruth } from '../oracle/judge.js';
import { oracleScene } from '../oracle/scenes.js';
import { ThreeCopy } from '../oracle/three-copy.js';
import { newCanvas } from '../support/peers/peers.js';

const pixel = new Uint8Array(4);
const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
const finish = (gl: WebGL2RenderingContext) => gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);

function adapted(canvas: HTMLCanvasElement, Kind: typeof ThreeRenderer | typeof THREE.WebGLRenderer = ThreeRenderer) {
  const renderer = new Kind({ canvas });
  renderer.shadowMap.enabled = true;
  return renderer;
}

/** The median over rounds of each runner's mean time, taken in turns. */
function race(runners: (() => number)[], rounds: number, frames: number) {
  const times = runners.map(() => [] as number[]);
  for (let round = -1; round < rounds; round++) {
    runners.forEach((run, i) => {
      let sum = 0;
      for (let frame = 0; frame < frames; frame++) sum += run();
      if (round >= 0) times[i].push(sum / frames);
    });
  }
  return times.map(median);
}

/** A benchmark scene's frame time: drawn by Shadecast, and as a three.js scene through the adapter. */
export function frameTimes(name: keyof typeof WORKLOADS, width: number, height: number, rounds: number, frames: number) {
  const renderers: { dispose(): void }[] = [];
  const [own, through] = race([false, true].map((isAdapted) => {
    const { scene, camera, moving, animate } = WORKLOADS[name]();
    const canvas = newCanvas(width, height);
    animate(0);
    const copy = isAdapted ? new ThreeCopy(scene, camera, width / height) : null;
    const renderer = copy ? adapted(canvas) : new Renderer(canvas, PLAIN);
    renderers.push(renderer);
    let frame = 0;
    return () => {
      animate(frame++);
      copy?.follow(moving);
      const began = performance.now();
      renderer.render(copy?.scene ?? scene, copy?.camera ?? camera);
      finish(canvas.getContext('webgl2')!);
      return performance.now() - began;
    };
  }), rounds, frames);
  for (const renderer of renderers) renderer.dispose();
  return { own, through };
}

/** Script time for 3,000 still objects, with draws made to do nothing. `apart` gives each a material and a geometry of its own. */
export function scriptTimes(apart: boolean, shadows: boolean) {
  const { scene, camera, animate } = town(3000);
  animate(0);
  const copy = new ThreeCopy(scene, camera, 16 / 9);
  copy.scene.traverse((mesh) =>
    apart && mesh.isMesh && Object.assign(mesh, { material: mesh.material.clone(), geometry: mesh.geometry.clone() }));
  const renderers = [THREE.WebGLRenderer, ThreeRenderer].map((Kind) => adapted(newCanvas(160, 90), Kind));
  const [three, adapter] = race(renderers.map((renderer) => {
    const gl = renderer.getContext() as WebGL2RenderingContext;
    renderer.shadowMap.enabled = shadows;
    for (const name in gl) if (/^(draw(Arrays|Elements)|clear(Buffer..|$))/.test(name)) Reflect.set(gl, name, () => {});
    return () => {
      const began = performance.now();
      renderer.render(copy.scene, copy.camera);
      const time = performance.now() - began;
      finish(gl);
      return time;
    };
  }), 5, apart ? 12 : 40);
  for (const renderer of renderers) renderer.dispose();
  return { three, adapter };
}

let judged: [Renderer, ThreeRenderer] | undefined;

/** Per cent of pixels that ray tracing finds wrong in an accuracy scene: drawn by Shadecast, and through the adapter. */
export function wrongPixels(...trial: Parameters<typeof oracleScene>) {
  const [width, height] = [480, 270];
  const { scene, camera, source, scale } = oracleScene(...trial);
  const truth = traceTruth(scene, camera, source, width, height);
  const copy = new ThreeCopy(scene, camera, width / height, scale);
  const [renderer, adapter] = judged ??= [new Renderer(new OffscreenCanvas(width, height), PLAIN), adapted(newCanvas(width, height))];
  const pictures = [true, false].map((shadows) => {
    source.castShadow = adapter.shadowMap.enabled = shadows;
    renderer.render(scene, camera);
    adapter.render(copy.scene, copy.camera);
    return [Picture.of(renderer.canvas), Picture.of(adapter.domElement)];
  });
  const [own, through] = [0, 1].map((i) => judge(truth, pictures[0][i], pictures[1][i], source.shadow.mapSize, '3x3').wrong);
  return { own, through };
}

export function dispose() {
  for (const renderer of judged ?? []) renderer.dispose();
  judged = undefined;
}
