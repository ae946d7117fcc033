import { PerspectiveCamera, Renderer } from 'shadecast';
import { copyCanvas, type Picture } from './picture.js';

/** Below this rate, a moving picture gives up resolution. */
const FRAME_RATE = 30;

/** A renderer that tags take turns with. Its canvas either stands in one tag, or is out of the page and copied from. */
export class Easel {
  readonly canvas = document.createElement('canvas');
  readonly renderer = new Renderer(this.canvas, { alpha: true, bloom: false });
  /** Whose frame it drew last, and whether the canvas stands in that tag. */
  owner: Picture | null = null;
  mounted = false;
  preparing = false;
  settling: Picture | null = null;
  /** The pictures that it may hold data of, and the content of each that it is ready for. */
  readonly #prepared = new WeakMap<Picture, object | null>();
  /** Rises whenever the settling under way is cut short. */
  #turn = 0;

  isReadyFor(picture: Picture): boolean {
    return this.#prepared.get(picture) === picture.content;
  }

  async prepare(picture: Picture): Promise<void> {
    const { content, subject: { scene, camera } } = picture;
    this.#take(picture, false);
    this.#prepared.set(picture, content);
    this.preparing = true;
    try {
      await this.renderer.prepare(scene, camera);
    } finally {
      this.preparing = false;
    }
  }

  /** To stand in the tag saves a copy in every frame, but the picture must be drawn once more when another tag needs the canvas. */
  draw(picture: Picture, mount: boolean): void {
    this.#take(picture, mount);
    this.#render(picture);
    if (this.renderer.stats.contextLost) return;
    picture.stale = false;
    if (!this.mounted) copyCanvas(picture.still, this.canvas);
    if (picture.moving || picture.settled) picture.serve(this.canvas);
    picture.subject.onDrawn();
  }

  /** Refines a picture's shadows, unless something else is drawn first. */
  async settle(picture: Picture, mount: boolean): Promise<void> {
    this.#take(picture, mount);
    const turn = this.#turn;
    this.settling = picture;
    const done = await this.renderer.settle(picture.subject.scene, picture.subject.camera);
    if (turn !== this.#turn) return;
    this.settling = null;
    if (!done || picture.stale) return;
    picture.settled = true;
    if (!this.mounted || picture.captures.length) this.draw(picture, mount);
    if (!mount) this.unmount();
  }

  /** Stops settling. A renderer does that when it is given another camera, so this draws the same view with one. */
  interrupt(): void {
    if (!this.settling) return;
    const { scene, camera: { position, rotation, fov, near, far } } = this.settling.subject;
    this.#endTurn();
    this.renderer.render(scene, new PerspectiveCamera({ position, rotation, fov, near, far }));
  }

  /** Leaves the tag that the canvas stands in with a copy of its picture. */
  unmount(): void {
    const { owner } = this;
    if (!owner || !this.mounted) return;
    this.#endTurn();
    if (owner.content) this.#render(owner);
    if (owner.content && !this.renderer.stats.contextLost) copyCanvas(owner.still, this.canvas);
    else owner.touch();
    this.canvas.remove();
    this.mounted = false;
  }

  /** For a picture whose scene has been emptied: drawing that is what frees the GPU's copies. */
  forget(picture: Picture): void {
    if (!this.#prepared.delete(picture)) return;
    this.unmount();
    this.#endTurn();
    this.owner = null;
    this.canvas.width = this.canvas.height = 1;
    this.renderer.render(picture.subject.scene, picture.subject.camera);
  }

  dispose(): void {
    if (this.mounted) this.owner?.touch();
    this.#endTurn();
    this.canvas.remove();
    this.renderer.dispose();
  }

  #endTurn(): void {
    this.#turn++;
    this.settling = null;
  }

  #render({ subject: { scene, camera } }: Picture): void {
    this.renderer.render(scene, camera);
  }

  #take(picture: Picture, mount: boolean): void {
    const { canvas, renderer } = this;
    if (picture !== this.owner) this.unmount();
    this.#endTurn();
    this.owner = picture;
    renderer.exposure = picture.exposure;
    renderer.toneMapping = picture.toneMapping;
    renderer.targetFrameRate = picture.moving ? FRAME_RATE : null;
    if (mount && !this.mounted) {
      picture.holder.append(canvas);
      picture.still.width = 0;
      this.mounted = true;
    }
    // In the page, the renderer sizes it.
    if (this.mounted && canvas.clientWidth && canvas.clientHeight) return;
    const ratio = Math.min(devicePixelRatio, renderer.maxPixelRatio);
    const [width, height] = [picture.shape.width, picture.shape.height].map((length) => Math.round(length * ratio) || 1);
    if (width !== canvas.width || height !== canvas.height) [canvas.width, canvas.height] = [width, height];
  }
}
