import { ShadecastError } from 'shadecast';
import type * as THREE from 'three';
import { WEBGL_COORDINATES } from './constants.js';
import { createCanvas, fromSrgb } from './pixels.js';
import type { Clear } from './surroundings.js';
import { clamp, type Rgb } from './values.js';

const nothing = (): void => {};

function colorFrom(color: THREE.ColorRepresentation): Rgb {
  if (typeof color === 'object') return color;
  let bytes: ArrayLike<number> = [(+color >> 16) & 255, (+color >> 8) & 255, +color & 255];
  if (typeof color === 'string') {
    const context = createCanvas(1, 1).getContext('2d', { willReadFrequently: true })!;
    // three.js ignores a colour's alpha.
    context.fillStyle = color.replace(/^(rgb|hsl)a(\(.*),[^,]*$/, '$1$2)');
    context.fillRect(0, 0, 1, 1);
    bytes = context.getImageData(0, 0, 1, 1).data;
  }
  return { r: fromSrgb(bytes[0] / 255), g: fromSrgb(bytes[1] / 255), b: fromSrgb(bytes[2] / 255) };
}

/** The settings and small methods of WebGLRenderer that programs, loaders and add-ons call. None of them draws. */
export abstract class RendererSurface {
  toneMapping: THREE.ToneMapping = 0;
  toneMappingExposure = 1;
  outputColorSpace = 'srgb';
  /** Only `enabled` counts: Shadecast chooses the filter, and knows by itself when a map is stale. */
  readonly shadowMap = { enabled: false, type: 1 as THREE.ShadowMapType, autoUpdate: true, needsUpdate: false };
  autoClear = true;
  clippingPlanes: THREE.Plane[] = [];
  localClippingEnabled = false;
  readonly coordinateSystem = WEBGL_COORDINATES;
  readonly capabilities = { isWebGL2: true, maxTextureSize: 4096, maxSamples: 4, precision: 'highp', getMaxAnisotropy: (): number => 16 };
  /** With no compressed formats on offer, KTX2Loader gives plain pixels. */
  readonly extensions = { has: (_name: string): boolean => false, get: (_name: string): null => null };
  readonly state = { buffers: { depth: { getReversed: (): boolean => false } } };
  readonly renderLists = { dispose: nothing };
  readonly xr = {
    enabled: false,
    isPresenting: false,
    addEventListener: nothing,
    removeEventListener: nothing,
    setAnimationLoop: nothing,
    setReferenceSpaceType: nothing,
    getSession: (): null => null,
    setSession: (_session: unknown): Promise<void> =>
      Promise.reject(new ShadecastError('THREE_XR', 'Shadecast cannot draw to an XR session. Use WebGLRenderer for that.')),
  };

  protected readonly clearColor: Clear;
  protected target: THREE.WebGLRenderTarget | null = null;
  /** Whether the canvas has been drawn to in this task, and not cleared since. */
  protected isDrawn = false;
  protected scissorTest = false;
  protected viewport: number[] | null = null;
  private width: number;
  private height: number;
  private pixelRatio = 1;
  private frameRequest = 0;

  protected constructor(readonly domElement: HTMLCanvasElement, alpha: boolean) {
    this.width = domElement.width;
    this.height = domElement.height;
    this.clearColor = { r: 0, g: 0, b: 0, alpha: +!alpha };
  }

  setSize(width: number, height: number, updateStyle = true): void {
    const canvas = this.domElement;
    this.width = width;
    this.height = height;
    this.viewport = null;
    canvas.width = Math.floor(width * this.pixelRatio);
    canvas.height = Math.floor(height * this.pixelRatio);
    if (updateStyle && canvas.style) Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  }

  getSize(target: THREE.Vector2): THREE.Vector2 {
    return target.set(this.width, this.height);
  }

  setPixelRatio(ratio: number = this.pixelRatio): void {
    this.setDrawingBufferSize(this.width, this.height, ratio);
  }

  getPixelRatio(): number {
    return this.pixelRatio;
  }

  setDrawingBufferSize(width: number, height: number, ratio: number): void {
    this.pixelRatio = ratio;
    this.setSize(width, height, false);
  }

  getDrawingBufferSize(target: THREE.Vector2): THREE.Vector2 {
    return this.getSize(target).multiplyScalar(this.pixelRatio).floor();
  }

  setClearColor(color: THREE.ColorRepresentation, alpha = 1): void {
    const { r, g, b } = colorFrom(color);
    Object.assign(this.clearColor, { r, g, b, alpha: clamp(alpha) });
  }

  getClearColor(target: THREE.Color): THREE.Color {
    return target.copy(this.clearColor as Rgb as THREE.Color);
  }

  setClearAlpha(alpha: number): void {
    this.clearColor.alpha = clamp(alpha);
  }

  getClearAlpha(): number {
    return this.clearColor.alpha;
  }

  /** `render` always clears, so this only lets the next one draw although `autoClear` is false. */
  clear(color = true): void {
    if (color && !this.target) this.isDrawn = false;
  }

  clearDepth(): void {}

  clearStencil(): void {}

  initTexture(_texture: THREE.Texture): void {}

  resetState(): void {}

  /** The loop goes on after an error in the callback, which may also replace or stop it. */
  setAnimationLoop(callback: ((time: number) => void) | null): void {
    const step = (time: number): void => {
      this.frameRequest = requestAnimationFrame(step);
      callback!(time);
    };
    if (this.frameRequest) cancelAnimationFrame(this.frameRequest);
    this.frameRequest = callback ? requestAnimationFrame(step) : 0;
  }

  getContext(): WebGL2RenderingContext {
    return this.domElement.getContext('webgl2')!;
  }

  /** Nothing is drawn into a target. What would have been is noted, since an environment may be made of it. */
  setRenderTarget(target: THREE.WebGLRenderTarget | null, _face?: number, _level?: number): void {
    this.target = target;
  }

  getRenderTarget(): THREE.WebGLRenderTarget | null {
    return this.target;
  }

  getActiveCubeFace(): number {
    return 0;
  }

  getActiveMipmapLevel(): number {
    return 0;
  }

  readRenderTargetPixels(): never {
    throw new ShadecastError('THREE_RENDER_TARGET', 'Shadecast draws nothing into render targets. To pick objects, use a Raycaster.');
  }

  setViewport(x: number | THREE.Vector4, y = 0, width = 0, height = 0): void {
    const box = typeof x === 'number' ? [x, y, width, height] : x.toArray();
    this.viewport = `${box}` === `${[0, 0, this.width, this.height]}` ? null : box;
  }

  getViewport(target: THREE.Vector4): THREE.Vector4 {
    return target.fromArray(this.viewport ?? [0, 0, this.width, this.height]);
  }

  setScissor(..._box: unknown[]): void {}

  setScissorTest(on: boolean): void {
    this.scissorTest = on;
  }

  getScissorTest(): boolean {
    return this.scissorTest;
  }
}
