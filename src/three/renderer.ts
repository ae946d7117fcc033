import { type Camera, type Light, Renderer, type Scene, type SceneNode, ShadecastError } from 'shadecast';
import type * as THREE from 'three';
import { CameraMirror } from './camera.js';
import { TONE_MAPPINGS, UV_MAPPING } from './constants.js';
import { Drawable } from './drawable.js';
import { Panoramas } from './panoramas.js';
import { Resources } from './resources.js';
import { isFill, SceneMirror } from './scene-mirror.js';
import { RendererSurface } from './surface.js';
import { nonNegative } from './values.js';
import type { ThreeWarning } from './warnings.js';

/** WebGLRenderer's options are all accepted. `canvas`, `antialias`, `alpha`, `preserveDrawingBuffer` and `powerPreference` count. */
export type ThreeRendererOptions = THREE.WebGLRendererParameters;

type Shot = readonly [scene: THREE.Object3D, camera: THREE.Camera];

const SELF = { type: 'ThreeRenderer' };

/** Stands in for three.js's WebGLRenderer, and draws its scenes with Shadecast. */
export class ThreeRenderer extends RendererSurface {
  /** The renderer beneath. Its tone mapping, exposure and size follow this one's; its other options are yours to set. */
  readonly shadecast: Renderer;
  readonly info = {
    autoReset: true,
    render: { frame: 0, calls: 0, triangles: 0, points: 0, lines: 0 },
    memory: { geometries: 0, textures: 0 },
    programs: [],
    reset: (): void => void (this.info.render.calls = this.info.render.triangles = 0),
  };

  private readonly resources = new Resources();
  private readonly panoramas = new Panoramas(this.resources, (scene) => this.mirrorScene(scene, null, null));
  private readonly cameras = new WeakMap<THREE.Camera, CameraMirror>();
  private scenes = new WeakMap<THREE.Object3D, SceneMirror>();
  private last: Shot | null = null;
  /** The last scene that went to a render target. It is drawn in place of the effects that were to be made of it. */
  private unprocessed: Shot | null = null;

  constructor({ canvas, antialias, alpha, preserveDrawingBuffer, powerPreference }: ThreeRendererOptions = {}) {
    super((canvas ?? Object.assign(document.createElement('canvas'), { style: 'display: block' })) as HTMLCanvasElement, !!alpha);
    // A context keeps the attributes with which it was first asked for.
    this.domElement.getContext?.('webgl2', { antialias: false, preserveDrawingBuffer, powerPreference });
    this.shadecast = new Renderer(this.domElement, {
      antialias: !!antialias, alpha: true, bloom: false, blendSpace: 'display', autoResize: false,
    });
    Object.defineProperty(this.info, 'memory', { get: () => this.countMemory() });
  }

  /** All that has been said on the console so far, each thing once. */
  get warnings(): readonly ThreeWarning[] {
    return this.resources.warnings.list;
  }

  render(scene: THREE.Object3D, camera: THREE.Camera): void {
    check(scene, camera);
    if (this.target) return this.divert(scene, camera, this.target.texture);
    const { resources: { warnings }, unprocessed, info, shadecast } = this;
    if (unprocessed && isEffect(scene)) {
      if (this.isDrawn) return;
      [scene, camera] = unprocessed;
    } else if (this.isDrawn && !this.autoClear && this.last?.[0] !== scene) {
      return warnings.add('THREE_RENDERER', 'it is not drawn, since one picture cannot be drawn over another.', scene);
    }
    if (scene !== unprocessed?.[0]) this.unprocessed = null;
    const mirrored = this.mirror(scene, camera);
    if (!mirrored) return;
    shadecast.render(...mirrored);
    if (!this.isDrawn) queueMicrotask(this.endTask);
    this.isDrawn = true;
    this.last = [scene, camera];
    const { degradations } = shadecast.stats;
    for (let i = 0; i < degradations.length; i++) {
      const { code, message } = degradations[i];
      if (code === 'MATERIAL_MAPS' || code === 'TEXTURE_UNREADABLE') warnings.add('THREE_TEXTURE', message, scene);
    }
    if (info.autoReset) info.reset();
    info.render.frame++;
    info.render.calls += shadecast.stats.draws;
    info.render.triangles += shadecast.stats.triangles;
    if ('isScene' in scene) (scene.onAfterRender as (...args: unknown[]) => void)(this, scene, camera);
    this.resources.waiting?.then(this.redraw);
  }

