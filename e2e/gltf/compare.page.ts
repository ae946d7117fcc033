import { DirectionalLight, type Mesh, PerspectiveCamera, Renderer, Scene, type Vec3 } from 'shadecast';
import { loadGltf } from 'shadecast/gltf';
import * as THREE from 'three';
import { MeshoptDecoder } from 'three/addons/libs/meshopt_decoder.module.js';
import { DRACOLoader } from 'three/addons/loaders/DRACOLoader.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';

const SIZE = 256;
const AMBIENT = 0.3;
const SUN: Vec3 = [0.3, 0.8, 1];
const SECONDS = 0.7;

const canvas = new OffscreenCanvas(SIZE, SIZE);
const ours = new Renderer(canvas, { toneMapping: 'none', bloom: false, antialias: false, pixelRatio: 1 });
const theirs = new THREE.WebGLRenderer({ canvas: new OffscreenCanvas(SIZE, SIZE) });
const sky = Object.assign(new THREE.Scene(), { background: new THREE.Color(AMBIENT, AMBIENT, AMBIENT) });
const environment = new THREE.PMREMGenerator(theirs).fromScene(sky, 0, 0.1, 10, { size: 16 }).texture;
const loader = new GLTFLoader().setMeshoptDecoder(MeshoptDecoder).setDRACOLoader(new DRACOLoader().setDecoderPath('/three-draco/'));

/** Draws a model with Shadecast on the left and three.js on the right, alike in camera, light and time, without shadows. */
export async function compare(url: string) {
  const model = await loadGltf(url);
  model.animations[0]?.seek(SECONDS);
  // three.js brightens rough metal beyond glTF's own model, so the default material is made a non-metal on both sides.
  model.root.traverse((node) => {
    const { material } = node as Mesh;
    if (material?.type === 'pbr' && material.roughness === 1 && !material.metallicRoughnessMap) material.metallic = 0;
  });
  const { min, max } = model.root.computeBounds()!;
  const target = min.map((low, i) => (low + max[i]) / 2) as unknown as Vec3;
  const size = Math.hypot(...max.map((high, i) => high - min[i]));
  const position = [0.6, 0.45, 1.15].map((step, i) => target[i] + step * size) as unknown as Vec3;
  const scene = new Scene({ ambient: [AMBIENT, AMBIENT, AMBIENT], background: [0, 0, 0.1] })
    .add(model.root, new DirectionalLight({ position: SUN, intensity: 2, castShadow: false }).lookAt([0, 0, 0]));
  const pair = new OffscreenCanvas(2 * SIZE, SIZE).getContext('2d', { willReadFrequently: true })!;
  ours.render(scene, new PerspectiveCamera({ position, fov: 40, near: size / 10, far: size * 4 }).lookAt(target));
  pair.drawImage(canvas, 0, 0);
  model.dispose();

  const gltf = await loader.loadAsync(url);
  gltf.scene.traverse(({ material }) => {
    if (material?.roughness === 1 && !material.metalnessMap) material.metalness = 0;
    // Shadecast always filters this well when a sampler asks for mipmaps.
    if (material?.map?.generateMipmaps) Object.assign(material.map, { minFilter: THREE.LinearMipmapLinearFilter, anisotropy: 4 });
  });
  const mixer = new THREE.AnimationMixer(gltf.scene);
  if (gltf.animations.length) mixer.clipAction(gltf.animations[0]).play();
  mixer.setTime(SECONDS);
  const sun = new THREE.DirectionalLight(0xffffff, 2);
  sun.position.set(...SUN);
  const camera = new THREE.PerspectiveCamera(40, 1, size / 10, size * 4);
  camera.position.set(...position);
  camera.lookAt(...target);
  theirs.render(Object.assign(new THREE.Scene(), { environment, background: new THREE.Color(0, 0, 0.1) }).add(gltf.scene, sun), camera);
  pair.drawImage(theirs.domElement, SIZE, 0);

  const [left, right] = [0, SIZE].map((x) => pair.getImageData(x, 0, SIZE, SIZE).data);
  const covered = [0, 0];
  let different = 0;
  for (let i = 0; i < left.length; i += 4) {
    [left, right].forEach((side, k) => (covered[k] += Number(side[i] + side[i + 1] > 0)));
    different += Number([0, 1, 2].some((channel) => Math.abs(left[i + channel] - right[i + channel]) > 24));
  }
  const png = [...new Uint8Array(await (await pair.canvas.convertToBlob()).arrayBuffer())];
  return { covered, different, png, warnings: model.warnings };
}
