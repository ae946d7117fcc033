import { type Light, Mesh, planeGeometry, Scene, ShadowMaterial } from 'shadecast';
import { type Environment, studioEnvironment } from 'shadecast/environment';
import type { GltfModel } from 'shadecast/gltf';
import { type Extent, measure } from './extent.js';

/** An environment's shadows have no bounce light. This stands in for it, so that hollows are not black. */
const BOUNCE = 0.1;
/** The most that a file's lights together may add to the studio's, in lux. π lights white to 1. */
const LIGHT_ALLOWED = 2;

/** Roughly what a light gives the model. A lamp within it is taken to light what is half a radius away. */
function illuminance(light: Light, { centre, radius }: Extent): number {
  const distance = Math.max(Math.hypot(...centre.map((value, axis) => light.worldMatrix[12 + axis] - value)), radius / 2);
  return light.intensity * Math.max(...light.color) / (light.type === 'directional' ? 1 : distance ** 2);
}

/** The scene: a model, its light, and a floor that shows nothing but its shadow. */
export class Stage {
  readonly scene = new Scene({ background: null, ambient: [BOUNCE, BOUNCE, BOUNCE] });
  readonly floor = new Mesh(planeGeometry(2), new ShadowMaterial({ edgeFade: 0.6, frameFade: 0.2 }), { name: 'Shadow floor' });
  model: GltfModel | null = null;
  extent = measure();

  constructor() {
    this.scene.add(this.floor);
  }

  show(model: GltfModel | null): void {
    this.model?.dispose();
    this.model = model;
    if (model) this.scene.add(model.root);
  }

  /** Null is the studio, which is painted only once a model needs it. */
  light(environment: Environment | null): void {
    this.scene.environment = environment ?? (this.model && studioEnvironment());
  }

  /** Measures the model as it now stands, and lays the floor under it. */
  fit(): void {
    const { centre, size, radius } = (this.extent = measure(this.model?.root));
    const spread = 0.25 * radius + 0.6 * size[1];
    // Just clear of a model that has a flat base of its own.
    this.floor.position = [centre[0], centre[1] - size[1] / 2 - radius / 1000, centre[2]];
    this.floor.scale = [size[0] / 2 + spread, 1, size[2] / 2 + spread];
  }

  /** Exporters write lights for exposures that the file does not record, and Blender's would burn everything out. */
  dimLights(): void {
    const { lights } = this.model!;
    const total = lights.reduce((sum, light) => sum + illuminance(light, this.extent), 0);
    if (total > LIGHT_ALLOWED) for (const light of lights) light.intensity *= LIGHT_ALLOWED / total;
  }

  set shadowIntensity(intensity: number) {
    this.floor.material.opacity = Math.min(intensity, 1);
    this.floor.visible = intensity > 0 && !!this.model;
  }
}
