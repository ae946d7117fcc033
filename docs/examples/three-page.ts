import { ThreeRenderer } from 'shadecast/three';
import * as THREE from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { createScene } from './three-scene.js';

const { scene, sculpture, lamps } = createScene();
const camera = new THREE.PerspectiveCamera(40, 3 / 2, 0.5, 100);
camera.position.set(0, 12, 20);
const controls = new OrbitControls(camera, document.querySelector('main'));
controls.target.set(0, -1, 1);

const element = (id: string) => document.getElementById(id)!;
const checkbox = (id: string) => element(id) as HTMLInputElement;
const sides = Object.entries({ three: THREE.WebGLRenderer, shadecast: ThreeRenderer }).map(([id, Renderer]) => {
  const renderer = new Renderer({ canvas: element(id) as HTMLCanvasElement, antialias: true });
  renderer.shadowMap.enabled = true;
  renderer.toneMapping = THREE.NeutralToneMapping;
  renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
  new ResizeObserver(() => renderer.setSize(element(id).clientWidth, element(id).clientHeight, false)).observe(element(id));
  return { renderer, output: element(`${id}-time`), times: [] as number[], shadowed: lamps.length };
});
const three = sides[0].renderer as THREE.WebGLRenderer;
const adapter = sides[1].renderer as ThreeRenderer;

// WebGLRenderer needs a texture unit and a varying for each shadow, and draws nothing at all once a device runs out.
const { maxTextures, maxVaryings } = three.capabilities;
sides[0].shadowed = Math.min(lamps.length, maxTextures - 2, maxVaryings - 4);

element('soft').addEventListener('change', () => {
  for (const lamp of lamps) adapter.mirrorOf(lamp).radius = checkbox('soft').checked ? 0.25 : 0;
});

const pixel = new Uint8Array(4);

function draw({ renderer, output, times, shadowed }: (typeof sides)[number]) {
  lamps.forEach((lamp, i) => (lamp.castShadow = i < shadowed));
  const began = performance.now();
  renderer.render(scene, camera);
  // Reading a pixel waits for the GPU, so the time is the whole frame's.
  const gl = renderer.getContext();
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
  if (times.push(performance.now() - began) > 30) times.shift();
  const median = times.toSorted((a, b) => a - b)[times.length >> 1];
  const limit = shadowed < lamps.length ? `; this device lets it shadow only ${shadowed} of the lamps` : '';
  output.textContent = `${median.toFixed(1)} ms a frame, ${renderer.info.render.calls} draws${limit}`;
}

if (matchMedia('(prefers-reduced-motion: reduce)').matches) checkbox('sculpture').checked = false;
await adapter.compileAsync(scene, camera);
adapter.setAnimationLoop((time) => {
  if (checkbox('sculpture').checked) sculpture.rotation.y = time / 2000;
  if (checkbox('lamps').checked) lamps.forEach(({ target }, i) => (target.position.y = (i < 4 ? 1.5 : 0.3) + Math.sin(time / 700 + i) / 2));
  controls.update();
  sides.forEach(draw);
});
