import blurFragment from '../../glsl/haze-blur.frag.glsl';
import hazeFragment from '../../glsl/haze.frag.glsl';
import screenVertex from '../../glsl/screen.vert.glsl';
import { Variants } from '../gpu/programs.js';
import { Target } from '../gpu/target.js';
import { createBox } from '../maths/box.js';
import { clamp, RADIANS_PER_DEGREE } from '../maths/types.js';
import type { PointLight, SpotLight } from '../scene/light.js';
import { CUBE_BITS_SHIFT, LIGHTING } from '../shadows/light-features.js';
import type { LightState } from '../shadows/light-state.js';
import { lightingDefines } from './defines.js';
import type { Frame, Gpu } from './frame.js';

/** Beams are drawn at half the picture's size, or smaller while that keeps about this many pixels on the short side. */
const HAZE_PIXELS = 270;
export const DEPTH_UNIT = 3;

const [IN_CUBE, IN_ATLAS, HAS_CONE, BLUR] = [1, 2, 4, 8];
const KINDS = [0, HAS_CONE, IN_CUBE, IN_CUBE | HAS_CONE, IN_ATLAS | HAS_CONE, BLUR];
const AXES = [Int32Array.of(1, 0), Int32Array.of(0, 1)];
const projected = createBox();

/** Sums the beams of all lamps at reduced resolution. */
export class HazePass {
  readonly beams: Target;
  /** How many of the scene's pixels a haze pixel spans on each axis. */
  step = 2;

  private readonly spare: Target;
  private readonly variants: Variants;
  private readonly beam = new Float32Array(2);

  constructor(private readonly gpu: Gpu) {
    this.beams = new Target(gpu.device);
    this.spare = new Target(gpu.device);
    this.variants = new Variants((kind) => (kind === BLUR
      ? gpu.programs.get('haze blur', screenVertex, blurFragment)
      : gpu.programs.get('haze', screenVertex, hazeFragment, {
        ...lightingDefines(LIGHTING.GOBOS | LIGHTING.CUSTOM_FALLOFF | (1 << CUBE_BITS_SHIFT), 2, false),
        IN_CUBE: (kind & IN_CUBE) !== 0,
        IN_ATLAS: (kind & IN_ATLAS) !== 0,
        HAS_CONE: String((kind & HAS_CONE) !== 0),
      })));
  }

  link(): void {
    for (const kind of KINDS) this.variants.get(kind);
  }

  draw(frame: Frame, sceneDepth: WebGLTexture): void {
    const { device, maps } = this.gpu;
    const { gl, state } = device;
    const { beams, spare } = this;
    const { all } = frame.lights;
    this.step = Math.max(2, Math.round(Math.min(frame.width, frame.height) / HAZE_PIXELS));
    beams.ensure(Math.ceil(frame.width / this.step), Math.ceil(frame.height / this.step));
    spare.ensure(beams.width, beams.height);
    beams.begin();
    state.clearColor(0, 0, 0);
    gl.clear(gl.COLOR_BUFFER_BIT);
    state.blend('add');
    state.bindTexture(DEPTH_UNIT, gl.TEXTURE_2D, sceneDepth);
    maps.bindAtlas(false);
    for (let i = 0; i < all.length; i++) {
      const { light, row } = all[i];
      if (row >= 0 && light.type !== 'directional' && light.beam > 0) this.drawBeam(frame, all[i], light);
    }
    const blur = this.variants.get(BLUR).use();
    blur.set('hazeStep', this.step);
    for (let axis = 0; axis < 2; axis++) {
      (axis ? beams : spare).begin();
      (axis ? spare : beams).bindColor(0);
      blur.set('axis', AXES[axis]);
      device.drawScreen();
    }
  }

  free(): void {
    this.beams.free();
    this.spare.free();
  }

  private drawBeam({ eye }: Frame, lamp: LightState, light: PointLight | SpotLight): void {
    const { device, maps } = this.gpu;
    const { width, height } = this.beams;
    if (!eye.project(projected, lamp.box, 0)) return;
    for (let axis = 0; axis < 2; axis++) {
      const size = axis ? height : width;
      const scale = size / (2 * eye.extent[axis + 3]);
      projected[axis] = clamp(Math.floor(size / 2 + projected[axis] * scale) - 1, 0, size);
      projected[axis + 3] = clamp(Math.ceil(size / 2 + projected[axis + 3] * scale) + 1, 0, size);
    }
    device.state.scissor(projected[0] | 0, projected[1] | 0, (projected[3] - projected[0]) | 0, (projected[4] - projected[1]) | 0);
    const map = !lamp.size ? 0 : lamp.kind === 'cube' ? IN_CUBE : IN_ATLAS;
    if (map === IN_CUBE) maps.bindCube(0, lamp.slot);
    const program = this.variants.get(map | (light.type === 'spot' ? HAS_CONE : 0)).use();
    this.beam[0] = light.beam;
    this.beam[1] = light.type === 'spot' && light.outerAngle < 89 ? Math.cos(light.outerAngle * RADIANS_PER_DEGREE) : 0;
    program.set('hazeStep', this.step);
    program.set('row', lamp.row);
    program.set('beam', this.beam);
    device.drawScreen();
  }
}
