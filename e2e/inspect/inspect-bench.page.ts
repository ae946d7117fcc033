// A floor 16 m square with a slab floating over it, seen from straight above at 8 pixels a metre.
import {
  boxGeometry, DirectionalLight, Mesh, OrthographicCamera, PbrMaterial, planeGeometry, PointLight, Renderer, Scene, SpotLight,
} from 'shadecast';
import { Inspector } from 'shadecast/inspect';

const SIZE = 128;

export function createBench({ withoutFloats = false, origin = [0, 0, 0] } = {}) {
  const canvas = document.body.appendChild(document.createElement('canvas'));
  canvas.style.cssText = `display: block; width: ${SIZE}px; height: ${SIZE}px`;
  const gl = canvas.getContext('webgl2', { alpha: false, antialias: false })!;
  const loser = gl.getExtension('WEBGL_lose_context')!;
  const getExtension = gl.getExtension.bind(gl);
  if (withoutFloats) gl.getExtension = ((name) => (/float/.test(name) ? null : getExtension(name))) as typeof getExtension;

  const renderer = new Renderer(canvas, { toneMapping: 'none', bloom: false, antialias: false, pixelRatio: 1 });
  const inspector = new Inspector(renderer);
  const scene = new Scene({ ambient: [0, 0, 0] });
  scene.position = origin;
  const camera = new OrthographicCamera({ height: 16, near: 1, far: 30, position: [0, 20, 0] }).lookAt([0, 0, 0]);
  const material = new PbrMaterial({ roughness: 1 });
  const floor = new Mesh(planeGeometry(15), material);
  const slab = new Mesh(boxGeometry(2, 0.2, 2), material, { position: [0, 1.9, 0] });
  const shadow = { mapSize: 256 };
  // Its left half is black.
  const gobo = { width: 64, height: 1, data: Array.from({ length: 256 }, (_, i) => (i >= 128 || i % 4 === 3 ? 255 : 0)) };
  const lights = {
    sun: new DirectionalLight({ position: [-6, 4, 0], shadow: { ...shadow, extent: 12, near: 0.01 } }).lookAt([0, 0, 0]),
    point: new PointLight({ position: [1, 4, 2], range: 9, intensity: 10, shadow }),
    spot: new SpotLight({ position: [-1, 6, -1], innerAngle: 44, outerAngle: 45, gobo, goboFit: 'stretch', intensity: 10, shadow })
      .lookAt([-1, 0, -1]),
    plain: new PointLight({ position: [0, 3, 0], castShadow: false }),
    below: new PointLight({ position: [0, -2, 0], castShadow: false }),
    distant: new PointLight({ position: [50, 1, 0], range: 3, castShadow: false }),
    averted: new SpotLight({ position: [20, 1, 0], castShadow: false }).lookAt([30, 1, 0]),
    hidden: new PointLight({ position: [0, 3, 0], visible: false, castShadow: false }),
  };
  for (const [name, light] of Object.entries(lights)) light.name = name;
  scene.add(camera, floor, slab, ...Object.values(lights));

  const picture = new Uint8Array(SIZE * SIZE * 4);
  const toPixel = (metres) => Math.floor((metres + 8) * (SIZE / 16));
  const pixel = (x, y) => Array.from(picture.subarray(((SIZE - 1 - y) * SIZE + x) * 4).subarray(0, 3));
  const once = (event) => new Promise((resolve) => canvas.addEventListener(event, () => setTimeout(resolve), { once: true }));
  return {
    renderer, inspector, scene, camera, floor, slab, lights, picture, pixel,
    draw(settings = {}) {
      Object.assign(inspector, settings);
      renderer.render(scene, camera);
      gl.readPixels(0, 0, SIZE, SIZE, gl.RGBA, gl.UNSIGNED_BYTE, picture);
    },
    colorAt: (x, z) => pixel(toPixel(x), toPixel(z)),
    probeAt(x, z) {
      const found = inspector.probe(toPixel(x), toPixel(z));
      return found && {
        position: found.position.map((value, axis) => value - origin[axis]),
        lights: Object.fromEntries(found.lights.map(({ light, ...finding }) => [light.name, finding])),
      };
    },
    redrawn: () => inspector.redrawnViews().map(({ light, index, how }) => `${light.name} ${index} ${how}`),
    loseContext: () => Promise.all([once('webglcontextlost'), loser.loseContext()]),
    restoreContext: () => Promise.all([once('webglcontextrestored'), loser.restoreContext()]),
  };
}

let shared: ReturnType<typeof createBench> | undefined;

/** One bench for the tests that put back what they change, since its shaders are slow to compile. */
export function sharedBench() {
  shared ??= createBench();
  document.body.append(shared.renderer.canvas as HTMLCanvasElement);
  shared.draw({ view: 'lit', light: null, showMap: false, showFrusta: false });
  return shared;
}

export function disposeSharedBench() {
  shared?.renderer.dispose();
  shared = undefined;
}

/** Probes a grid of points in the present frame, then again with the bias off, when maps hold true depths. */
export function survey(bench: ReturnType<typeof createBench>) {
  const steps = Array.from({ length: 11 }, (_, i) => (i - 5) * 1.2 + 0.3);
  const probeAll = () => steps.flatMap((x) => steps.map((z) => ({ x, z, ...bench.probeAt(x, z)! })));
  const probes = probeAll();
  for (const light of Object.values(bench.lights)) light.shadow.bias = 'off';
  bench.draw();
  const unbiased = probeAll();
  for (const light of Object.values(bench.lights)) light.shadow.bias = 'auto';
  return { probes, unbiased };
}
