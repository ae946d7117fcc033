import type { Light, Mesh, PerspectiveCamera, RendererOptions, Scene, SceneNode, ShadowBias, Vec3 } from 'shadecast';

export type ManualBias = Exclude<ShadowBias, string>;

/** A slider that belongs to one scene, such as the time of day. */
export interface DemoControl {
  key: string;
  label: string;
  min: number;
  max: number;
  step: number;
  initial: number;
  apply(value: number): void;
}

export interface Demo {
  scene: Scene;
  camera: PerspectiveCamera;
  /** What the camera orbits. */
  target: Vec3;
  /** Named, in the panel's order, and direct children of the scene. */
  lights: Light[];
  /** What this scene changes from the renderer's defaults. */
  options?: RendererOptions;
  /** The scene's own constants for the panel's "manual" bias. */
  manualBias: ManualBias;
  /** A dropped model replaces `node`, stands at `position`, and is scaled so that its longest side is `size`. */
  subject: { node: SceneNode; position: Vec3; size: number };
  /** A pure function of time. It moves nodes, never the camera, and keeps each lamp's glow in step with its light. */
  animate(seconds: number): void;
  /** Lights that the user has moved or removed, which `animate` leaves where they are. */
  pinned: Set<Light>;
  /** Where the camera is, until the user takes over. */
  cameraAt?(seconds: number): Vec3;
  controls?: DemoControl[];
  /** The name of the scene's own environment, if it has one. */
  sky?: string;
  /** The floor of a scene that is nothing but a floor and a sky, and so can show a model as its author made it. */
  catcher?: Mesh;
  /** Whether each lamp has a switch over it. */
  switches?: boolean;
}
