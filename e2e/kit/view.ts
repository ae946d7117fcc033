import { type Camera, type Light, Renderer, type RendererOptions, type Scene, type Vec3 } from 'shadecast';
import { type Intercept, spyOn } from './gl-spy.js';
import { Picture } from './picture.js';

/** Options under which a pixel is the light that reached it, and nothing else. */
export const PLAIN = {
  toneMapping: 'none', exposure: 1, bloom: false, bloomStrength: 0.04, bloomThreshold: 1, antialias: false, pixelRatio: 1,
  shadowFilter: '3x3', shadowCullFace: 'none', shadowMemory: 'auto', shadowCubes: 4, frustumCulling: true,
} satisfies RendererOptions;

const SEEN_PICTURES = 12;
const open = new Set<View>();
let shared: View | undefined;
let seen: Picture[] = [];

export function keep(picture: Picture) {
  // The first few and the last.
  seen[Math.min(seen.length, SEEN_PICTURES - 1)] = picture;
  return picture;
}

export class View {
  readonly canvas = document.createElement('canvas');
  readonly renderer: Renderer;

  /** A new renderer, disposed of when the test ends. Its GL calls go through `intercepts`, first to last. */
  constructor(width: number, height: number, options: RendererOptions = {}, ...intercepts: Intercept[]) {
    this.resize(width, height);
    if (intercepts.length) spyOn(this.canvas, intercepts);
    this.renderer = new Renderer(this.canvas, { ...PLAIN, ...options });
    open.add(this);
  }

  get gl() {
    return this.canvas.getContext('webgl2')!;
  }

  /** A copy of the renderer's stats that can leave the page. */
  get stats() {
    const { stats } = this.renderer;
    const degradations = stats.degradations.map(({ code }) => code);
    return { ...stats, degradations, unshadowedLights: stats.unshadowedLights.map(({ name }) => name) };
  }

  resize(width: number, height: number) {
    this.canvas.style.cssText = `position: absolute; width: ${width}px; height: ${height}px; visibility: hidden`;
    document.body.append(this.canvas);
  }

  draw(scene: Scene, camera: Camera) {
    this.renderer.render(scene, camera);
    return keep(Picture.of(this.canvas));
  }

  drawUnshadowed(scene: Scene, camera: Camera, light: Light) {
    light.castShadow = false;
    const picture = this.draw(scene, camera);
    light.castShadow = true;
    return picture;
  }

  /** The share of a scene's only light that gets past the casters to each pixel. */
  visibility(scene: Scene, camera: Camera, light: Light) {
    return this.draw(scene, camera).over(this.drawUnshadowed(scene, camera, light));
  }

  /** The pixel at which a point of the world appears. */
  project(camera: Camera, point: Vec3) {
    const matrix = camera.worldMatrix;
    const [x, y, z] = [0, 4, 8].map((axis) => point.reduce((sum, value, i) => sum + (value - matrix[12 + i]) * matrix[axis + i], 0));
    const span = camera.type === 'perspective' ? -2 * z * Math.tan(camera.fov * Math.PI / 360) : camera.height;
    const { width, height } = this.canvas;
    return span > 0 ? [width / 2 + x / span * height, height / 2 - y / span * height] : [NaN, NaN];
  }

  /** Also gives the context back, since a browser allows only a few. */
  dispose() {
    open.delete(this);
    this.renderer.dispose();
    this.canvas.remove();
    const error = this.gl.getError();
    if (error && !this.gl.isContextLost()) console.error(`GL error 0x${error.toString(16)}`);
    this.gl.getExtension('WEBGL_lose_context')?.loseContext();
  }
}

/** The renderer that tests share, to compile its shaders once, with these options. */
export function sharedView(width: number, height: number, options: RendererOptions = {}) {
  shared ??= new View(width, height);
  open.delete(shared);
  shared.resize(width, height);
  Object.assign(shared.renderer, PLAIN, options);
  return shared;
}

/** What a renderer that has never seen the scene makes of it. */
export function drawAfresh({ canvas, renderer }: View, scene: Scene, camera: Camera, overrides: RendererOptions = {}) {
  const options = Object.fromEntries(Object.keys(PLAIN).map((name) => [name, renderer[name as keyof typeof PLAIN]]));
  const fresh = new View(canvas.width, canvas.height, { ...options, ...overrides });
  const picture = fresh.draw(scene, camera);
  fresh.dispose();
  return picture;
}

/** Ends a test. Returns the pictures that it drew as base64 PNGs, if they are wanted. */
export function tidyUp(wantPictures: boolean) {
  for (const view of open) view.dispose();
  const pictures = wantPictures ? seen : [];
  seen = [];
  return pictures.map(({ width, height, data }) => {
    const canvas = Object.assign(document.createElement('canvas'), { width, height });
    canvas.getContext('2d', { willReadFrequently: true })!.putImageData(new ImageData(data, width, height), 0, 0);
    return canvas.toDataURL().split(',')[1];
  });
}
