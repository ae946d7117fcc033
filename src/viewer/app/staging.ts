import { vec3 } from 'gl-matrix';
import { type Bounds, type Camera, type Light, PointLight, type Vec3 } from 'shadecast';
import { along, between, RADIANS, type View, viewOfBox } from '../controls/view.js';
import type { Demo } from '../scenes/index.js';
import type { Patch } from '../state/overlay.js';
import type { State } from '../state/parameters.js';
import type { UserModel } from './model.js';
import { directionOf, positionOf } from './pose.js';
import { materialsIn, Survey } from './survey.js';

/** One way to see the model. With a `camera` of the file's, the view is where orbiting takes over from it. */
export interface Shot extends View {
  fov: number;
  camera?: Camera;
}

const ROOM_FOV = 62;
/** A room is given a size at which the studio's speeds and limits suit it. */
const ROOM_SIZE = 12;
/** A glow up to this bright was set by eye, for an exposure of 1. */
const GLOW_BY_EYE = 50;

const grey = (value: number): Vec3 => [value, value, value];

/** How the user's model stands in a scene. In the studio it is shown as its author made it; elsewhere it is the subject. */
export class Staging {
  readonly model: UserModel;
  readonly subject: { position: Vec3; size: number };
  /** Whether the file's own lights light it. */
  readonly isLit: boolean;
  /** The file's own lights, or else lamps for its rooms. */
  readonly lights: Light[] = [];
  /** What the model changes in the scene, beneath the user's own settings. */
  readonly defaults: State = {};
  private readonly demo: Demo;
  private readonly bounds: Bounds;
  private readonly outside: Shot;
  private readonly opening: NonNullable<State['modelView']> = 'outside';

  constructor(model: UserModel, demo: Demo, home: View, fov: number) {
    const { catcher, subject } = (this.demo = demo);
    this.model = model;
    this.isLit = !!catcher && model.lights.some((light) => light.intensity > 0);
    // Lights fall off with distance, so a lit model keeps its size.
    const size = this.isLit ? model.size : catcher && model.inside ? ROOM_SIZE : subject.size;
    this.subject = { position: subject.position, size };
    this.bounds = model.standAt(subject.position, size);
    this.outside = { ...viewOfBox(home, this.bounds, fov, catcher && 1.05), fov };
    if (!catcher) return;
    const survey = new Survey(model.node, this.bounds);
    const sees = (shot: Shot): boolean => survey.seenFrom(shot, shot.fov).length > 0;
    // A camera that its author forgot may look at nothing.
    this.opening = model.cameras.slice(0, 8).findIndex((camera) => sees(this.shotOf(camera))) + 1 || (model.inside ? 'inside' : 'outside');
    this.defaults = { cameraNear: size / 400, cameraFar: size * 250 };
    if (this.isLit) {
      this.lights.push(...model.lights);
      const shot = this.shot({});
      const exposure = survey.meter(survey.seenFrom(shot, shot.fov), model.lights);
      const [ambientSky, ambientGround] = [grey(0.06 / exposure), grey(0.03 / exposure)];
      Object.assign(this.defaults, {
        exposure, ambientSky, ambientGround, environment: 'none', environmentIntensity: 1 / exposure, background: grey(0.025),
      });
    } else if (model.inside) {
      // Little of the sky gets indoors, and shadows have no bounce.
      const height = this.bounds.max[1] - this.bounds.min[1];
      const lamp = { color: [1, 0.94, 0.85], intensity: 1.3, falloff: [1, 0, 3 / height ** 2], range: 3.5 * height } as const;
      this.lights = model.inside.lamps.map((position, i) => new PointLight({ name: `Ceiling ${i + 1}`, position, ...lamp }));
      Object.assign(this.defaults, { ambientSky: grey(0.3), ambientGround: grey(0.36), environmentIntensity: 1.5 });
    }
  }

  /** The view that the state chooses, or else the one that the model opens with. */
  viewName({ modelView = this.opening }: State): NonNullable<State['modelView']> {
    return modelView;
  }

  shot(state: State): Shot {
    const [name, { cameras, inside }] = [this.viewName(state), this.model];
    if (typeof name === 'number' && cameras[name - 1]) return this.shotOf(cameras[name - 1]);
    return name === 'inside' && inside ? { ...inside, fov: ROOM_FOV } : this.outside;
  }

  /** `original` reads a property as it was before any patch. */
  patches(original: (target: object, property: string) => unknown): Patch[] {
    const { model, demo: { catcher }, defaults: { exposure = 1 } } = this;
    if (!this.isLit) {
      // Scaled with the model and added to another scene's, its own lights would only wash the picture out.
      const dark = model.lights.map((light): Patch => [light, 'intensity', 0]);
      return catcher && model.inside ? [...dark, [catcher, 'visible', false]] : dark;
    }
    // Exporters turn a lamp's watts into candela but leave glows as they are, and the short exposure would put those out.
    const glows = [...materialsIn(model.node)].flatMap((material): Patch[] => {
      const property = material.type === 'unlit' ? 'color' : 'emissive';
      const glow = original(material, property) as Vec3;
      const isByEye = exposure < 1 && Math.max(...glow) > 0 && Math.max(...glow) <= GLOW_BY_EYE;
      return isByEye ? [[material, property, glow.map((value) => value / exposure)]] : [];
    });
    return [[catcher!, 'visible', false], ...glows];
  }

  private shotOf(camera: Camera): Shot {
    const { bounds: { min, max }, subject: { size }, model } = this;
    const [position, direction] = [positionOf(camera), directionOf(camera)];
    const toCentre = vec3.dot(between(position, along(min, between(min, max), 0.5)), direction);
    const distance = model.inside ? Math.min(Math.max(toCentre, size / 50), size / 10) : Math.max(toCentre, size / 10);
    const fov = camera.type === 'perspective' ? camera.fov
      : (2 * Math.atan((camera.height * model.node.scale[0]) / 2 / distance)) / RADIANS;
    return { position, target: along(position, direction, distance), fov, camera };
  }
}
