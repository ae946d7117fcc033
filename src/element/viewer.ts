import { type Material, type PerspectiveCamera, type Scene, ShadecastError } from 'shadecast';
import { type Hit, pick } from 'shadecast/controls';
import type { GltfModel } from 'shadecast/gltf';
import { attributeOf, PROPERTIES, readProperty, UNSUPPORTED, warn, writeProperty } from './attributes.js';
import { wake } from './painter.js';
import { copyCanvas } from './picture.js';
import { Presenter } from './presenter.js';
import type { ViewerBase } from './events.js';
import { DEGREES_PER_RADIAN, type Vector3D, vector3D } from './values.js';

// A server has no HTMLElement, and only imports this.
const Base = (globalThis.HTMLElement ?? Object) as unknown as new () => ViewerBase;

/** `<shadecast-viewer>`: a model on a page, with model-viewer's attributes. */
export class ShadecastViewerElement extends Base {
  static readonly observedAttributes: readonly string[] = [...PROPERTIES.map(attributeOf), ...UNSUPPORTED];

  readonly #presenter = new Presenter(this);

  static {
    for (const name of PROPERTIES) {
      Object.defineProperty(this.prototype, name, {
        configurable: true,
        get(): unknown {
          return readProperty(this, name);
        },
        set(value: unknown): void {
          writeProperty(this, name, value);
        },
      });
    }
  }

  /** The scene beneath. Any edit to it shows in the next frame. */
  get scene(): Scene {
    return this.#share(this.#presenter.stage.scene);
  }

  /** What `loadGltf` made of `src`. The tag disposes of it when it is replaced or removed. */
  get model(): GltfModel | null {
    return this.#share(this.#presenter.stage.model);
  }

  /** For `pick` and `project`. The tag steers it. */
  get camera(): PerspectiveCamera {
    return this.#share(this.#presenter.rig.camera);
  }

  /** Whether `load` has been fired for the present `src`. */
  get loaded(): boolean {
    return this.#presenter.loadedUrl === this.src?.trim();
  }

  get availableAnimations(): string[] {
    return this.#presenter.stage.model?.animations.map(({ name }) => name) ?? [];
  }

  get availableVariants(): string[] {
    return [...this.#presenter.stage.model?.variants ?? []];
  }

  get paused(): boolean {
    return !this.#presenter.playback.playing;
  }

  /** Of the chosen clip, in seconds. */
  get duration(): number {
    return this.#presenter.playback.clip?.duration ?? 0;
  }

  get currentTime(): number {
    return this.#presenter.playback.clip?.time ?? 0;
  }
  set currentTime(seconds: number) {
    this.#presenter.playback.clip?.seek(seconds);
    this.#presenter.redraw();
  }

  /** 1 by default; below 0 plays backwards. */
  get timeScale(): number {
    return this.#presenter.playback.speed;
  }
  set timeScale(speed: number) {
    if (!Number.isFinite(speed)) throw new ShadecastError('INVALID_VALUE', 'timeScale must be a finite number.');
    this.#presenter.playback.speed = speed;
    wake();
  }

  /** Plays the chosen clip, now or once it has loaded: for ever, or so many times. */
  play(options?: { repetitions?: number }): void {
    this.#presenter.playback.play(options?.repetitions);
    wake();
  }

  pause(): void {
    this.#presenter.playback.pause();
  }

  /** The picture, with its shadows settled unless it is moving. It waits for what is loading, and works off screen. */
  toBlob({ mimeType = 'image/png', qualityArgument }: { mimeType?: string; qualityArgument?: number } = {}): Promise<Blob> {
    return new Promise((resolve, reject) => this.#presenter.capture((canvas) => {
      const refuse = (): void => reject(new ShadecastError('NO_FRAME', 'There is no picture. The tag must be in a page, with a model.'));
      if (!canvas) return refuse();
      const copy = document.createElement('canvas');
      const context = copyCanvas(copy, canvas);
      // JPEG has no alpha, and would put black behind the model.
      Object.assign(context, { globalCompositeOperation: 'destination-over', fillStyle: '#fff' });
      if (mimeType === 'image/jpeg') context.fillRect(0, 0, copy.width, copy.height);
      copy.toBlob((blob) => (blob ? resolve(blob) : refuse()), mimeType, qualityArgument);
    }));
  }

  /** Where the camera is now, in radians and metres. As a string it suits `camera-orbit`. */
  getCameraOrbit(): { theta: number; phi: number; radius: number; toString(): string } {
    const { azimuth, polar, distance: radius } = this.#presenter.rig.orbit;
    const [theta, phi] = [azimuth / DEGREES_PER_RADIAN, polar / DEGREES_PER_RADIAN];
    return { theta, phi, radius, toString: (): string => `${theta}rad ${phi}rad ${radius}m` };
  }

  getCameraTarget(): Vector3D {
    return vector3D(this.#presenter.rig.orbit.target);
  }

  /** Vertical, in degrees. */
  getFieldOfView(): number {
    return this.#presenter.rig.camera.fov;
  }

  getDimensions(): Vector3D {
    return vector3D(this.#presenter.stage.extent.size);
  }

  getBoundingBoxCenter(): Vector3D {
    return vector3D(this.#presenter.stage.extent.centre);
  }

  /** Ends a glide at once. */
  jumpCameraToGoal(): void {
    this.#presenter.rig.finish();
  }

  /** Frames the model and lays the floor again, after the page has moved or resized it. */
  updateFraming(): void {
    this.#presenter.reframe();
  }

  updateHotspot({ name, position, normal }: { name: string; position?: string; normal?: string }): void {
    for (const child of this.children) {
      if (child.slot === name && position) child.setAttribute('data-position', position);
      if (child.slot === name && normal) child.setAttribute('data-normal', normal);
    }
  }

  /** The point of the model under a pointer, in the world. */
  positionAndNormalFromPoint(clientX: number, clientY: number): { position: Vector3D; normal: Vector3D } | null {
    const hit = this.#pick(clientX, clientY);
    return hit && { position: vector3D(hit.point), normal: vector3D(hit.normal) };
  }

  materialFromPoint(clientX: number, clientY: number): Material | null {
    return this.#share(this.#pick(clientX, clientY)?.mesh.material ?? null);
  }

  /** @internal */
  connectedCallback(): void {
    // A property that was set before the tag was defined hides the accessor.
    for (const name of PROPERTIES) {
      const value = this[name];
      if (Object.hasOwn(this, name) && delete this[name]) writeProperty(this, name, value);
    }
    this.#presenter.connect();
  }

  /** @internal A move is a removal and an insertion, so a removal counts only if the tag is still out afterwards. */
  disconnectedCallback(): void {
    setTimeout(() => this.isConnected || this.#presenter.disconnect());
  }

  /** @internal */
  attributeChangedCallback(name: string, _old: string | null, value: string | null): void {
    const property = PROPERTIES.find((each) => attributeOf(each) === name);
    if (property) this.#presenter.follow(property);
    else if (value !== null) warn(`The attribute "${name}" is not supported, and is ignored.`);
  }

  #share<T>(part: T): T {
    this.#presenter.watchScene();
    return part;
  }

  #pick(clientX: number, clientY: number): Hit | null {
    const { stage: { model }, rig, parts } = this.#presenter;
    return model && pick({ clientX, clientY }, model.root, rig.camera, parts.view);
  }
}
