import { PerspectiveCamera, Renderer, Scene } from 'shadecast';
import { loadGltf } from 'shadecast/gltf';

/** Loads a model from memory and draws it, and finds the longest that a timer on the page was kept waiting during the load. */
export async function timeStalls(url: string) {
  const bytes = await (await fetch(url)).arrayBuffer();
  let [last, stall] = [performance.now(), 0];
  const start = last;
  const tick = () => {
    stall = Math.max(stall, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick, 1);
  const { root, warnings } = await loadGltf(bytes);
  tick();
  clearInterval(timer);
  if (warnings.length) throw new Error(warnings[0].message);
  const renderer = new Renderer(new OffscreenCanvas(64, 64), { bloom: false, antialias: false });
  const camera = new PerspectiveCamera({ position: [0, 0, 3] });
  renderer.render(new Scene().add(root), camera);
  return { stall, load: last - start, megabytes: renderer.stats.gpuBytes / 1e6 };
}
