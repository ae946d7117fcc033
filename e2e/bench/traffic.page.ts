// It is also bundled against another build of the library, so it keeps to the released API.
import { PointLight, Renderer, SpotLight } from 'shadecast';
import { tiledGpu } from '../kit/gl-passes.js';
import { skipDrawing, spyOn } from '../kit/gl-spy.js';
import { WORKLOADS } from './scenes.js';

const [WARM_UP, FRAMES] = [30, 120];

/** The mean bytes in a frame, by what is moved, of the 16-light hall filling the window with default options. */
export function measureTraffic(setSizes: boolean) {
  const canvas = document.body.appendChild(document.createElement('canvas'));
  canvas.style.cssText = 'position: fixed; width: 100vw; height: 100vh';
  const gpu = tiledGpu();
  spyOn(canvas, [gpu.intercept, skipDrawing]);
  const renderer = new Renderer(canvas);
  const { scene, camera, animate } = WORKLOADS['hall-actor']();
  scene.traverse((node) => {
    if (setSizes && (node instanceof SpotLight || node instanceof PointLight)) node.shadow.mapSize = node.type === 'spot' ? 1024 : 512;
  });
  const { position, rotation } = camera;
  const reports = Array.from({ length: WARM_UP + FRAMES }, (_, frame) => {
    // In 120 frames the mesh goes once round. The camera is put back.
    animate(frame * Math.PI);
    Object.assign(camera, { position, rotation });
    return gpu.frame(() => renderer.render(scene, camera));
  }).slice(WARM_UP);
  const traffic: Record<string, number> = {};
  for (const [what, bytes] of reports.flatMap((one) => Object.entries(one.traffic))) traffic[what] = (traffic[what] ?? 0) + bytes / FRAMES;
  const { gpuBytes } = renderer.stats;
  renderer.dispose();
  canvas.remove();
  return { traffic, gpuBytes, passes: reports.reduce((sum, { passes }) => sum + passes, 0) / FRAMES };
}
