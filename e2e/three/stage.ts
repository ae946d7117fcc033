// Props for the cases, made with whichever three.js is given.
import type * as THREE from 'three';

export type Three = typeof THREE;
export const [WIDTH, HEIGHT] = [192, 128];

export class Stage {
  readonly scene: THREE.Scene;
  camera: THREE.PerspectiveCamera | THREE.OrthographicCamera;
  readonly sun: THREE.DirectionalLight;
  readonly ambient: THREE.AmbientLight;
  /** Applied to both renderers before each frame. */
  configure: (renderer: THREE.WebGLRenderer) => void = () => {};

  constructor(readonly T: Three) {
    this.scene = new T.Scene();
    this.scene.background = new T.Color(0x304050);
    this.camera = new T.PerspectiveCamera(40, WIDTH / HEIGHT, 0.1, 100);
    this.camera.position.set(0.4, 2.4, 5.2);
    this.camera.lookAt(0, 0.4, 0);
    this.sun = this.add(new T.DirectionalLight(0xfff0e0, 2.5), 2, 4, 3);
    this.ambient = this.add(new T.AmbientLight(0xa0b0ff, 0.6));
  }

  add<O extends THREE.Object3D>(object: O, x = 0, y = 0, z = 0) {
    object.position.set(x, y, z);
    this.scene.add(object);
    return object;
  }

  /** Takes the usual lights away. */
  dark() {
    this.scene.remove(this.sun, this.ambient);
    return this;
  }

  shadows() {
    this.configure = (renderer) => (renderer.shadowMap.enabled = true);
    this.scene.traverse((object) => {
      if (object.isMesh) object.castShadow = object.receiveShadow = true;
      if (!object.shadow) return;
      object.castShadow = true;
      object.shadow.mapSize.setScalar(1024);
      object.shadow.normalBias = 0.02;
    });
  }

  standard(options: THREE.MeshStandardMaterialParameters = {}) {
    return new this.T.MeshStandardMaterial({ color: 0xe08040, roughness: 0.6, ...options });
  }

  floor(material: THREE.Material = this.standard({ color: 0xb0b0b0 })) {
    return this.add(new this.T.Mesh(new this.T.PlaneGeometry(9, 9).rotateX(-Math.PI / 2), material));
  }

  ball(material: THREE.Material = this.standard(), x = 0, radius = 0.85) {
    return this.add(new this.T.Mesh(new this.T.SphereGeometry(radius, 32, 20), material), x, radius, 0);
  }

  box(material: THREE.Material | THREE.Material[] = this.standard(), x = 0, size = 1.2) {
    const box = this.add(new this.T.Mesh(new this.T.BoxGeometry(size, size, size), material), x, size / 2 + 0.01, 0);
    box.rotation.y = 0.6;
    return box;
  }

  card(material: THREE.Material, x = 0, z = 0) {
    return this.add(new this.T.Mesh(new this.T.PlaneGeometry(1.7, 2), material), x, 1, z);
  }

  /** Three side by side. */
  balls(...materials: THREE.Material[]) {
    return materials.map((material, i) => this.ball(material, 1.8 * (i - 1)));
  }

  cards(...materials: THREE.Material[]) {
    return materials.map((material, i) => this.card(material, 1.8 * (i - 1)));
  }

  /** `paint` takes u and v from the top left, and gives four numbers from 0 to 1. */
  pixels(paint: (u: number, v: number) => number[], width = 32, height = width) {
    const data = new Uint8ClampedArray(width * height * 4);
    for (let i = 0; i < width * height; i++) {
      data.set(paint((i % width + 0.5) / width, (Math.floor(i / width) + 0.5) / height).map((value) => value * 255), i * 4);
    }
    return new ImageData(data, width, height);
  }

  /** Unlike itself when flipped or turned. */
  static readonly quarters = (u: number, v: number) =>
    [u < 0.5 ? 0.9 : 0.25, v < 0.5 ? 0.8 : 0.2, 0.15 + 0.7 * u * v, Math.hypot(u - 0.4, v - 0.35) < 0.25 ? 0.1 : 1];

  canvas(paint = Stage.quarters, width = 32, height = width) {
    const canvas = Object.assign(document.createElement('canvas'), { width, height });
    canvas.getContext('2d', { willReadFrequently: true })!.putImageData(this.pixels(paint, width, height), 0, 0);
    return canvas;
  }

  texture(options: Partial<THREE.Texture> = {}, paint = Stage.quarters) {
    return Object.assign(new this.T.CanvasTexture(this.canvas(paint)), { colorSpace: this.T.SRGBColorSpace }, options);
  }

  data(paint = Stage.quarters, options: Partial<THREE.Texture> = {}) {
    return this.texture({ colorSpace: this.T.NoColorSpace, ...options }, paint);
  }

  dents(options: Partial<THREE.Texture> = {}) {
    return this.data((u, v) => [0.5 + 0.3 * Math.sin(u * 12.57), 0.5 + 0.3 * Math.sin(v * 18.85), 0.9, 1], options);
  }

  /** A sky in floats, warm on one side, with a broad bright patch. */
  sky() {
    const [width, height] = [128, 64];
    const data = new Float32Array(width * height * 4);
    for (let i = 0; i < width * height; i++) {
      const [u, v] = [(i % width + 0.5) / width, (Math.floor(i / width) + 0.5) / height];
      const glow = 4 * Math.exp(-(((u - 0.65) * 12) ** 2 + ((v - 0.72) * 8) ** 2));
      data.set([0.35 + 0.3 * Math.sin(u * 2 * Math.PI) + glow, 0.1 + 0.6 * v + glow, 0.1 + 0.8 * v * v + glow, 1], i * 4);
    }
    const { T } = this;
    const texture = new T.DataTexture(Uint16Array.from(data, T.DataUtils.toHalfFloat), width, height, T.RGBAFormat, T.HalfFloatType);
    const filters = { magFilter: T.LinearFilter, minFilter: T.LinearFilter };
    return Object.assign(texture, { mapping: T.EquirectangularReflectionMapping, needsUpdate: true }, filters);
  }

  /** An arm of two bones, standing on the floor. */
  arm(x = 0) {
    const { T } = this;
    const geometry = new T.CylinderGeometry(0.35, 0.35, 2, 12, 8).translate(0, 1, 0);
    const heights = [...geometry.attributes.position.array].filter((_, i) => i % 3 === 1);
    geometry.setAttribute('skinIndex', new T.Uint8BufferAttribute(heights.flatMap(() => [0, 1, 0, 0]), 4));
    geometry.setAttribute('skinWeight', new T.Float32BufferAttribute(heights.flatMap((y) => [1 - y / 2, y / 2, 0, 0]), 4));
    const arm = this.add(new T.SkinnedMesh(geometry, this.standard()), x);
    const [root, elbow] = [new T.Bone(), new T.Bone()];
    elbow.position.y = 1;
    arm.add(root.add(elbow)).updateMatrixWorld();
    arm.bind(new T.Skeleton([root, elbow]));
    elbow.rotation.z = 0.9;
    return { arm, root, elbow };
  }
}

/** Builds a scene. Each `yield` ends a frame, and what follows it is an edit; the end of the function ends the last. */
export type Case = (stage: Stage, T: Three) => Generator<void> | Promise<unknown> | unknown;