  /** Compiles and uploads without blocking the page. After it, the first frame is complete, environment and all. */
  async compileAsync<T extends THREE.Object3D>(object: T, camera: THREE.Camera, targetScene?: THREE.Scene | null): Promise<T> {
    check(object, camera);
    // An object that has yet to join its scene is compiled with that scene's lights.
    const guest = targetScene && targetScene !== object as THREE.Object3D && !object.parent ? targetScene : null;
    const mirror = (): [Scene, Camera] | null => {
      guest?.children.push(object);
      try {
        return this.mirror(targetScene ?? object, camera);
      } finally {
        guest?.children.pop();
      }
    };
    let mirrored = mirror();
    if (this.resources.waiting) mirrored = await this.resources.waiting.then(mirror);
    if (mirrored) await this.shadecast.prepare(...mirrored);
    return object;
  }

  /** Does nothing: `render` compiles what it needs, and `compileAsync` does so ahead. */
  compile(_object: THREE.Object3D, _camera: THREE.Camera): Set<THREE.Material> {
    return new Set();
  }

  /**
   * What stands for a three.js object in Shadecast: for setting what three.js has no name for, such as a lamp's `radius` or a
   * scene's `haze`. For a mesh it is a node whose children are the meshes, from the first frame on. Other than a camera, the
   * object must be in its scene, and it gets a new mirror if it is out of that for a frame.
   */
  mirrorOf(scene: THREE.Scene): Scene;
  mirrorOf(camera: THREE.Camera): Camera;
  mirrorOf(light: THREE.DirectionalLight): Extract<Light, { type: 'directional' }>;
  mirrorOf(light: THREE.SpotLight): Extract<Light, { type: 'spot' }>;
  mirrorOf(light: THREE.PointLight): Extract<Light, { type: 'point' }>;
  mirrorOf(object: THREE.Object3D): SceneNode;
  mirrorOf(object: THREE.Object3D): SceneNode {
    if (object?.isObject3D && 'isCamera' in object) return this.mirrorCamera(object as THREE.Camera);
    let root = object;
    while (root?.parent) root = root.parent;
    const hasMirror = root?.isObject3D && 'isScene' in root
      && (root === object || 'geometry' in object || ('isLight' in object && !isFill(object)));
    if (!hasMirror) {
      throw new ShadecastError('INVALID_VALUE', 'Only a scene, a camera, or a mesh, sun or lamp that is in a scene has a mirror.');
    }
    if (root === object) return this.sceneMirror(root).scene;
    const mirror = this.sceneMirror(root).mirrorOf(object);
    return mirror instanceof Drawable ? mirror.node : mirror.light;
  }

  /** Stops the animation loop, frees everything on the GPU, and gives the context back. */
  dispose(): void {
    this.setAnimationLoop(null);
    this.shadecast.dispose();
    this.scenes = new WeakMap();
    this.last = this.unprocessed = null;
  }

  /** react-three-fiber calls this when it has done with a renderer. */
  forceContextLoss(): void {
    this.dispose();
  }

  private readonly endTask = (): void => {
    this.isDrawn = false;
  };

  private readonly redraw = (): void => {
    if (!this.resources.waiting) return;
    this.resources.waiting = null;
    const mirrored = this.last && this.mirror(...this.last);
    if (mirrored) this.shadecast.render(...mirrored);
  };

  private mirror(scene: THREE.Object3D, source: THREE.Camera): [Scene, Camera] | null {
    const { warnings } = this.resources;
    this.applySettings();
    if (scene.matrixWorldAutoUpdate) scene.updateMatrixWorld();
    if (!source.parent && source.matrixWorldAutoUpdate) source.updateMatrixWorld();
    if ('isScene' in scene) (scene.onBeforeRender as (...args: unknown[]) => void)(this, scene, source, null);
    if ('isArrayCamera' in source) warnings.add('THREE_RENDERER', 'its own view is drawn, and not those of its cameras.', source);
    let camera: Camera;
    try {
      camera = this.mirrorCamera(source);
    } catch (error) {
      warnings.refused(error, source);
      return null;
    }
    return [this.mirrorScene(scene, source, camera), camera];
  }

