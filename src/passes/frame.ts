import type { CoverageStore } from '../gpu/coverages.js';
import type { Device } from '../gpu/device.js';
import type { GeometryStore } from '../gpu/geometries.js';
import type { Programs } from '../gpu/programs.js';
import type { ShadowMaps } from '../gpu/shadow-maps.js';
import type { TextureStore } from '../gpu/textures.js';
import { List } from '../maths/list.js';
import { ShadowJobs } from '../shadows/jobs.js';
import { LightRoster } from '../shadows/light-roster.js';
import { LightTable } from '../shadows/light-table.js';
import type { ShadowPolicy } from '../shadows/limits.js';
import { ShutInSearch } from '../shadows/shut-in.js';
import { DrawList, type DrawRange } from '../spatial/draw-list.js';
import type { Item } from '../spatial/item.js';
import type { SceneIndex } from '../spatial/scene-index.js';
import { Viewpoint } from '../spatial/viewpoint.js';
import type { SkyOf } from './sky.js';
import type { ToneMapping } from './tone-mappings.js';

/** What every pass draws with. */
export interface Gpu {
  readonly device: Device;
  readonly programs: Programs;
  readonly geometries: GeometryStore;
  readonly textures: TextureStore;
  readonly coverages: CoverageStore;
  readonly maps: ShadowMaps;
}

export type Sky = SkyOf<Frame>;
export type SkyConstructor = new (gpu: Gpu) => Sky;

/** How a frame gets from the surface pass to the canvas. A change makes a new one. */
export interface Route {
  /** Nothing needs an HDR picture, so surfaces tone map themselves straight onto the canvas. */
  readonly direct: boolean;
  /** Whether they tone map themselves, there or elsewhere; and whether the program asked for that, which changes fog. */
  readonly display: boolean;
  readonly displayAsked: boolean;
  readonly samples: number;
  /** Whether multisampling was wanted and cannot be had. */
  readonly lacksSamples: boolean;
  readonly fxaa: boolean;
  readonly bloom: boolean;
  readonly haze: boolean;
  readonly fog: boolean;
  /** Whether surfaces are drawn over nothing, and only then laid over the page or over a background that is not tone mapped. */
  readonly transparent: boolean;
  readonly backdrop: boolean;
  /** Whether some opaque mesh leaves no depth, so that a background drawn after it would cover it. */
  readonly backgroundFirst: boolean;
  /** Whether any caster lets light through. */
  readonly tints: boolean;
  /** The `SURFACE` bit of the glass that reads a copy of the picture behind it, or 0. Other glass is blended. */
  readonly readsBehind: number;
  readonly toneMapping: ToneMapping;
  readonly linearOutput: boolean;
  /** Whether the backdrop is shown with no exposure or tone mapping. */
  readonly plainBackdrop: boolean;
}

/**
 * What the passes draw: one scene as one renderer sees it, rewritten for every frame. From the surfaces on they read nothing
 * of the scene itself, so a frame can be drawn again after the scene has changed.
 */
export class Frame {
  width = 0;
  height = 0;
  route!: Route;
  policy!: ShadowPolicy;
  /** Exposure, bloom threshold and bloom strength. */
  readonly grading = new Float32Array(3);
  /** What the scene's target is cleared to, exposed; and on a transparent route, what the picture is laid over. */
  readonly background = new Float32Array(4);
  readonly underlay = new Float32Array(4);
  /** Whether the screen is a phone's. */
  small = false;
  sky: Sky | null = null;
  /** The cosine and sine of the environment's rotation, and what its texels are multiplied by. */
  readonly environment = new Float32Array(4);
  readonly eye = new Viewpoint();
  readonly visible = new List<Item>();
  readonly lights = new LightRoster();
  readonly table = new LightTable();
  readonly drawList = new DrawList();
  readonly opaque: DrawRange = { first: 0, end: 0 };
  readonly blended: DrawRange = { first: 0, end: 0 };
  readonly shadows: ShadowJobs;
  readonly shutIn: ShutInSearch;
  /** The `LIGHTING` bits that the scene's lights need, and whether any has contact-hardening shadows. */
  lighting = 0;
  soft = false;

  constructor(readonly index: SceneIndex) {
    this.shadows = new ShadowJobs(index, this.eye, this.drawList);
    this.shutIn = new ShutInSearch(index, this.eye.origin);
  }
}
