import { Mesh, PbrMaterial, qualityPresets, Renderer, type RendererOptions, type SceneNode } from 'shadecast';
import { daylightEnvironment } from 'shadecast/environment';
import { loadGltf } from 'shadecast/gltf';
import { demos } from '../../src/viewer/scenes/index.js';
import { Picture } from '../kit/picture.js';
import { keep, PLAIN } from '../kit/view.js';
import type { Tuning } from '../support/peers/adapter.js';
import type { EngineName } from '../support/peers/names.js';
import { newCanvas, openPeer } from '../support/peers/peers.js';
import { timePasses } from './pass-timer.js';
import { oneOfEach } from './one-of-each.js';
import { crowd, pools, town, type Walker, type Workload, WORKLOADS } from './scenes.js';

type Stage = 'stage' | 'stage, no haze' | 'stage, on a phone';
export type SceneName = keyof typeof WORKLOADS | 'one of each' | Stage
  | { objects: number; moves: 'camera' | 'cart' } | { lamps: number } | { model: string } | { underSky: keyof typeof WORKLOADS };

interface Runner {
  gl: WebGL2RenderingContext;
  renderer?: Renderer;
  /** Moves things on by a frame. */
  advance(): void;
  render(): void;
  draws(): number;
  picture(): Picture | Promise<Picture>;
}

/** With their default bias these two are covered in acne, and their pictures could not be checked. */
const TUNINGS: Partial<Record<EngineName, Tuning>> = {
  babylon: { bias: 2e-4, normalBias: 0.05, faces: 'front' },
  playcanvas: { bias: 0.2, normalBias: 0.05, faces: 'front' },
};

const runners: Runner[] = [];

/** Copies of a model that plays its first clip. It loses its textures, which the peers' adapters do not copy. */
async function walkersOf(url: string): Promise<Walker[]> {
  const [model, material] = [await loadGltf(url), new PbrMaterial({ color: [0.8, 0.5, 0.3] })];
  return Array.from({ length: 100 }, () => {
    const { root, animations: [clip] } = model.clone();
    const joints: SceneNode[] = [];
    root.traverse((node) => (node instanceof Mesh ? node.material = material : joints.push(node)));
    return { root, joints, stride: (phase) => clip.seek(phase / 3) };
  });
}

async function workloadOf(name: SceneName): Promise<Workload & { options?: RendererOptions }> {
  if (typeof name === 'object') {
    if ('underSky' in name) {
      const workload = WORKLOADS[name.underSky]();
      workload.scene.environment = workload.scene.backdrop = daylightEnvironment();
      return { ...workload, options: PLAIN };
    }
    if ('model' in name) return { ...crowd(await walkersOf(name.model)), options: PLAIN };
    return { ...'lamps' in name ? pools(name.lamps) : town(name.objects, name.moves), options: PLAIN };
  }
  if (!name.startsWith('stage')) return { ...{ ...WORKLOADS, 'one of each': oneOfEach }[name as 'town'](), options: PLAIN };
  const demo = await demos.stage.create();
  if (name === 'stage, no haze') demo.scene.haze = 0;
  const options = { ...demo.options, ...name === 'stage, on a phone' && qualityPresets.phone };
  return { ...demo, options, moving: [], animate: (frame) => demo.animate(2.5 + frame / 60) };
}

/** Sets a scene up in an engine, and returns a number for the functions below; or null if the engine cannot link its shaders. */
export async function start(engine: EngineName, name: SceneName, width: number, height: number) {
  const { scene, camera, moving, animate, options } = await workloadOf(name);
  const canvas = newCanvas(width, height);
  let frame = 0;
  animate(0);
  if (engine === 'shadecast') {
    const renderer = new Renderer(canvas, { ...options, pixelRatio: 1 });
    const render = () => renderer.render(scene, camera);
    await renderer.prepare(scene, camera);
    return runners.push({
      gl: canvas.getContext('webgl2')!,
      renderer,
      advance: () => animate(frame++),
      render,
      draws: () => renderer.stats.draws,
      picture() {
        render();
        return Picture.of(canvas);
      },
    }) - 1;
  }
  const peer = await openPeer(engine, { scene, camera, canvas, scale: 1 });
  if (!peer) return null;
  if (TUNINGS[engine]) peer.tune(TUNINGS[engine]);
  await peer.picture();
  let draws = 0;
  for (const method of ['drawArrays', 'drawElements', 'drawArraysInstanced', 'drawElementsInstanced'] as const) {
    const draw: (...args: number[]) => void = peer.gl[method].bind(peer.gl);
    peer.gl[method] = (...args: number[]) => {
      draws++;
      draw(...args);
    };
  }
  const advance = () => {
    animate(frame++);
    peer.follow(moving);
    draws = 0;
  };
  return runners.push({ ...peer, advance, draws: () => draws }) - 1;
}

/** For each runner, the per cent of its pixels that are plainly unlike the first one's; and the pictures, as base64 PNGs. */
export async function comparePictures(ids: number[]) {
  const pictures: Picture[] = [];
  for (const id of ids) pictures.push(keep(await runners[id].picture()));
  const unlike = pictures.map((picture) => 100 * picture.difference(pictures[0]).share((levels) => levels > 40));
  return { unlike, pngs: kit.tidyUp(true) };
}

/** Whether Shadecast left out a light or a shadow in its last frame. */
export function lacksShadows(id: number) {
  const { unshadowedLights, degradations } = runners[id].renderer!.stats;
  return unshadowedLights.length > 0 || degradations.some(({ code }) => code === 'LIGHT_CAPACITY');
}

const pixel = new Uint8Array(4);

/** Reading a pixel of the canvas waits for the whole frame. */
function finish(gl: WebGL2RenderingContext) {
  const previous = gl.getParameter(gl.READ_FRAMEBUFFER_BINDING);
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null);
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, previous);
}

export function timeFrames(id: number, count: number) {
  const { gl, renderer, advance, render, draws } = runners[id];
  return Array.from({ length: count }, () => {
    advance();
    const began = performance.now();
    render();
    const scriptMs = performance.now() - began;
    finish(gl);
    return { scriptMs, frameMs: performance.now() - began, draws: draws(), shadowTriangles: renderer?.stats.shadowTriangles ?? NaN };
  });
}

export function passTimes(id: number, count: number) {
  return timePasses(runners[id].renderer!, runners[id].gl, () => timeFrames(id, count));
}

export const shadowBytes = (id: number) => runners[id].renderer!.stats.shadowBytes;
export const gpuBytes = (id: number) => runners[id].renderer!.stats.gpuBytes;

/** Makes draws and clears do nothing from now on, so that thousands of frames of the script alone take seconds. */
export function dropDrawing(id: number) {
  const { gl } = runners[id];
  for (const name in gl) if (/^(draw(Arrays|Elements)|clear(Buffer..|$)|blitFramebuffer)/.test(name)) Reflect.set(gl, name, () => {});
}

export function runFrames(id: number, count: number) {
  const { gl, advance, render } = runners[id];
  // A heap profile does not name inlined functions. Called from one place, neither of these can be inlined.
  const halves = [function moveThings() { advance(); }, function renderFrame() { render(); }];
  for (let i = 0; i < 2 * count; i++) halves[i % 2]();
  finish(gl);
}
