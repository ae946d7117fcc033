import { Renderer, type RendererOptions } from 'shadecast';
import * as THREE from 'three';
import { demos } from '../../src/viewer/scenes/index.js';
import { PLAIN } from '../kit/view.js';
import { ThreeCopy } from '../oracle/three-copy.js';
import { timePasses } from './pass-timer.js';
import { town, type Workload, WORKLOADS } from './scenes.js';

export type Engine = 'shadecast' | 'three' | 'three, no shadows';
export type SceneName = keyof typeof WORKLOADS | 'stage' | 'stage, no haze' | { objects: number; moves: 'camera' | 'cart' };

interface Runner {
  gl: WebGL2RenderingContext;
  renderer?: Renderer;
  /** Moves things on by a frame. */
  advance(): void;
  render(): void;
  draws(): number;
}

const runners: Runner[] = [];

async function workloadOf(name: SceneName): Promise<Workload & { options?: RendererOptions }> {
  if (typeof name === 'object') return { ...town(name.objects, name.moves), options: PLAIN };
  if (name !== 'stage' && name !== 'stage, no haze') return { ...WORKLOADS[name](), options: PLAIN };
  const demo = await demos.stage.create();
  if (name === 'stage, no haze') demo.scene.haze = 0;
  return { ...demo, moving: [], animate: (frame) => demo.animate(2.5 + frame / 60) };
}

/** Sets a scene up in an engine, and returns a number for the functions below. */
export async function start(engine: Engine, name: SceneName, width: number, height: number) {
  const { scene, camera, moving, animate, options } = await workloadOf(name);
  const canvas = document.body.appendChild(document.createElement('canvas'));
  canvas.style.cssText = `position: absolute; width: ${width}px; height: ${height}px; visibility: hidden`;
  let frame = 0;
  if (engine === 'shadecast') {
    const renderer = new Renderer(canvas, { ...options, pixelRatio: 1 });
    await renderer.prepare(scene, camera);
    return runners.push({
      gl: canvas.getContext('webgl2')!,
      renderer,
      advance: () => animate(frame++),
      render: () => renderer.render(scene, camera),
      draws: () => renderer.stats.draws,
    }) - 1;
  }
  const renderer = new THREE.WebGLRenderer({ canvas });
  renderer.setSize(width, height, false);
  renderer.shadowMap.enabled = engine === 'three';
  renderer.info.autoReset = false;
  const copy = new ThreeCopy(scene, camera, width / height);
  return runners.push({
    gl: renderer.getContext(),
    advance() {
      animate(frame++);
      copy.follow(moving);
      renderer.info.reset();
    },
    render: () => renderer.render(copy.scene, copy.camera),
    draws: () => renderer.info.render.calls,
  }) - 1;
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