  private applySettings(): void {
    const { shadecast, resources, toneMapping } = this;
    const ignore = (name: string): void => resources.warnings.add('THREE_RENDERER', `${name} is ignored.`, SELF);
    if (!TONE_MAPPINGS[toneMapping]) ignore('a custom toneMapping');
    if (this.clippingPlanes.length) ignore('clippingPlanes');
    if (this.scissorTest || this.viewport) ignore('a viewport or scissor');
    if (this.xr.enabled) resources.warnings.add('THREE_XR', 'XR is not supported. The scene is drawn on the canvas alone.', SELF);
    shadecast.toneMapping = TONE_MAPPINGS[toneMapping] ?? 'none';
    shadecast.exposure = toneMapping ? nonNegative(this.toneMappingExposure) : 1;
    shadecast.outputSpace = this.outputColorSpace === 'srgb-linear' ? 'linear' : 'srgb';
    resources.shadows = !!this.shadowMap.enabled;
    resources.localClipping = this.localClippingEnabled;
    resources.pixelRatio = this.getPixelRatio();
  }

  private mirrorCamera(source: THREE.Camera): Camera {
    if (!this.cameras.has(source)) this.cameras.set(source, new CameraMirror());
    return this.cameras.get(source)!.update(source, this.resources);
  }

  private sceneMirror(root: THREE.Object3D): SceneMirror {
    if (!this.scenes.has(root)) this.scenes.set(root, new SceneMirror(root, this.resources, this.panoramas));
    return this.scenes.get(root)!;
  }

  private mirrorScene(root: THREE.Object3D, source: THREE.Camera | null, camera: Camera | null): Scene {
    if (!source) root.updateMatrixWorld();
    return this.sceneMirror(root).update({ renderer: this as never, source, camera, clear: this.clearColor });
  }

  private divert(scene: THREE.Object3D, camera: THREE.Camera, target: THREE.Texture): void {
    // Any other mapping marks a cube or a filtered panorama.
    const isFlat = target.mapping === UV_MAPPING;
    if (isFlat && !(this.unprocessed && isEffect(scene))) {
      this.resources.warnings.add('THREE_RENDER_TARGET', 'render targets are not drawn into, so post-processing is left out.', scene);
    }
    if (isEffect(scene)) {
      const { uniforms } = (scene as THREE.Mesh<THREE.BufferGeometry, THREE.ShaderMaterial>).material;
      const input = (uniforms?.envMap ?? uniforms?.tEquirect)?.value;
      if (input) this.panoramas.record(target, input);
    } else if ('isScene' in scene) {
      const { near, far, matrixWorld } = camera as THREE.PerspectiveCamera;
      camera.updateWorldMatrix(true, false);
      this.panoramas.record(target, { scene, near, far, position: matrixWorld.elements.slice(12, 15) as never });
      if (isFlat) this.unprocessed = [scene, camera];
    }
  }

  private countMemory(): { geometries: number; textures: number } {
    const [geometries, textures] = [new Set(), new Set()];
    for (const mirror of this.last ? this.sceneMirror(this.last[0]).mirrors.values() : []) {
      for (const { geometry, look } of mirror instanceof Drawable ? mirror.parts : []) {
        if (geometry) geometries.add((mirror as Drawable).object.geometry);
        for (const texture of look?.textures ?? []) textures.add(texture.source);
      }
    }
    return { geometries: geometries.size, textures: textures.size };
  }
}

function check(scene: THREE.Object3D, camera: THREE.Camera): void {
  if (scene?.isObject3D && camera?.isCamera) return;
  throw new ShadecastError('INVALID_VALUE', 'ThreeRenderer draws a three.js scene with a three.js camera.');
}

/** Passes and filters draw a lone mesh that covers the picture, or a scene of nothing else. */
function isEffect(root: THREE.Object3D): boolean {
  const { material } = (root.children.length === 1 ? root.children[0] : root) as THREE.Mesh<THREE.BufferGeometry, THREE.ShaderMaterial>;
  return !!material?.isShaderMaterial;
}
