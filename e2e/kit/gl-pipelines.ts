import { bindings } from './gl-bindings.js';
import { type Gl, type Intercept, isDraw } from './gl-spy.js';

const GL = WebGL2RenderingContext;

/** Metal and Vulkan compile a pipeline at the first draw with each program, set of target formats, blend state and vertex layout. */
export function pipelines() {
  const bound = bindings();
  const labels = new Map<unknown, string>();
  const built = new Set<string>();
  let fresh: string[] = [];

  function describe(gl: Gl, mode: number) {
    const formats = [...bound.attachmentsOf(gl, bound.framebufferAt(gl, GL.DRAW_FRAMEBUFFER)).values()].map(({ format }) => format).sort();
    const factors = [gl.BLEND_SRC_RGB, gl.BLEND_DST_RGB, gl.BLEND_SRC_ALPHA, gl.BLEND_DST_ALPHA, gl.BLEND_EQUATION];
    const blend = gl.isEnabled(gl.BLEND) ? factors.map((name) => gl.getParameter(name)) : 'off';
    const arrays = [...Array(16).keys()].filter((at) => gl.getVertexAttrib(at, gl.VERTEX_ATTRIB_ARRAY_ENABLED));
    return `${labels.get(gl.getParameter(gl.CURRENT_PROGRAM))} into ${formats}, blend ${blend}, `
      + `mask ${gl.getParameter(gl.COLOR_WRITEMASK).map(Number)}, attributes ${arrays}, mode ${mode}`;
  }

  const intercept: Intercept = (name, args, next, gl) => {
    const result = next();
    bound.note(name, args, result, gl);
    if (name === 'linkProgram') {
      const flags = gl.getShaderSource(gl.getAttachedShaders(args[0])![0])!.match(/(?<=^#define )\w+(?= true$)/gm) ?? [];
      labels.set(args[0], `program ${labels.size} (${flags.join(' ')})`);
      fresh.push(`link ${labels.get(args[0])}`);
    }
    const pipeline = isDraw(name) && describe(gl, args[0]);
    if (pipeline && !built.has(pipeline) && built.add(pipeline)) fresh.push(`build ${pipeline}`);
    return result;
  };

  return {
    intercept,
    /** The links and pipelines that `action` is the first to need. */
    during(action: () => unknown) {
      fresh = [];
      action();
      return fresh.splice(0);
    },
  };
}
