import { vec3 } from 'gl-matrix';
import lightsFragment from '../../glsl/inspect/probe-lights.frag.glsl';
import surfaceFragment from '../../glsl/inspect/probe-surface.frag.glsl';
import screenVertex from '../../glsl/screen.vert.glsl';
import type { Device } from '../gpu/device.js';
import { Target } from '../gpu/target.js';
import { FAR, NEAR } from '../maths/frustum.js';
import type { Color, Vec3 } from '../maths/types.js';
import { lightingDefines } from '../passes/defines.js';
import type { Frame } from '../passes/frame.js';
import type { Pipeline } from '../renderer/pipeline.js';
import type { Light } from '../scene/light.js';
import { ALL_LIGHTING } from '../shadows/light-features.js';
import type { LightState, ShadowView } from '../shadows/light-state.js';
import { TABLE } from '../shadows/table-layout.js';
import { type MeshesOnTheWay, meshesOnTheWay } from './meshes.js';
import { type SkyFinding, skyFinding } from './sky.js';

/** The first reason, in this order, why a light does not reach a point; or 'lit'. */
export type Verdict = 'off' | 'out-of-range' | 'outside-cone' | 'masked-by-gobo' | 'facing-away' | 'shadowed' | 'lit';

export interface LightFinding extends MeshesOnTheWay {
  readonly light: Light;
  readonly verdict: Verdict;
  /** The share that the shadow filter lets through, below a half when 'shadowed'; 0 if the light was stopped sooner. */
  readonly visibility: number;
  /** Where glass or a blended surface is in the way: the share of each colour that it lets through. */
  readonly tint?: Color;
  /** Where a map was read: the point's depth after bias, in world units. */
  readonly receiverDepth?: number;
  /** The depth in the texel that the point falls on; Infinity if nothing was drawn there. */
  readonly mapDepth?: number;
}

export interface ProbeResult {
  /** In world space. */
  readonly position: Vec3;
  /** Every light in the scene, or none if the surface is unlit. */
  readonly lights: LightFinding[];
  /** Left out if the scene has no environment, or the surface is unlit. */
  readonly sky?: SkyFinding;
}

const VERDICTS: readonly Verdict[] = ['off', 'out-of-range', 'outside-cone', 'masked-by-gobo', 'facing-away', 'shadowed', 'lit'];
const VERDICT_DEFINES = Object.fromEntries(VERDICTS.map((verdict, code) => [verdict.toUpperCase().replaceAll('-', '_'), code]));
/** 0 is the background. */
const KINDS = { SURFACE_UNLIT: 1, SURFACE_LIT: 2, SURFACE_RECEIVER: 3 };
const SURFACE_SOURCE = Object.entries(KINDS).map(([name, code]) => `#define ${name} ${code}\n`).join('') + surfaceFragment;

function readWords({ gl }: Device, target: Target, x: number, y: number, count: number, rows = 1): Uint32Array {
  const words = new Uint32Array(count * rows * 4);
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, target.framebuffer);
  gl.readPixels(x, y, count, rows, gl.RGBA_INTEGER, gl.UNSIGNED_INT, words);
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null);
  return words;
}

/** Draws the frame's surfaces again over one pixel's 2 × 2 block, which is what its derivatives come from. */
function recordSurface({ gpu: { device }, surfacePass }: Pipeline, frame: Frame, target: Target, x: number, y: number): Uint32Array[] {
  const { gl, state } = device;
  // Glass is looked through, so it needs no copy of what is behind it.
  const plain = { ...frame, route: { ...frame.route, readsBehind: 0 } };
  target.begin();
  state.viewport(-(x & ~1), -(y & ~1), frame.width, frame.height);
  state.scissor(0, 0, 2, 2);
  return Array.from({ length: frame.sky?.defines.ENVIRONMENT ? 5 : 3 }, (_, part) => {
    state.depth(true, true);
    gl.clearBufferuiv(gl.COLOR, 0, [0, 0, 0, 0]);
    gl.clear(gl.DEPTH_BUFFER_BIT);
    surfacePass.draw(plain, { first: frame.opaque.first, end: frame.blended.end }, {
      label: 'probe',
      source: SURFACE_SOURCE,
      setUniforms(program): void {
        program.set('part', part);
        program.set('probedBlock', [x & ~1, y & ~1]);
      },
    });
    return readWords(device, target, x & 1, y & 1, 1);
  });
}

