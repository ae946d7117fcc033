const SIZE = 256;
const EYE = [0, 2, 3] as const;
const SUN = [1, 2, 1] as const;

/** Waits for the GPU, and returns the brightness in the middle of the picture. */
function finish(canvas: HTMLCanvasElement) {
  const gl = canvas.getContext('webgl2')!;
  const pixel = new Uint8Array(4);
  gl.readPixels(SIZE / 2, SIZE / 2, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
  return pixel[0];
}

/** Each engine imports its code, and gives back a function to load and one to draw. Both cast one 1024² sun shadow. */
const engines = {
  async shadecast(canvas: HTMLCanvasElement) {
    const { loadGltf } = await load('gltf');
    const renderer = new shadecast.Renderer(canvas, { toneMapping: 'none', bloom: false, antialias: false, pixelRatio: 1 });
    const sun = new shadecast.DirectionalLight({ position: SUN, intensity: 2, shadow: { mapSize: 1024, cascades: 1 } }).lookAt([0, 0, 0]);
    const scene = new shadecast.Scene({ ambient: [0, 0, 0] }).add(sun);
    const camera = new shadecast.PerspectiveCamera({ position: EYE, far: 20 }).lookAt([0, 0, 0]);
    return { open: async (url: string) => scene.add((await loadGltf(url)).root), draw: () => renderer.render(scene, camera) };
  },
  async three(canvas: HTMLCanvasElement) {
    const [THREE, { GLTFLoader }] = await Promise.all([import('three'), import('three/addons/loaders/GLTFLoader.js')]);
    const renderer = new THREE.WebGLRenderer({ canvas });
    renderer.shadowMap.enabled = true;
    const sun = Object.assign(new THREE.DirectionalLight(0xffffff, 2), { castShadow: true });
    sun.position.set(...SUN);
    sun.shadow.mapSize.set(1024, 1024);
    Object.assign(sun.shadow.camera, { left: -1.5, right: 1.5, top: 1.5, bottom: -1.5 });
    const scene = new THREE.Scene().add(sun);
    const camera = new THREE.PerspectiveCamera(50, 1, 0.1, 20);
    camera.position.set(...EYE);
    camera.lookAt(0, 0, 0);
    return {
      async open(url: string) {
        scene.add((await new GLTFLoader().loadAsync(url)).scene).traverse((node) => {
          if (node.isMesh) node.castShadow = node.receiveShadow = true;
        });
      },
      draw: () => renderer.render(scene, camera),
    };
  },
};

export async function timeFirstFrame(engine: keyof typeof engines, url: string) {
  const style = `width: ${SIZE}px; height: ${SIZE}px`;
  const canvas = Object.assign(document.createElement('canvas'), { width: SIZE, height: SIZE, style });
  const { open, draw } = await engines[engine](document.body.appendChild(canvas));
  const start = performance.now();
  await open(url);
  const loaded = performance.now();
  draw();
  const brightness = finish(canvas);
  return { load: loaded - start, total: performance.now() - start, brightness };
}
