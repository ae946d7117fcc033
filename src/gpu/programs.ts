import { createUniformSetters } from 'twgl.js';
import { ShadecastError } from '../errors.js';
import { MAX_CUBES } from '../shadows/limits.js';
import type { Device } from './device.js';
import { UNIT } from './state.js';

/** False leaves a name undefined. */
export type Defines = Record<string, number | boolean | string>;

const COMPLETION_STATUS = 0x91b1;

/** Every sampler's unit, by its name in GLSL. */
const SAMPLER_UNITS: Record<string, number> = {
  map0: 0, map1: 1, map2: 2, map3: 3, map4: 4, coverageMap: UNIT.COVERAGE,
  source: 0, bloom: 1, profile: 1, beams: 2, sceneDepth: 3, sceneNormals: 1,
  lightTable: UNIT.TABLE, shadowAtlas: UNIT.ATLAS, gobos: UNIT.GOBOS, poses: UNIT.POSES, rig: UNIT.RIG,
  environment: UNIT.ENVIRONMENT, skyShadows: UNIT.SKY_SHADOWS, tints: UNIT.TINTS, behind: UNIT.BEHIND,
  ...Object.fromEntries(Array.from({ length: MAX_CUBES }, (_, slot) => [`cube${slot}`, UNIT.CUBES + slot])),
};

/** A define for each named bit, set where `bits` has it. */
export function definesOfBits(names: Readonly<Record<string, number>>, bits: number): Defines {
  return Object.fromEntries(Object.entries(names).map(([name, bit]) => [name, (bits & bit) !== 0]));
}

/** Starts to link when made, and waits for the result only when first used. */
export class Program {
  private readonly handle: WebGLProgram;
  private readonly shaders: WebGLShader[];
  private setters: Record<string, (value: unknown) => void> | null = null;
  private readonly held = new Map<string, Float64Array>();

  constructor(private readonly device: Device, private readonly label: string, vertex: string, fragment: string) {
    const { gl } = device;
    this.handle = device.create('Program', 'targets');
    this.shaders = [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].flatMap((type) => gl.createShader(type) ?? []);
    this.shaders.forEach((shader, i) => {
      gl.shaderSource(shader, i ? fragment : vertex);
      gl.compileShader(shader);
      gl.attachShader(this.handle, shader);
    });
    gl.linkProgram(this.handle);
    // They live on for as long as the program does.
    for (const shader of this.shaders) gl.deleteShader(shader);
  }

  /** False while `use` would have to wait. Without the parallel-compile extension there is no telling. */
  get linked(): boolean {
    const { gl, capabilities } = this.device;
    return !!this.setters || !capabilities.parallelCompile || gl.getProgramParameter(this.handle, COMPLETION_STATUS) !== false;
  }

  get finished(): boolean {
    return this.setters !== null;
  }

  use(): this {
    if (!this.setters) this.finish();
    this.device.state.useProgram(this.handle);
    return this;
  }

  /** Sets a uniform of the program in use, if it has one of that name that holds something else. */
  set(name: string, value: number | ArrayLike<number>): void {
    const setter = this.setters![name];
    if (!setter) return;
    const length = typeof value === 'number' ? 1 : value.length;
    let held = this.held.get(name);
    if (held?.length !== length) this.held.set(name, (held = new Float64Array(length).fill(NaN)));
    if (typeof value === 'number') {
      if (held[0] === value) return;
      held[0] = value;
    } else {
      let same = 0;
      while (same < length && held[same] === value[same]) same++;
      if (same === length) return;
      held.set(value);
    }
    setter(value);
  }

  private finish(): void {
    const { gl, state } = this.device;
    if (!gl.getProgramParameter(this.handle, gl.LINK_STATUS)) {
      const log = [gl.getProgramInfoLog(this.handle), ...this.shaders.map((shader) => gl.getShaderInfoLog(shader))].join('\n').trim();
      throw new ShadecastError('SHADER_FAILED', `The driver refused the ${this.label} shader. Please report it, with this log:\n${log}`);
    }
    const setters = createUniformSetters(gl, this.handle) as Record<string, (value: unknown) => void>;
    state.useProgram(this.handle);
    for (const name in SAMPLER_UNITS) if (name in setters) gl.uniform1i(gl.getUniformLocation(this.handle, name), SAMPLER_UNITS[name]);
    // The Frame block reads binding 0 without being told.
    const sky = gl.getUniformBlockIndex(this.handle, 'Sky');
    if (sky !== gl.INVALID_INDEX) gl.uniformBlockBinding(this.handle, sky, 1);
    this.setters = setters;
  }
}

/** Every program of one device, by source and defines. */
export class Programs {
  readonly all = new Map<string, Program>();

  constructor(private readonly device: Device) {}

  /** `label` must differ between pairs of sources. */
  get(label: string, vertex: string, fragment: string, defines: Defines = {}): Program {
    const { gl, capabilities } = this.device;
    const formats = { BYTE_HDR: capabilities.hdrFormat !== gl.RGBA16F, BYTE_CUBES: capabilities.cubeFormat !== gl.R32F };
    const lines = Object.entries({ ...formats, ...defines }).map(([name, value]) => (value === false ? '' : `#define ${name} ${value}\n`));
    const header = `#version 300 es\nprecision highp float;\nprecision highp int;\nprecision mediump sampler2D;\n${lines.join('')}`;
    const key = label + header;
    if (!this.all.has(key)) this.all.set(key, new Program(this.device, label, header + vertex, header + fragment));
    return this.all.get(key)!;
  }
}

/** The programs of one pass by a key, so that a frame builds no strings to find them. */
export class Variants<Key, Value = Program> {
  private readonly made = new Map<Key, Value>();

  constructor(private readonly create: (key: Key) => Value) {}

  get(key: Key): Value {
    let value = this.made.get(key);
    if (!value) this.made.set(key, (value = this.create(key)));
    return value;
  }
}
