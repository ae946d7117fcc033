import type { Environment } from 'shadecast/environment';
import { type GltfModel, loadGltf } from 'shadecast/gltf';
import { type Property, warnOfValue } from './attributes.js';
import { Download, sharedPanorama } from './downloads.js';
import { Hotspots } from './hotspots.js';
import { dismiss, enrol, wake } from './painter.js';
import { Parts } from './parts.js';
import { Picture } from './picture.js';
import { Playback } from './playback.js';
import { Rig, wantsCalm } from './rig.js';
import { watchSight } from './sight.js';
import { Stage } from './stage.js';
import type { Emit, ViewerBase } from './events.js';

/** What changes the picture without moving the camera or loading anything. */
const IN_PICTURE: Property[] = ['animationName', 'autoplay', 'exposure', 'toneMapping', 'shadowIntensity'];

/** All that one tag does: it follows the attributes, loads what they name, and keeps the picture current. */
export class Presenter {
  readonly stage = new Stage();
  readonly parts: Parts;
  readonly rig: Rig;
  readonly picture: Picture;
  readonly playback: Playback;
  /** The `src` for which `load` has been fired. */
  loadedUrl: string | null = null;

  readonly #host: ViewerBase;
  readonly #hotspots: Hotspots;
  readonly #model: Download<GltfModel>;
  readonly #lighting: Download<Environment>;
  readonly #skybox: Download<Environment>;
  /** There while the tag is in a page. */
  #life: AbortController | null = null;
  #near = false;
  /** The scene's revision when last looked at. It is null until the page is handed the scene, and so may edit it at any time. */
  #revision: number | null = null;
  #queued = false;
  /** The address of a model that is on the stage, and has yet to be announced. */
  #arrived: string | null = null;
  #revealed = false;
  #progress = 1;
  #environment: Environment | null = null;

