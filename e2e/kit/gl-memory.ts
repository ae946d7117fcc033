import type { Gl, Intercept } from './gl-spy.js';

const GL = WebGL2RenderingContext;

/** 24-bit formats count as 4 bytes, as GPUs store them. Formats not listed have 4. */
const TEXEL_BYTES: Record<number, number> = {
  [GL.R8]: 1, [GL.RG8]: 2, [GL.R16F]: 2, [GL.R16UI]: 2, [GL.DEPTH_COMPONENT16]: 2, [GL.RGBA16F]: 8, [GL.RG32F]: 8, [GL.RGBA16UI]: 8,
  [GL.DEPTH32F_STENCIL8]: 8, [GL.RGBA32F]: 16, [GL.RGBA32UI]: 16, [GL.RG32UI]: 8,
  // Linear and sRGB: ASTC 4x4, BC7, ETC2 and BC3 with alpha, then ETC2 and BC1 without.
  ...Object.fromEntries([0x93b0, 0x93d0, 0x8e8c, 0x8e8d, 0x9278, 0x9279, 0x83f3, 0x8c4f].map((format) => [format, 1])),
  ...Object.fromEntries([0x9274, 0x9275, 0x83f0, 0x8c4c].map((format) => [format, 0.5])),
};

export interface Storage {
  target: number;
  format: number;
  width: number;
  height: number;
  layers: number;
  levels: number;
  samples: number;
  bytes: number;
}

/** What a call asks to have allocated, if it allocates a texture or renderbuffer. */
export function storageOf(name: string, args: number[]): Storage | null {
  const [target, a, b, c, d, e] = args;
  const source = args.at(-1) as unknown as HTMLVideoElement;
  const shape = name === 'texStorage2D' ? { levels: a, format: b, width: c, height: d }
    : name === 'texStorage3D' ? { levels: a, format: b, width: c, height: d, layers: e }
    : name === 'texImage2D' && !a && args.length > 6 ? { format: b, width: c, height: d }
    : name === 'texImage2D' && !a ? { format: b, width: source.videoWidth ?? source.width, height: source.videoHeight ?? source.height }
    : name === 'texImage3D' && !a ? { format: b, width: c, height: d, layers: e }
    : name === 'renderbufferStorage' ? { format: a, width: b, height: c }
    : name === 'renderbufferStorageMultisample' ? { samples: a || 1, format: b, width: c, height: d }
    : null;
  if (!shape) return null;
  const cube = target >= GL.TEXTURE_CUBE_MAP && target <= GL.TEXTURE_CUBE_MAP_NEGATIVE_Z;
  const storage = { target: cube ? GL.TEXTURE_CUBE_MAP : target, layers: cube ? 6 : 1, levels: 1, samples: 1, bytes: 0, ...shape };
  const { width, height, layers, samples, format } = storage;
  for (let level = 0; level < storage.levels; level++) {
    storage.bytes += (width >> level || 1) * (height >> level || 1) * layers * samples * (TEXEL_BYTES[format] ?? 4);
  }
  return storage;
}

const BINDINGS: Record<number, number> = {
  [GL.TEXTURE_2D]: GL.TEXTURE_BINDING_2D, [GL.TEXTURE_CUBE_MAP]: GL.TEXTURE_BINDING_CUBE_MAP, [GL.TEXTURE_3D]: GL.TEXTURE_BINDING_3D,
  [GL.TEXTURE_2D_ARRAY]: GL.TEXTURE_BINDING_2D_ARRAY, [GL.RENDERBUFFER]: GL.RENDERBUFFER_BINDING,
  [GL.ARRAY_BUFFER]: GL.ARRAY_BUFFER_BINDING, [GL.ELEMENT_ARRAY_BUFFER]: GL.ELEMENT_ARRAY_BUFFER_BINDING,
  [GL.UNIFORM_BUFFER]: GL.UNIFORM_BUFFER_BINDING, [GL.COPY_WRITE_BUFFER]: GL.COPY_WRITE_BUFFER_BINDING,
};

export const boundTo = (gl: Gl, target: number): object => gl.getParameter(BINDINGS[target]);

/** Adds up GPU memory from the calls that allocate it. Beyond `limit` bytes, an image's allocation fails as a driver's would. */
export function gpuMemory(limit = Infinity) {
  const held = new Map<object, Partial<Storage> & { bytes: number }>();
  const total = () => [...held.values()].reduce((sum, { bytes }) => sum + bytes, 0);
  let outOfMemory = false;
  let context: Gl;
  const memory = { total, failures: 0, floatLevels, intercept: ((name, args, next, gl) => {
    context = gl;
    if (name === 'getError' && outOfMemory) {
      outOfMemory = false;
      return gl.OUT_OF_MEMORY;
    }
    if (name.startsWith('delete')) held.delete(args[0]);
    if (name === 'bufferData') held.set(boundTo(gl, args[0]), { bytes: args[1].byteLength ?? args[1] });
    const storage = storageOf(name, args);
    if (!storage) return next();
    const object = boundTo(gl, storage.target);
    held.delete(object);
    if (total() + storage.bytes > limit) {
      memory.failures++;
      outOfMemory = true;
      return undefined;
    }
    held.set(object, storage);
    return next();
  }) as Intercept };

  /** The contents of every level of every half-float 2D texture. */
  function floatLevels() {
    const gl = context;
    const previous = gl.getParameter(gl.READ_FRAMEBUFFER_BINDING);
    const framebuffer = gl.createFramebuffer();
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, framebuffer);
    const contents = [];
    for (const [texture, { target, format, width = 0, height = 0, levels = 0 }] of held) {
      if (target !== gl.TEXTURE_2D || (format !== gl.RGBA16F && format !== gl.R11F_G11F_B10F)) continue;
      for (let level = 0; level < levels; level++) {
        const [columns, rows] = [width >> level || 1, height >> level || 1];
        const values = new Float32Array(columns * rows * 4);
        gl.framebufferTexture2D(gl.READ_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, level);
        gl.readPixels(0, 0, columns, rows, gl.RGBA, gl.FLOAT, values);
        contents.push(values);
      }
    }
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, previous);
    gl.deleteFramebuffer(framebuffer);
    return contents;
  }
  return memory;
}
