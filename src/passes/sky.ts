import type { Defines } from '../gpu/programs.js';
import type { Color, Vec3 } from '../maths/types.js';

/** What the sky's maps are in this frame, for the stats and the inspector. */
export interface SkyMapsState {
  /** How many directions there are. Each has a view in each level. */
  readonly count: number;
  readonly levels: number;
  /** Says why there are fewer directions than usual; empty if there are not. */
  readonly shortfall: string;
  readonly viewsDrawn: number;
  readonly viewsReused: number;
  readonly draws: number;
  readonly triangles: number;
  redrew(level: number): boolean;
  /** In the world, with the light that it stands for, in units of no account. */
  direction(index: number): [toward: Vec3, light: Color];
}

/** The seam through which `shadecast/environment` brings its passes and shader code. One serves a pipeline, whatever the environment. */
export interface SkyOf<Frame> {
  /** Follows surface.frag.glsl, and defines the `environmentLight` that that declares. */
  readonly shader: string;
  /** For surface programs. A change makes a new one. */
  readonly defines: Defines;
  /** Whether the last frame's shadows can be refined no further, and how many times they were. */
  readonly settled: boolean;
  readonly refinements: number;
  /** Null if the environment casts no shadows. */
  readonly maps: SkyMapsState | null;
  /** Starts to link, and allocates. */
  reserve(frame: Frame): void;
  /** Adds its draws to the frame's list. With `refine`, a view that has not changed gets better shadows. */
  plan(frame: Frame, refine: boolean): void;
  /** Makes all that surfaces read. */
  draw(frame: Frame): void;
  /** Binds that, for surfaces that are in the depth picture or for those that are seen through. */
  bind(seenThrough: boolean): void;
  /** Fills what the bound framebuffer's alpha has left open. */
  drawBackdrop(frame: Frame): void;
  /** Takes back what a rehearsal planned. */
  undo(): void;
  free(): void;
}
