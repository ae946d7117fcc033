import { storageOf } from './gl-memory.js';
import { type Gl, type Intercept, isDraw } from './gl-spy.js';

const GL = WebGL2RenderingContext;

/** The least that OpenGL ES 3.0 guarantees, but for the texture size, which is 4096. */
const LIMITS = {
  MAX_TEXTURE_SIZE: 4096, MAX_CUBE_MAP_TEXTURE_SIZE: 2048, MAX_RENDERBUFFER_SIZE: 2048, MAX_3D_TEXTURE_SIZE: 256,
  MAX_ARRAY_TEXTURE_LAYERS: 256, MAX_TEXTURE_IMAGE_UNITS: 16, MAX_VERTEX_TEXTURE_IMAGE_UNITS: 16, MAX_COMBINED_TEXTURE_IMAGE_UNITS: 32,
  MAX_FRAGMENT_UNIFORM_VECTORS: 224, MAX_FRAGMENT_UNIFORM_COMPONENTS: 896, MAX_VERTEX_UNIFORM_VECTORS: 256,
  MAX_VERTEX_UNIFORM_COMPONENTS: 1024, MAX_VARYING_VECTORS: 15, MAX_VARYING_COMPONENTS: 60, MAX_VERTEX_ATTRIBS: 16,
  MAX_UNIFORM_BLOCK_SIZE: 16384, MAX_FRAGMENT_UNIFORM_BLOCKS: 12, MAX_VERTEX_UNIFORM_BLOCKS: 12, MAX_COMBINED_UNIFORM_BLOCKS: 24,
  MAX_UNIFORM_BUFFER_BINDINGS: 24, MAX_DRAW_BUFFERS: 4, MAX_COLOR_ATTACHMENTS: 4, MAX_SAMPLES: 4, UNIFORM_BUFFER_OFFSET_ALIGNMENT: 256,
};
type Use = [limit: keyof typeof LIMITS, amount: number];

const REPORTED = new Map(Object.entries(LIMITS).map(([name, value]) => [GL[name as keyof typeof LIMITS] as number, value]));
const SAMPLERS = new Set(Object.entries(GL).filter(([name]) => /SAMPLER_(2D|3D|CUBE)/.test(name)).map(([, type]) => type));
const ROWS = new Map(Object.entries(GL).filter(([name]) => name.startsWith('FLOAT_MAT')).map(([name, type]) => [type, Number(name[9])]));
const sum = (amounts: number[]) => amounts.reduce((a, b) => a + b, 0);
const numberIn = (text: string, pattern: RegExp) => Number(pattern.exec(text)?.[1] ?? 1);

