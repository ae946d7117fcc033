import { type Light, Mesh, OrthographicCamera, PhongMaterial, planeGeometry, Renderer, Scene, type SceneNode, type Vec3 } from 'shadecast';

export const SIZE = 256;
/** The side of the floor that the camera sees, in metres. */
const VIEW = 8;
export const PIXEL = VIEW / SIZE;

const PLAIN = { toneMapping: 'none', exposure: 1, bloom: false, antialias: false, pixelRatio: 1, shadowFilter: '3x3' } as const;

const reader = Object.assign(document.createElement('canvas'), { width: SIZE, height: SIZE })
  .getContext('2d', { willReadFrequently: true })!;

/** A picture of the floor from straight above, read by position in metres. */
export class Picture {
  readonly image: ImageData;

  /** Call it in the task that drew. A canvas of another shape gives its middle. */
  constructor(canvas: HTMLCanvasElement) {
    const side = Math.min(canvas.width, canvas.height);
    reader.drawImage(canvas, (canvas.width - side) / 2, (canvas.height - side) / 2, side, side, 0, 0, SIZE, SIZE);
    this.image = reader.getImageData(0, 0, SIZE, SIZE);
    reader.clearRect(0, 0, SIZE, SIZE);
  }

  /** Red, green and blue from 0 to 255. */
  at(x: number, z: number): Vec3 {
    const start = 4 * (Math.floor(SIZE / 2 + z / PIXEL) * SIZE + Math.floor(SIZE / 2 + x / PIXEL));
    const { data } = this.image;
    return [data[start], data[start + 1], data[start + 2]];
  }

  /** The green channel as linear light. */
  light(x: number, z: number): number {
    const value = this.at(x, z)[1] / 255;
    return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
  }
}

export interface Outcome {
  /** Null if the browser lacks what the check needs. */
  passed: boolean | null;
  /** What was measured, and what it should have been. */
  detail: string;
  picture?: Picture;
}

export interface Check {
  name: string;
  run(bench: Bench): Promise<Outcome>;
}

/** Whether it settles within five seconds. */
export function inTime(promise: Promise<unknown>): Promise<boolean> {
  return Promise.race([promise.then(() => true, () => false), new Promise<boolean>((resolve) => setTimeout(resolve, 5000, false))]);
}

/** One renderer for all the checks, over a matt white floor in the dark. */
export class Bench {
  readonly renderer: Renderer;
  readonly gl: WebGL2RenderingContext;
  readonly matt = new PhongMaterial({ specular: [0, 0, 0] });
  /** Every degradation that any check met. */
  readonly degradations = new Map<string, string>();
  private readonly canvas: HTMLCanvasElement;
  private readonly camera = new OrthographicCamera({ height: VIEW, position: [0, 10, 0], far: 20 }).lookAt([0, 0, 0]);
  private scene = new Scene();

  constructor(canvas: HTMLCanvasElement) {
    this.canvas = canvas;
    this.renderer = new Renderer(canvas, PLAIN);
    this.gl = canvas.getContext('webgl2')!;
  }

  /** Starts again with the floor and these. */
  arrange(...nodes: SceneNode[]): Scene {
    Object.assign(this.renderer, PLAIN);
    return (this.scene = new Scene({ ambient: [0, 0, 0] }).add(new Mesh(planeGeometry(VIEW * 1.5), this.matt), ...nodes));
  }

  async draw(): Promise<Picture> {
    await this.renderer.prepare(this.scene, this.camera);
    return this.drawNow();
  }

  drawNow(): Picture {
    this.renderer.render(this.scene, this.camera);
    for (const { code, message } of this.renderer.stats.degradations) this.degradations.set(code, message);
    return new Picture(this.canvas);
  }

  /** Draws a frame, and lists the arguments of each call that it makes to these GL methods. */
  drawWatching(...methods: (keyof WebGL2RenderingContext)[]): [Picture, calls: unknown[][]] {
    const { gl } = this;
    const calls: unknown[][] = [];
    for (const name of methods) {
      const method = gl[name] as (...args: unknown[]) => unknown;
      Reflect.set(gl, name, (...args: unknown[]) => calls.push(args) && method.apply(gl, args));
    }
    try {
      return [this.drawNow(), calls];
    } finally {
      for (const name of methods) Reflect.deleteProperty(gl, name);
    }
  }

  async drawWithAndWithoutShadow(light: Light): Promise<[shadowed: Picture, bare: Picture]> {
    light.castShadow = false;
    const bare = await this.draw();
    light.castShadow = true;
    return [await this.draw(), bare];
  }
}
