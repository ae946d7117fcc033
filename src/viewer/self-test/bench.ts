import { type Light, Mesh, OrthographicCamera, PhongMaterial, planeGeometry, Renderer, Scene, type SceneNode, type Vec3 } from 'shadecast';

export const SIZE = 256;
/** The side of the floor that the camera sees, in metres. */
const VIEW = 8;
export const PIXEL = VIEW / SIZE;

const PLAIN = { toneMapping: 'none', exposure: 1, bloom: false, antialias: false, pixelRatio: 1, shadowFilter: '3x3' } as const;

/** A picture of the floor from straight above, read by position in metres. */
export class Picture {
  readonly image: ImageData;

  constructor(image: ImageData) {
    this.image = image;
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

/** One renderer for all the checks, over a matt white floor in the dark. */
export class Bench {
  readonly renderer: Renderer;
  readonly matt = new PhongMaterial({ specular: [0, 0, 0] });
  /** Every degradation that any check met. */
  readonly degradations = new Map<string, string>();
  private readonly canvas: HTMLCanvasElement;
  private readonly camera = new OrthographicCamera({ height: VIEW, position: [0, 10, 0], far: 20 }).lookAt([0, 0, 0]);
  private readonly reader = Object.assign(document.createElement('canvas'), { width: SIZE, height: SIZE })
    .getContext('2d', { willReadFrequently: true })!;
  private scene = new Scene();

  constructor(canvas: HTMLCanvasElement) {
    this.canvas = canvas;
    this.renderer = new Renderer(canvas, PLAIN);
  }

  /** Starts again with the floor and these. */
  arrange(...nodes: SceneNode[]): void {
    Object.assign(this.renderer, PLAIN);
    this.scene = new Scene({ ambient: [0, 0, 0] }).add(new Mesh(planeGeometry(VIEW * 1.5), this.matt), ...nodes);
  }

  async draw(): Promise<Picture> {
    await this.renderer.prepare(this.scene, this.camera);
    this.renderer.render(this.scene, this.camera);
    for (const { code, message } of this.renderer.stats.degradations) this.degradations.set(code, message);
    this.reader.drawImage(this.canvas, 0, 0);
    return new Picture(this.reader.getImageData(0, 0, SIZE, SIZE));
  }

  async drawWithAndWithoutShadow(light: Light): Promise<[shadowed: Picture, bare: Picture]> {
    light.castShadow = false;
    const bare = await this.draw();
    light.castShadow = true;
    return [await this.draw(), bare];
  }
}