/** Upper bounds on what a linked program uses: nothing is packed, and a uniform counts in each stage whose source names it. */
function usedByProgram(gl: Gl, program: WebGLProgram, [vertex, fragment]: string[]): Use[] {
  const indices = (count: number) => [...Array(gl.getProgramParameter(program, count)).keys()];
  const blockOf = gl.getActiveUniforms(program, indices(gl.ACTIVE_UNIFORMS), gl.UNIFORM_BLOCK_INDEX);
  const loose = indices(gl.ACTIVE_UNIFORMS).filter((i) => blockOf[i] < 0).map((i) => gl.getActiveUniform(program, i)!);
  const count = (source: string, samplers: boolean) => sum(loose
    .filter(({ name, type }) => SAMPLERS.has(type) === samplers && source.split(/\W/).includes(name.split(/\W/)[0]))
    .map(({ size, type }) => size * (ROWS.get(type) ?? 1)));
  const blocks = indices(gl.ACTIVE_UNIFORM_BLOCKS).map((i) => gl.getActiveUniformBlockParameter(program, i, gl.UNIFORM_BLOCK_DATA_SIZE));
  const varyings = [...vertex.matchAll(/(?:^|[;}])\s*(?:flat |centroid )?out\s+(?:\w+p\s+)?(\w+)\s+([^;(){]+)(?=;)/gm)]
    .flatMap(([, type, names]) => names.split(',').map((name) => numberIn(type, /mat(\d)/) * numberIn(name, /\[(\d+)/)));
  return [
    ['MAX_TEXTURE_IMAGE_UNITS', count(fragment, true)], ['MAX_VERTEX_TEXTURE_IMAGE_UNITS', count(vertex, true)],
    ['MAX_FRAGMENT_UNIFORM_VECTORS', count(fragment, false)], ['MAX_VERTEX_UNIFORM_VECTORS', count(vertex, false)],
    ['MAX_FRAGMENT_UNIFORM_BLOCKS', blocks.length], ['MAX_UNIFORM_BLOCK_SIZE', Math.max(0, ...blocks)],
    ['MAX_VARYING_VECTORS', sum(varyings)],
  ];
}

function usedByCall(name: string, args: number[]): Use[] {
  const storage = storageOf(name, args);
  if (storage) {
    const limit = storage.target === GL.RENDERBUFFER ? 'MAX_RENDERBUFFER_SIZE'
      : storage.target === GL.TEXTURE_CUBE_MAP ? 'MAX_CUBE_MAP_TEXTURE_SIZE'
      : storage.target === GL.TEXTURE_3D ? 'MAX_3D_TEXTURE_SIZE' : 'MAX_TEXTURE_SIZE';
    const { width, height, layers, samples } = storage;
    return [[limit, Math.max(width, height)], ['MAX_ARRAY_TEXTURE_LAYERS', layers], ['MAX_SAMPLES', samples]];
  }
  if (name === 'activeTexture') return [['MAX_COMBINED_TEXTURE_IMAGE_UNITS', args[0] - GL.TEXTURE0 + 1]];
  if (name === 'enableVertexAttribArray') return [['MAX_VERTEX_ATTRIBS', args[0] + 1]];
  if (name === 'drawBuffers') return [['MAX_DRAW_BUFFERS', (args[0] as unknown as number[]).length]];
  return name === 'bindBufferBase' || name === 'bindBufferRange' ? [['MAX_UNIFORM_BUFFER_BINDINGS', args[1] + 1]] : [];
}

/** Reports the least capable device's limits, and refuses the calls and draws that exceed them. `peak` is the most used of each. */
export function leastDevice() {
  const violations = new Set<string>();
  const peak: Partial<typeof LIMITS> = {};
  const sources = new Map<WebGLProgram, string[]>();
  const programFits = new Map<WebGLProgram, boolean>();
  const fits = (uses: Use[]) => !uses.filter(([limit, amount]) => {
    peak[limit] = Math.max(peak[limit] ?? 0, amount);
    return amount > LIMITS[limit] && violations.add(`${limit}: ${amount}`);
  }).length;
  const intercept: Intercept = (name, args, next, gl) => {
    if (name === 'getParameter') return REPORTED.get(args[0]) ?? next();
    if (name === 'getInternalformatParameter') return next()?.filter((samples: number) => samples <= LIMITS.MAX_SAMPLES);
    if (name === 'linkProgram') {
      const shaders = gl.getAttachedShaders(args[0])!;
      const sourceOf = (type: number) => gl.getShaderSource(shaders.find((one) => gl.getShaderParameter(one, gl.SHADER_TYPE) === type)!)!;
      sources.set(args[0], [sourceOf(gl.VERTEX_SHADER), sourceOf(gl.FRAGMENT_SHADER)]);
    }
    if (name === 'bindBufferRange' && args[3] % LIMITS.UNIFORM_BUFFER_OFFSET_ALIGNMENT) return void violations.add(`offset ${args[3]}`);
    if (!isDraw(name)) return fits(usedByCall(name, args)) ? next() : undefined;
    const program = gl.getParameter(gl.CURRENT_PROGRAM);
    if (!programFits.has(program)) programFits.set(program, fits(usedByProgram(gl, program, sources.get(program)!)));
    return programFits.get(program) ? next() : undefined;
  };
  return { intercept, peak, violations: () => [...violations] };
}

/**
 * Hides extensions. One that is never enabled is refused by the browser itself, except float blending, which comes
 * with float targets unasked; that is refused here.
 */
export function withoutExtensions(hidden: readonly string[]) {
  const violations = new Set<string>();
  const blendsFloats = (gl: Gl) => {
    const ask = (what: number) => gl.getFramebufferAttachmentParameter(gl.DRAW_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, what);
    return gl.isEnabled(gl.BLEND) && gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING)
      && ask(gl.FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) && ask(gl.FRAMEBUFFER_ATTACHMENT_RED_SIZE) === 32;
  };
  const intercept: Intercept = (name, args, next, gl) => {
    if (name === 'getExtension' && hidden.includes(args[0])) return null;
    if (name === 'getSupportedExtensions') return next().filter((extension: string) => !hidden.includes(extension));
    if (isDraw(name) && hidden.includes('EXT_float_blend') && blendsFloats(gl)) return void violations.add('float blending');
    return next();
  };
  return { intercept, violations: () => [...violations] };
}
