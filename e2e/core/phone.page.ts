import { boxGeometry, DirectionalLight, Mesh, PerspectiveCamera, planeGeometry, Renderer, type RendererOptions, Scene } from 'shadecast';
import { daylightEnvironment } from 'shadecast/environment';
import { type Demo, demos } from '../../src/viewer/scenes/index.js';
import { type Quality, resolveOptions } from '../../src/viewer/state/options.js';
import { gpuMemory, type Intercept, skipCompiling, skipDrawing, spyOn } from '../kit/index.js';

type Subject = Pick<Demo, 'scene' | 'camera'> & Partial<Demo>;

export function cubeUnderSun(shadow = {}): Subject {
  const sun = new DirectionalLight({ position: [2, 4, 1], intensity: 3, shadow }).lookAt([0, 0, 0]);
  const scene = new Scene().add(new Mesh(planeGeometry(20)), new Mesh(boxGeometry(), undefined, { position: [0, 0.5, 0] }), sun);
  return { scene, camera: new PerspectiveCamera({ position: [3, 3, 5] }).lookAt([0, 0, 0]) };
}

export function cubeUnderSky(): Subject {
  const { scene, camera } = cubeUnderSun();
  scene.remove(scene.children[2]);
  scene.environment = scene.backdrop = daylightEnvironment();
  return { scene, camera };
}

/** The most MB that a renderer filling the window holds over ten seconds of a scene, by its stats and by the calls. */
export function memoryOf({ scene, camera, options, animate, cameraAt, target }: Subject, given: RendererOptions = {}) {
  const canvas = document.body.appendChild(document.createElement('canvas'));
  canvas.style.cssText = 'position: fixed; width: 100vw; height: 100vh';
  const memory = gpuMemory();
  let multisampled = false;
  const watch: Intercept = (name, _, next) => {
    multisampled ||= name === 'renderbufferStorageMultisample';
    return next();
  };
  spyOn(canvas, [memory.intercept, watch, skipCompiling, skipDrawing]);
  const renderer = new Renderer(canvas, { ...options, ...given });
  let [stated, counted] = [0, 0];
  for (let seconds = 0; seconds < 10; seconds += 0.5) {
    animate?.(seconds);
    if (cameraAt) Object.assign(camera, { position: cameraAt(seconds) }).lookAt(target!);
    renderer.render(scene, camera);
    stated = Math.max(stated, renderer.stats.gpuBytes / 1e6);
    // The canvas has two colour buffers and one of depth.
    counted = Math.max(counted, (memory.total() + canvas.width * canvas.height * 12) / 1e6);
  }
  const { shadowBytes, degradations } = renderer.stats;
  const degraded = degradations.map(({ code }) => code);
  renderer.dispose();
  canvas.remove();
  return { stated, counted, multisampled, shadowBytes, degraded, width: canvas.width };
}

/** With the options that the viewer takes at a quality, or with only the scene's own. */
export async function memoryOfViewerScenes(quality?: Quality) {
  const all = [];
  for (const [name, { create }] of Object.entries(demos)) {
    const demo = await create();
    all.push({ name, ...memoryOf(demo, quality && resolveOptions({}, demo.options ?? {}, quality, {})) });
  }
  return all;
}
