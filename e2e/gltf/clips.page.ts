import { PerspectiveCamera, Renderer, Scene } from 'shadecast';
import { loadGltf } from 'shadecast/gltf';
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { clone } from 'three/addons/utils/SkeletonUtils.js';

const STEP = 1 / 60;

/** Each engine makes copies that are out of step, and gives back functions to advance their clips and to update the scene. */
const engines = {
  async shadecast(url: string, copies: number, weights: number[]) {
    const model = await loadGltf(url);
    const clones = Array.from({ length: copies }, () => model.clone());
    clones.forEach(({ animations }, i) => weights.forEach((weight, k) =>
      Object.assign(animations[k], { weight, time: i / 7, playing: true })));
    const scene = new Scene().add(...clones.map(({ root }) => root));
    const [renderer, camera] = [new Renderer(new OffscreenCanvas(1, 1), { bloom: false, antialias: false }), new PerspectiveCamera()];
    return {
      advance() {
        for (let i = 0; i < copies; i++) clones[i].update(STEP);
      },
      settle: () => renderer.render(scene, camera),
      pose: () => [...clones[copies - 1].root.find('joint 5')!.rotation],
    };
  },
  async three(url: string, copies: number, weights: number[]) {
    const model = await new GLTFLoader().loadAsync(url);
    const roots = Array.from({ length: copies }, () => clone(model.scene));
    const mixers = roots.map((root) => new THREE.AnimationMixer(root));
    mixers.forEach((mixer, i) => weights.forEach((weight, k) =>
      Object.assign(mixer.clipAction(model.animations[k]).play(), { weight, time: (i / 7) % model.animations[k].duration })));
    const scene = new THREE.Scene().add(...roots);
    return {
      advance() {
        for (let i = 0; i < copies; i++) mixers[i].update(STEP);
      },
      settle: () => scene.updateMatrixWorld(),
      pose: () => roots[copies - 1].getObjectByName('joint_5')!.quaternion.toArray(),
    };
  },
};

export async function start(engine: keyof typeof engines, url: string, copies: number, weights: number[]) {
  const { advance, settle, pose } = await engines[engine](url, copies, weights);
  return {
    pose,
    advance(frames: number) {
      for (let frame = 0; frame < frames; frame++) advance();
    },
    /** The mean milliseconds that the clips take in a frame. */
    time(frames: number) {
      let total = 0;
      for (let frame = 0; frame < frames; frame++) {
        const before = performance.now();
        advance();
        total += performance.now() - before;
        settle();
      }
      return total / frames;
    },
  };
}
