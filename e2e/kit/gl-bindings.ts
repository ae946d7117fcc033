import { boundTo, storageOf } from './gl-memory.js';
import type { Gl } from './gl-spy.js';

const GL = WebGL2RenderingContext;

const FORMAT_NAMES = new Map(Object.entries(GL).filter(([name]) => /^(S?RGBA?|RG|R|DEPTH(_COMPONENT)?)\d/.test(name))
  .map(([name, format]) => [format, name.replace('_COMPONENT', '')]));
const SAMPLER_TARGETS = new Map(Object.entries(GL).filter(([name]) => /SAMPLER_(2D|3D|CUBE)/.test(name))
  .map(([name, type]) => [type, GL[`TEXTURE_${/2D_ARRAY|2D|3D|CUBE/.exec(name)![0].replace('CUBE', 'CUBE_MAP')}` as 'TEXTURE_2D']]));

/** What can be attached: a renderbuffer, one level of one face or layer of a texture, or a buffer of the canvas. */
export interface Attachment {
  /** Such as '512x512 DEPTH24 renderbuffer'. */
  name: string;
  /** Its texture or renderbuffer; null for the canvas. */
  owner: object | null;
  format: string;
  width: number;
  height: number;
  samples: number;
  bytes: number;
  isDepth: boolean;
}

/** Follows what is attached to each framebuffer and bound to each sampler. `note` must see every call, after it is made. */
export function bindings() {
  const storages = new WeakMap<object, NonNullable<ReturnType<typeof storageOf>>>();
  const parts = new WeakMap<object, Map<string, Attachment>>();
  const attached = new WeakMap<object, Map<number, [owner: object, level: number, layer: number]>>();
  const textures = new Map<string, object>();
  const samplers = new WeakMap<object, { name: string; size: number; type: number }[]>();
  const units = new WeakMap<object, Map<string, number[]>>();
  const locations = new WeakMap<object, [program: object, name: string]>();
  let canvas: Attachment[] = [];
  let unit = 0;

  const framebufferAt = (gl: Gl, target: number): object | null =>
    gl.getParameter(target === GL.READ_FRAMEBUFFER ? GL.READ_FRAMEBUFFER_BINDING : GL.DRAW_FRAMEBUFFER_BINDING);

  function partOf(owner: object, level: number, layer: number, isDepth: boolean) {
    const known = parts.get(owner)!;
    if (!known.has(`${level} ${layer}`)) {
      const storage = storages.get(owner)!;
      const [width, height, { samples, target }] = [storage.width >> level || 1, storage.height >> level || 1, storage];
      const format = `${FORMAT_NAMES.get(storage.format) ?? storage.format}${samples > 1 ? ` x${samples}` : ''}`;
      const kind = target === GL.RENDERBUFFER ? 'renderbuffer' : target === GL.TEXTURE_2D ? 'texture'
        : target === GL.TEXTURE_CUBE_MAP ? 'cube face' : 'layer';
      const { bytes } = storageOf('renderbufferStorageMultisample', [GL.RENDERBUFFER, samples, storage.format, width, height])!;
      const name = `${width}x${height} ${format} ${kind}`;
      known.set(`${level} ${layer}`, { name, owner, format, width, height, samples, bytes, isDepth });
    }
    return known.get(`${level} ${layer}`)!;
  }

  function canvasBuffers({ drawingBufferWidth: width, drawingBufferHeight: height }: Gl) {
    if (canvas[0]?.width === width && canvas[0].height === height) return canvas;
    return canvas = ['RGBA8', 'DEPTH24'].map((format, i) =>
      ({ name: `canvas ${format}`, owner: null, format, width, height, samples: 1, bytes: width * height * 4, isDepth: i > 0 }));
  }

  return {
    framebufferAt,

    // eslint-disable-next-line @typescript-eslint/no-explicit-any
    note(name: string, args: any[], result: object | null, gl: Gl) {
      const storage = storageOf(name, args);
      if (storage) {
        storages.set(boundTo(gl, storage.target), storage);
        parts.set(boundTo(gl, storage.target), new Map());
      } else if (name.startsWith('framebuffer')) {
        const framebuffer = framebufferAt(gl, args[0])!;
        const points = attached.get(framebuffer) ?? new Map();
        const part = name === 'framebufferTextureLayer' ? args.slice(2) : [args[3], args[4] ?? 0, args[2]];
        attached.set(framebuffer, points.set(args[1], part));
      } else if (name === 'activeTexture') unit = args[0] - GL.TEXTURE0;
      else if (name === 'bindTexture') textures.set(`${unit} ${args[0]}`, args[1]);
      else if (name === 'getUniformLocation' && result) locations.set(result, [args[0], args[1].replace('[0]', '')]);
      else if (/^uniform1iv?$/.test(name) && args[0]) {
        const [program, uniform] = locations.get(args[0])!;
        units.set(program, (units.get(program) ?? new Map()).set(uniform, name.endsWith('v') ? [...args[1]] : [args[1]]));
      }
    },

    /** By attachment point. The canvas's are COLOR and DEPTH. */
    attachmentsOf(gl: Gl, framebuffer: object | null): Map<number, Attachment> {
      if (!framebuffer) return new Map(canvasBuffers(gl).map((buffer) => [buffer.isDepth ? GL.DEPTH : GL.COLOR, buffer]));
      return new Map([...attached.get(framebuffer) ?? []].filter(([, [owner]]) => owner).map(([point, part]) =>
        [point, partOf(...part, point === GL.DEPTH_ATTACHMENT || point === GL.DEPTH_STENCIL_ATTACHMENT)]));
    },

    /** The textures that the program in use can read. */
    sampled(gl: Gl) {
      const program = gl.getParameter(gl.CURRENT_PROGRAM);
      if (!samplers.has(program)) {
        const all = Array.from({ length: gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS) }, (_, i) => gl.getActiveUniform(program, i)!);
        samplers.set(program, all.filter(({ type }) => SAMPLER_TARGETS.has(type)));
      }
      return new Set(samplers.get(program)!.flatMap(({ name, type }) =>
        (units.get(program)?.get(name.replace('[0]', '')) ?? [0]).map((at) => textures.get(`${at} ${SAMPLER_TARGETS.get(type)}`)!)));
    },

    storageOf: (owner: object) => storages.get(owner),
  };
}