  constructor(host: ViewerBase) {
    const { stage } = this;
    const { scene } = stage;
    this.#host = host;
    this.parts = new Parts(host);
    this.rig = new Rig(host, this.redraw);
    this.playback = new Playback(this.#emit);
    this.#hotspots = new Hotspots(host, this.parts.spots, wake);
    this.picture = new Picture(this.parts.view, {
      scene: scene.add(this.rig.camera),
      camera: this.rig.camera,
      advance: (seconds): void => this.#advance(seconds),
      onDrawn: (): void => this.#drawn(),
      onError: (error): void => this.#fail('renderfailure', error),
    });
    this.#model = new Download(loadGltf, (model) => this.#show(model), this.#report);
    this.#lighting = new Download(sharedPanorama, (environment) => {
      stage.light((this.#environment = environment));
      this.#renew();
      if (this.#life) this.#emit('environment-change');
    }, this.#report);
    this.#skybox = new Download(sharedPanorama, (environment) => {
      scene.backdrop = environment;
      this.#renew();
    }, this.#report);
  }

  readonly redraw = (): void => {
    this.picture.touch();
    if (this.picture.wanted) wake();
  };

  connect(): void {
    const { rig, picture, parts } = this;
    parts.style();
    // It may have been moved to another document.
    this.#life?.abort();
    watchSight(parts.view, {
      onNear: (): void => this.load(true),
      onScreen: (visible): void => {
        picture.onScreen = visible;
        this.#configure();
        this.#announce();
        wake();
      },
      onResize: (width, height): void => {
        picture.size = { width, height };
        rig.aspect = picture.shape.width / picture.shape.height;
        this.redraw();
      },
      onScroll: (): void => {
        for (const name of ['cameraOrbit', 'cameraTarget', 'fieldOfView'] as const) if (/env/i.test(this.#host[name])) this.follow(name);
      },
    }, (this.#life = new AbortController()).signal);
    rig.connect(parts.view);
    this.#configure();
    this.load();
  }

  /** Frees everything. What the page has added to the scene stays there. */
  disconnect(): void {
    this.#life?.abort();
    this.#life = this.loadedUrl = null;
    this.#near = this.picture.onScreen = false;
    this.rig.disconnect();
    for (const download of [this.#model, this.#lighting, this.#skybox]) download.want(null);
    this.picture.serve(null);
  }

  /** Acts on an attribute that has been set, even to what it was: that is how a page brings the camera back. */
  follow(property: Property): void {
    const { rig, playback } = this;
    const host = this.#host;
    const download = { src: this.#model, environmentImage: this.#lighting, skyboxImage: this.#skybox }[property as string];
    if (download?.failed) download.url = '';
    if (download || property === 'loading') this.load();
    else if (property === 'cameraTarget') rig.aim();
    else if (property === 'fieldOfView') rig.zoom();
    else if (property.endsWith('Orbit')) rig.circle(property === 'cameraOrbit');
    else if (property === 'animationName') playback.choose(this.stage.model, host.animationName);
    else if (property === 'variantName') this.#dress();
    else if (property === 'autoplay' && !host.autoplay) playback.pause();
    else if (property === 'autoplay' && !wantsCalm()) playback.play();
    this.#configure();
    if (IN_PICTURE.includes(property)) this.redraw();
  }

  /** Fetches what the attributes name, once the script that is setting them has finished. */
  load(isNear?: boolean): void {
    const host = this.#host;
    this.#near ||= !!isNear;
    if (this.#queued) return;
    this.#queued = true;
    queueMicrotask(() => {
      this.#queued = false;
      const src = host.src?.trim() || null;
      if (!this.#life || (src && !this.#near && host.loading !== 'eager')) return;
      const lighting = host.environmentImage ?? host.skyboxImage;
      if (src !== this.#model.url) this.loadedUrl = this.#arrived = null;
      this.#model.want(src);
      this.#lighting.want(!src || lighting === 'neutral' || lighting === 'legacy' ? null : lighting);
      this.#skybox.want(src && host.skyboxImage);
    });
  }

  /** From now on the scene is checked for edits before each frame of the page. */
  watchScene(): void {
    this.#revision ??= this.stage.scene.revision;
    wake();
  }

  /** Measures the model again, and goes back to the view that the attributes give. */
  reframe(): void {
    this.stage.fit();
    this.rig.reset(this.stage.extent);
    this.redraw();
  }

  /** Calls back with a canvas that holds the picture, once what is loading is there; or with null, if there is no picture. */
  async capture(take: (canvas: HTMLCanvasElement | null) => void): Promise<void> {
    this.load(true);
    await null;
    if (!this.picture.content && !this.#busy) return take(null);
    this.picture.captures.push(take);
    this.redraw();
  }

  get #busy(): boolean {
    return this.#model.share + this.#lighting.share + this.#skybox.share < 3;
  }

  readonly #emit: Emit = (type, detail) => void this.#host.dispatchEvent(new CustomEvent(type, { detail }));

  #configure(): void {
    const { picture, parts } = this;
    const { toneMapping, exposure, shadowIntensity, alt, cameraControls, poster, loading } = this.#host;
    const curve = toneMapping === 'linear' ? 'none' : toneMapping;
    picture.toneMapping = curve === 'auto' || curve === 'commerce' ? 'neutral' : curve;
    picture.exposure = exposure;
    this.stage.shadowIntensity = shadowIntensity;
    this.rig.configure(picture.onScreen && !!this.stage.model);
    parts.describe(alt, cameraControls);
    parts.cover(!this.#revealed, this.#life && poster, loading === 'eager' ? loading : 'lazy');
  }

  #show(model: GltfModel | null): void {
    const { stage, picture } = this;
    const isFirst = !stage.model;
    stage.show(model);
    if (isFirst || !model) stage.light(this.#environment);
    this.#arrived = model && this.#model.url;
    this.#revealed &&= !!model;
    picture.content = null;
    this.#hotspots.clear();
    this.#dress();
    this.playback.choose(model, this.#host.animationName);
    this.reframe();
    this.#configure();
    if (!model) return dismiss(picture);
    stage.dimLights();
    enrol(picture);
  }

  #dress(): void {
    const { model } = this.stage;
    const name = this.#host.variantName;
    if (!model) return;
    model.variant = model.variants.find((variant) => variant === name) ?? null;
    if (name && !model.variant) warnOfValue('variantName', name, 'one of availableVariants');
    this.#renew();
  }

  /** For a change that may need other shaders, which are then compiled without blocking the page. */
  #renew(): void {
    this.picture.content &&= {};
    this.redraw();
  }

  readonly #report = (error?: unknown): void => {
    const { picture } = this;
    const active = [this.#model, this.#lighting, this.#skybox].filter(({ url }) => url);
    const share = this.#busy ? active.reduce((sum, download) => sum + download.share, 0) / active.length : 1;
    // A new model is held back until its light is there.
    if (!this.#busy && this.stage.model) picture.content ??= {};
    else if (!this.#busy) picture.serve(null);
    if (picture.wanted) wake();
    // A file that names further files would make it fall.
    if (share > this.#progress || (this.#progress === 1 && share < 1)) {
      this.parts.progress = this.#progress = share;
      if (this.#life) this.#emit('progress', { totalProgress: share });
    }
    if (error) this.#fail('loadfailure', error);
    this.#announce();
  };

  #fail(type: 'loadfailure' | 'renderfailure', error: unknown): void {
    console.warn('<shadecast-viewer>:', error);
    this.#emit('error', { type, sourceError: error as Error });
  }

  /** A tag on screen says `load` once the picture is there. Any other cannot wait for that. */
  #announce(isDrawn?: boolean): void {
    const url = this.#arrived;
    if (!url || !this.picture.content || (this.picture.onScreen && !isDrawn)) return;
    this.#arrived = null;
    this.loadedUrl = url;
    this.#emit('load', { url });
  }

  #advance(seconds: number): void {
    const { picture, stage: { model }, rig } = this;
    const { shape } = picture;
    const source = rig.advance(seconds);
    const plays = this.playback.advance(seconds);
    if (this.#wasEdited() || plays || source) picture.touch();
    if (model && !picture.stale) this.#hotspots.place(model.root, rig.camera, shape);
    if (source) this.#emit('camera-change', { source });
    if (this.#revision !== null) wake();
  }

  #wasEdited(): boolean {
    const last = this.#revision;
    return last !== null && last !== (this.#revision = this.stage.scene.revision);
  }

  #drawn(): void {
    const { picture, stage: { model }, rig } = this;
    if (model) this.#hotspots.place(model.root, rig.camera, picture.shape);
    if (!this.#revealed) {
      this.#revealed = true;
      this.#configure();
    }
    this.#announce(true);
  }
}