function lightSurface(
  { gpu }: Pipeline, frame: Frame, target: Target, place: Float32Array, [, finish, receiver]: Uint32Array[],
): Float32Array {
  const defines = { ...lightingDefines(ALL_LIGHTING, frame.policy.filterTexels, frame.soft), ...VERDICT_DEFINES, TINTS: frame.route.tints };
  target.begin();
  gpu.maps.bind(frame.soft);
  const program = gpu.programs.get('light probe', screenVertex, lightsFragment, defines).use();
  program.set('position', place.subarray(0, 3));
  program.set('leastWidth', place[3]);
  program.set('receiver', new Float32Array(receiver.buffer));
  program.set('packedNormals', finish.subarray(0, 3));
  program.set('receivesShadow', +(finish[3] === KINDS.SURFACE_RECEIVER));
  gpu.device.drawScreen();
  return new Float32Array(readWords(gpu.device, target, 0, 0, TABLE.TABLE_HEIGHT, 2).buffer);
}

/** Undoes a view's mapping of depth to the range 0 to 1. */
function worldDepth({ owner, extent, perspective }: ShadowView, depth: number): number {
  const [near, far] = [extent[NEAR], extent[FAR]];
  if (owner.inCube) return depth * far;
  return perspective ? (near * far) / (far - depth * (far - near)) : near + depth * (far - near);
}

/** A light with no row was not drawn: it is off, beyond capacity, or wholly outside the camera's view. */
function undrawnVerdict({ light, on, brightness, score, position, shutOutBy }: LightState, point: Vec3): Verdict {
  if (on && brightness && shutOutBy) return 'shadowed';
  if (!on || !brightness || score || light.type === 'directional') return 'off';
  return light.type === 'point' || vec3.distance(position, point) >= light.range ? 'out-of-range' : 'outside-cone';
}

function finding(state: LightState, point: Vec3, reports: Float32Array): LightFinding {
  const { light, row, views } = state;
  if (row < 0) return { light, verdict: undrawnVerdict(state, point), visibility: 0 };
  const [code, visibility, receiver, stored] = reports.subarray(row * 4);
  const view: ShadowView | undefined = views[code >> 4];
  // A point's depths are distances, wherever its faces are.
  const way = vec3.subtract([], point, state.position);
  const slant = state.kind === 'faces' && !state.inCube ? vec3.length(way) / Math.max(...Array.from(way, Math.abs)) : 1;
  const depths = view
    && { receiverDepth: slant * worldDepth(view, receiver), mapDepth: stored < 1 ? slant * worldDepth(view, stored) : Infinity };
  const [red, green, blue] = reports.subarray((TABLE.TABLE_HEIGHT + row) * 4);
  const tint: Color | false = Math.min(red, green, blue) < 0.998 && [red, green, blue];
  return { light, verdict: VERDICTS[code & 15], visibility, ...tint && { tint }, ...depths };
}

/** @internal `x` and `y` are a pixel of the drawing buffer, from its bottom left; `eye` is where the frame's camera was. */
export function probePixel(pipeline: Pipeline, frame: Frame, eye: Float64Array, x: number, y: number): ProbeResult | null {
  const { device } = pipeline.gpu;
  // Integer targets hold a float's bits exactly, and need no extension.
  const target = new Target(device, device.gl.RGBA32UI);
  try {
    const record = recordSurface(pipeline, frame, target.ensure(TABLE.TABLE_HEIGHT, 2, 'buffer'), x, y);
    const [placeBits, finish, , skyShares, skyLight] = record;
    if (!finish[3]) return null;
    const place = new Float32Array(placeBits.buffer);
    const position: Vec3 = [eye[0] + place[0], eye[1] + place[1], eye[2] + place[2]];
    if (finish[3] === KINDS.SURFACE_UNLIT) return { position, lights: [] };
    const reports = lightSurface(pipeline, frame, target, place, record);
    const shorts = new Int16Array(finish.buffer);
    const sky = skyShares && skyFinding(frame, position, [shorts[0], shorts[1], shorts[4]], finish[3] === KINDS.SURFACE_RECEIVER,
      new Float32Array(skyShares.buffer), new Float32Array(skyLight.buffer));
    const lights = frame.lights.all.map((state) => {
      const found = finding(state, position, reports);
      return { ...found, ...meshesOnTheWay(frame, state, position, found.verdict === 'shadowed', !!found.tint) };
    });
    return { position, lights, ...sky && { sky } };
  } finally {
    device.state.bindFramebuffer(null);
    target.free();
  }
}
