import { PerspectiveCamera, type Vec3 } from 'shadecast';
import { type Orbit, OrbitControls } from 'shadecast/controls';
import { readValues, type ViewerProperties, warnOfValue } from './attributes.js';
import { type Extent, measure } from './extent.js';
import { ANGLE, clamp, DEGREES_PER_RADIAN, LENGTH } from './values.js';

const FIELD_OF_VIEW = 30;
/** Degrees a second, at 100%. */
const ROTATION = 180 / 32;
const GLIDE_SECONDS = 0.08;

const slopeOf = (fieldOfView: number): number => Math.tan(fieldOfView / 2 / DEGREES_PER_RADIAN);
/** In radii, the distance of 100%: there the sphere around the model just fits the default field of view. */
const FIT = 1 / Math.sin(FIELD_OF_VIEW / 2 / DEGREES_PER_RADIAN);

export const wantsCalm = (): boolean => matchMedia('(prefers-reduced-motion: reduce)').matches;

/** The camera, as the attributes and the user steer it. */
export class Rig {
  readonly camera = new PerspectiveCamera({ name: 'Viewer camera', fov: FIELD_OF_VIEW, position: [0, 0, 1] });
  extent: Extent = measure();
  /** The picture's width over its height. */
  aspect = 2;
  #controls: OrbitControls | null = null;
  /** Before it is widened for a narrow tag: as it is, and as it is to be. */
  #fieldOfView = FIELD_OF_VIEW;
  #fieldGoal = FIELD_OF_VIEW;
  #home: Vec3 = [0, 0, 0];
  #rotation = 0;
  #byUser = false;
  #lastView = '';

  constructor(private readonly settings: ViewerProperties, private readonly onMove: () => void) {}

  get orbit(): Orbit {
    return this.#controls?.orbit ?? { azimuth: 0, polar: 75, distance: 1, target: this.#home };
  }

  /** A tag that has only been moved keeps its view. */
  connect(surface: HTMLElement): void {
    const last = this.#controls;
    last?.finish();
    last?.dispose();
    this.#controls = new OrbitControls(this.camera, surface, {
      damping: GLIDE_SECONDS,
      onChange: (byUser): void => {
        this.#byUser ||= byUser;
        if (byUser) this.#tether();
        this.onMove();
      },
    });
    this.#rotation = 0;
    if (last) this.circle(false);
    else this.reset(this.extent);
  }

  disconnect(): void {
    this.#controls?.dispose();
    this.#controls = null;
  }

  /** Takes all the attributes that do not move the camera. */
  configure(onScreen: boolean): void {
    const { settings } = this;
    const controls = this.#controls;
    if (!controls) return;
    const [rate = ROTATION] = readValues('rotationPerSecond', settings.rotationPerSecond, [{ ...ANGLE, '%': ROTATION / 100 }], '30deg');
    const rotation = settings.autoRotate && onScreen ? rate : 0;
    // Between limits the controls reverse it themselves.
    if (rotation !== this.#rotation) controls.autoRotate = this.#rotation = rotation;
    controls.autoRotateDelay = settings.autoRotateDelay / 1000;
    controls.enableZoom = !settings.disableZoom;
    controls.enablePan = !settings.disablePan;
    controls.touchAction = settings.touchAction;
    controls.enabled = settings.cameraControls;
  }

  /** Jumps to the view that the attributes give of a model. */
  reset(extent: Extent): void {
    this.extent = extent;
    this.aim();
    this.circle(true);
    this.zoom();
    this.finish();
  }

  aim(): void {
    const given = readValues('cameraTarget', this.settings.cameraTarget, [LENGTH, LENGTH, LENGTH], '0m 1.5m auto');
    this.#home = this.extent.centre.map((middle, axis) => given[axis] ?? middle) as unknown as Vec3;
    this.#controls?.moveTo({ target: this.#home });
  }

  /** Sets the limits, and goes to `camera-orbit` or only within them. The default limits make way for that orbit. */
  circle(goes: boolean): void {
    const { radius } = this.extent;
    const kinds = [ANGLE, ANGLE, { ...LENGTH, '%': radius * FIT / 100 }];
    const read = (name: 'cameraOrbit' | 'minCameraOrbit' | 'maxCameraOrbit'): (number | undefined)[] =>
      readValues(name, this.settings[name], kinds, '45deg 75deg 105%');
    const usable = (length: number): number => clamp(length, radius / 1e4, radius * 1e6);
    const [azimuth = 0, polar = 75, distance = 1.05 * FIT * radius] = read('cameraOrbit');
    const [minAzimuth = -Infinity, minPolar = Math.min(22.5, polar), least] = read('minCameraOrbit');
    const [maxAzimuth = Infinity, maxPolar = Math.max(157.5, polar), most] = read('maxCameraOrbit');
    const minDistance = usable(least ?? Math.min(radius, distance));
    const maxDistance = usable(most ?? Math.max(2 * FIT * radius, distance, minDistance));
    if (!this.#controls) return;
    Object.assign(this.#controls, { minAzimuth, maxAzimuth, minPolar, maxPolar, minDistance, maxDistance })
      .moveTo(goes ? { azimuth, polar, distance: usable(distance) } : {});
  }

  zoom(): void {
    const { fieldOfView } = this.settings;
    const [angle = FIELD_OF_VIEW] = readValues('fieldOfView', fieldOfView, [ANGLE], '30deg');
    const fits = angle > 0 && angle < 180;
    if (!fits) warnOfValue('fieldOfView', fieldOfView, 'above 0deg and below 180deg');
    this.#fieldGoal = fits ? angle : FIELD_OF_VIEW;
    this.onMove();
  }

  finish(): void {
    this.#controls?.finish();
    this.#fieldOfView = this.#fieldGoal;
    this.#setLens();
  }

  /** Brings the camera up to the present. Returns who moved it, if the view has changed. */
  advance(seconds: number): 'user-interaction' | 'none' | null {
    const { camera } = this;
    this.#controls?.update();
    const left = this.#fieldGoal - this.#fieldOfView;
    this.#fieldOfView = this.#fieldGoal - (Math.abs(left) < 0.01 || wantsCalm() ? 0 : left * Math.exp(-seconds / GLIDE_SECONDS));
    if (left) this.onMove();
    this.#setLens();
    const view = `${[camera.position, camera.rotation, camera.fov]}`;
    const source = view === this.#lastView ? null : this.#byUser ? 'user-interaction' : 'none';
    this.#lastView = view;
    this.#byUser = false;
    return source;
  }

  #setLens(): void {
    const { camera, extent: { radius, girth, centre } } = this;
    // In a narrow tag it is the model's width that has to fit. Its widest part may be nearer than its centre.
    const widening = Math.max(1, Math.min(1.15 * girth / radius, 1) / this.aspect);
    camera.fov = Math.min(2 * DEGREES_PER_RADIAN * Math.atan(slopeOf(this.#fieldOfView) * widening), 179);
    const distance = Math.hypot(...camera.position.map((value, axis) => value - centre[axis]));
    camera.near = Math.max((distance - radius) / 10, radius / 500);
    camera.far = distance + 1000 * radius;
  }

  /** Panning cannot lose the model. */
  #tether(): void {
    const home = this.#home;
    const offset = this.orbit.target.map((value, axis) => value - home[axis]);
    const excess = Math.hypot(...offset) / this.extent.radius;
    if (excess > 1.001) this.#controls!.moveTo({ target: offset.map((value, axis) => home[axis] + value / excess) as unknown as Vec3 });
  }
}
