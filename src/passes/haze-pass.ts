import blurFragment from '../../glsl/haze-blur.frag.glsl';
import hazeFragment from '../../glsl/haze.frag.glsl';
import screenVertex from '../../glsl/screen.vert.glsl';
import { type Program, Variants } from '../gpu/programs.js';
import { CLEAR } from '../gpu/state.js';
import { Target } from '../gpu/target.js';
import { createBox } from '../maths/box.js';
import { clamp } from '../maths/types.js';
import { Watch } from '../maths/watch.js';
import { ALL_LIGHTING, LIGHTING } from '../shadows/light-features.js';
import type { LightState } from '../shadows/light-state.js';
import { lightingDefines } from './defines.js';
import type { Frame, Gpu } from './frame.js';
import { LAMP_SHADERS } from './lamp-shaders.js';

/** Beams are drawn at half the picture's size, or smaller while that keeps about this many pixels on the short side. */
const HAZE_PIXELS = 270;
export const DEPTH_UNIT = 3;

/** The `LIGHTING` bits of each kind of beam. */
const { SUNS, CONES, CUBE_0, ATLAS_FACES, ATLAS_SPOTS } = LIGHTING;
const KINDS = [SUNS, 0, CONES, CUBE_0, CUBE_0 | CONES, ATLAS_FACES, ATLAS_FACES | CONES, ATLAS_SPOTS | CONES];
/** Joins them where there is glass. */
const TINTS = ALL_LIGHTING + 1;
const AXES = [Int32Array.of(1, 0), Int32Array.of(0, 1)];
const projected = createBox();

/** Sums the beams of all lights at reduced resolution. */
export class HazePass {
  readonly result: Target;
  /** How many of the scene's pixels a haze pixel spans on each axis. */
  step = 2;

  /** The beams, then those blurred along each axis in turn. */
  private readonly stages: Target[];
  private blur: Program | null = null;
  private readonly linkInputs = new Watch();
  private readonly variants: Variants<number>;

  constructor(private readonly gpu: Gpu) {
    this.stages = [0, 1, 2].map(() => new Target(gpu.device));
    this.result = this.stages[2];
    this.variants = new Variants((kind) => gpu.programs.get('haze', screenVertex, hazeFragment + (kind & SUNS ? '' : LAMP_SHADERS!.haze), {
      ...lightingDefines(kind | LIGHTING.GOBOS | LIGHTING.CUSTOM_FALLOFF, 2, false), IN_CUBE: !!(kind & CUBE_0), TINTS: !!(kind & TINTS),
    }));
  }

  reserve({ route, width, height }: Frame): void {
    const { stages } = this;
    this.step = Math.max(2, Math.round(Math.min(width, height) / HAZE_PIXELS)) | 0;
    for (let i = 0; i < stages.length; i++) {
      if (route.haze) stages[i].ensure(Math.ceil(width / this.step) | 0, Math.ceil(height / this.step) | 0);
      else stages[i].free();
    }
    if (!route.haze || !this.linkInputs.see(route.tints).see(LAMP_SHADERS).changed()) return;
    this.blur = this.gpu.programs.get('haze blur', screenVertex, blurFragment);
    for (const kind of LAMP_SHADERS ? KINDS : [SUNS]) this.variants.get(kind | (route.tints ? TINTS : 0));
  }

  draw(frame: Frame, sceneDepth: WebGLTexture): void {
    const { device, maps } = this.gpu;
    const { gl, state } = device;
    const { stages } = this;
    const { items: lights, length } = frame.lights.drawn;
    stages[0].begin();
    gl.clearBufferfv(gl.COLOR, 0, CLEAR);
    state.blend('add');
    state.bindTexture(DEPTH_UNIT, gl.TEXTURE_2D, sceneDepth);
    maps.bindAtlas(false);
    for (let i = 0; i < length; i++) if (lights[i].beam[0] > 0) this.drawBeam(frame, lights[i]);
    const blur = this.blur!.use();
    blur.set('hazeStep', this.step);
    for (let axis = 0; axis < 2; axis++) {
      stages[axis + 1].begin();
      stages[axis].bindColor(0);
      blur.set('axis', AXES[axis]);
      device.drawScreen();
    }
  }

  private drawBeam({ eye, route }: Frame, lamp: LightState): void {
    const { device, maps } = this.gpu;
    const { width, height } = this.result;
    if (!eye.project(projected, lamp.box, 0)) return;
    for (let axis = 0; axis < 2; axis++) {
      const size = axis ? height : width;
      const scale = size / (2 * eye.extent[axis + 3]);
      projected[axis] = clamp(Math.floor(size / 2 + projected[axis] * scale) - 1, 0, size);
      projected[axis + 3] = clamp(Math.ceil(size / 2 + projected[axis + 3] * scale) + 1, 0, size);
    }
    device.state.scissor(projected[0] | 0, projected[1] | 0, (projected[3] - projected[0]) | 0, (projected[4] - projected[1]) | 0);
    const map = !lamp.size ? 0 : lamp.inCube ? CUBE_0 : lamp.kind === 'faces' ? ATLAS_FACES : ATLAS_SPOTS;
    if (map === CUBE_0) maps.bindCube(0, lamp.slot);
    const kind = lamp.kind === 'sun' ? SUNS : map | (lamp.light.type === 'spot' ? CONES : 0);
    const program = this.variants.get(kind | (route.tints ? TINTS : 0)).use();
    program.set('hazeStep', this.step);
    program.set('row', lamp.row);
    program.set('beam', lamp.beam);
    device.drawScreen();
  }
}
