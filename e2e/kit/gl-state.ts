import type { Intercept } from './gl-spy.js';

const GL = WebGL2RenderingContext;

const WHOLE_STATE = new RegExp('^(useProgram|bindVertexArray|activeTexture|viewport|scissor|cullFace|frontFace|depthFunc|depthMask'
  + '|depthRange|colorMask|blend(Func|Equation|Color)(Separate)?|polygonOffset|clear(Color|Depth))$');

/** Calls that wait for the GPU process to answer. */
export const STALLING = new RegExp('^(finish|readPixels|clientWaitSync|checkFramebufferStatus|getError|getParameter|getBufferSubData'
  + '|get(Program|Shader|Active|Uniform|Attrib|Internalformat|Framebuffer|Tex|Renderbuffer|Buffer|Vertex).*)$');

/** Those of them that no browser can answer from a copy of its own. */
export const ROUND_TRIP = /^(finish|readPixels|clientWaitSync|checkFramebufferStatus|getError|getBufferSubData)$/;

/** Follows the context's state, and lists the calls that set a part of it to the value it already has. */
export function stateChanges() {
  const state = new Map<string, string>();
  const ids = new Map<unknown, number>();
  const redundant: string[] = [];
  const text = (value: unknown): string => {
    if (Array.isArray(value) || ArrayBuffer.isView(value)) return String(value);
    if (typeof value !== 'object' || !value) return String(value);
    if (!ids.has(value)) ids.set(value, ids.size);
    return `#${ids.get(value)}`;
  };
  const writes = (name: string, args: unknown[]): [slot: string, value: unknown[]][] => {
    const [first, ...rest] = args;
    if (WHOLE_STATE.test(name)) return [[name.replace('Separate', ''), args]];
    if (name === 'enable' || name === 'disable') return [[`capability ${first}`, [name]]];
    if (name === 'bindTexture') return [[`texture ${state.get('activeTexture')} ${first}`, rest]];
    if (name === 'bindFramebuffer' && first === GL.FRAMEBUFFER) {
      return [GL.READ_FRAMEBUFFER, GL.DRAW_FRAMEBUFFER].map((target) => [`${name} ${target}`, rest]);
    }
    if (name === 'bindBuffer' && first === GL.ELEMENT_ARRAY_BUFFER) return [[`indices ${state.get('bindVertexArray')}`, rest]];
    if (/^bindBuffer(Base|Range)$/.test(name)) return [[`block ${args[1]}`, args], [`bindBuffer ${first}`, [args[2]]]];
    if (/^(bind(Buffer|Framebuffer|Renderbuffer|Sampler)|pixelStorei)$/.test(name)) return [[`${name} ${first}`, rest]];
    return /^uniform(Matrix)?\d/.test(name) ? [[`uniform ${text(first)}`, rest]] : [];
  };
  const intercept: Intercept = (name, args, next) => {
    const slots = writes(name, args).map(([slot, value]) => [slot, value.map(text).join()]);
    if (slots.length && slots.every(([slot, value]) => state.get(slot) === value)) redundant.push(`${name}(${args.map(text).join(', ')})`);
    for (const [slot, value] of slots) state.set(slot, value);
    return next();
  };
  return { intercept, takeRedundant: () => redundant.splice(0) };
}
