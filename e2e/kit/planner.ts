// For unit tests of what a frame decides, which needs no GL.
import type { Camera, Light, Mesh, RendererOptions, Scene } from 'shadecast';
import type { Capabilities } from '../../src/gpu/capabilities.js';
import type { Frame } from '../../src/passes/frame.js';
import { FramePlanner } from '../../src/renderer/frame-planner.js';
import { Retreat } from '../../src/renderer/retreat.js';
import { RendererSettings } from '../../src/renderer/settings.js';
import { DRAWN } from '../../src/spatial/box-tree.js';
import type { Item } from '../../src/spatial/item.js';
import { List } from '../../src/maths/list.js';

class Settings extends RendererSettings {}

/** Plans one scene's frames as a renderer of 960 x 540 would, on a device whose targets are at most `maxSize` a side. */
export class Planner {
  readonly settings: RendererSettings;
  frame!: Frame;
  private readonly planner: FramePlanner;

  constructor(readonly scene: Scene, readonly camera: Camera, options: RendererOptions = {}, maxSize = 8192) {
    this.settings = Object.assign(new Settings(), options);
    const capabilities = { maxTextureSize: maxSize, maxTargetSize: maxSize, maxCubeSize: maxSize, samples: 0 };
    this.planner = new FramePlanner(capabilities as Capabilities, this.settings, new Retreat());
  }

  step(frames = 1) {
    for (let i = 0; i < frames; i++) this.frame = this.planner.plan(this.planner.survey(this.scene, this.camera, 960, 540, null));
    return this;
  }

  stateOf(light: Light) {
    return this.frame.lights.all.find((state) => state.light === light)!;
  }

  itemOf(mesh: Mesh) {
    const all = new List<Item>();
    this.frame.index.tree.query(all, DRAWN, new Float64Array(0), 0);
    return all.items.find((item) => item.mesh === mesh)!;
  }
}
