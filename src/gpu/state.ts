/** Texture units: WebGL2 promises a fragment shader sixteen. The first five are the material's, and the cubes take four. */
export const UNIT = {
  TABLE: 5, ATLAS: 6, GOBOS: 7, CUBES: 8, TINTS: 13, ENVIRONMENT: 14, SKY_SHADOWS: 15,
  /** Glass has no coverage map. */
  COVERAGE: 12, BEHIND: 12,
  /** Vertex shaders have sixteen of their own. */
  POSES: 16, RIG: 17,
} as const;

export const CLEAR = new Float32Array(4);
export const WHITE = Float32Array.of(1, 1, 1, 1);

const [ZERO, ONE, SRC_COLOR, ONE_MINUS_SRC_ALPHA, ONE_MINUS_DST_ALPHA] = [0, 1, 0x300, 0x303, 0x305];
/** The factors on the new colour and the old, then on the new alpha and the old. */
const BLENDINGS = {
  over: [ONE, ONE_MINUS_SRC_ALPHA, ONE, ONE_MINUS_SRC_ALPHA],
  under: [ONE_MINUS_DST_ALPHA, ONE, ONE_MINUS_DST_ALPHA, ONE],
  add: [ONE, ONE, ONE, ONE],
  glow: [ONE, ONE, ONE, ONE_MINUS_SRC_ALPHA],
  multiply: [ZERO, SRC_COLOR, ZERO, ONE],
};

export type Blending = 'none' | keyof typeof BLENDINGS;

/** Sets GL state, leaving out the calls that would change nothing. Nothing is assumed of a context's first state. */
export class GlState {
  /** While true, every pass touches one pixel: enough for a driver to build all that the real one will need. */
  rehearsing = false;
  framebuffer: WebGLFramebuffer | null | undefined;

  private program: WebGLProgram | null | undefined;
  private vertexArray: WebGLVertexArrayObject | null | undefined;
  private arrayBuffer: WebGLBuffer | undefined;
  private unit = -1;
  private readonly textures: (WebGLTexture | null)[] = [];
  private readonly samplers: (WebGLSampler | null)[] = [];
  private readonly switches = new Map<number, boolean>();
  private readonly viewportBox = new Float64Array(4).fill(NaN);
  private readonly scissorBox = new Float64Array(4).fill(NaN);
  private readonly clearValue = new Float64Array(4).fill(NaN);
  private readonly offset = new Float64Array(4).fill(NaN);
  private writesDepth: boolean | undefined;
  private culledFace = 0;
  private mirrored: boolean | undefined;
  private blending: Blending = 'none';

  constructor(private readonly gl: WebGL2RenderingContext) {
    gl.depthFunc(gl.LEQUAL);
    gl.disable(gl.DITHER);
    gl.pixelStorei(gl.UNPACK_COLORSPACE_CONVERSION_WEBGL, gl.NONE);
  }

  useProgram(program: WebGLProgram | null): void {
    if (this.program !== program) this.gl.useProgram((this.program = program));
  }

  bindVertexArray(vertexArray: WebGLVertexArrayObject | null): void {
    if (this.vertexArray !== vertexArray) this.gl.bindVertexArray((this.vertexArray = vertexArray));
  }

  bindArrayBuffer(buffer: WebGLBuffer): void {
    if (this.arrayBuffer !== buffer) this.gl.bindBuffer(this.gl.ARRAY_BUFFER, (this.arrayBuffer = buffer));
  }

  /** Binds it for reading too: with the two bindings apart, WebKit loses track of the canvas's. A frame ends on the canvas. */
  bindFramebuffer(framebuffer: WebGLFramebuffer | null): void {
    if (this.framebuffer !== framebuffer) this.gl.bindFramebuffer(this.gl.FRAMEBUFFER, (this.framebuffer = framebuffer));
  }

  bindTexture(unit: number, target: number, texture: WebGLTexture, sampler: WebGLSampler | null = null): void {
    if (this.textures[unit] !== texture) this.editTexture(unit, target, texture);
    if (this.samplers[unit] !== sampler) this.gl.bindSampler(unit, (this.samplers[unit] = sampler));
  }

  /** Binds a texture and makes its unit the active one, for calls that change it. */
  editTexture(unit: number, target: number, texture: WebGLTexture): void {
    if (this.unit !== unit) this.gl.activeTexture(this.gl.TEXTURE0 + (this.unit = unit));
    if (this.textures[unit] !== texture) this.gl.bindTexture(target, (this.textures[unit] = texture));
  }

  viewport(x: number, y: number, width: number, height: number): void {
    if (store(this.viewportBox, x, y, width, height)) this.gl.viewport(x, y, width, height);
  }

  scissor(x: number, y: number, width: number, height: number): void {
    this.toggle(this.gl.SCISSOR_TEST, true);
    if (this.rehearsing) width = height = 1;
    if (store(this.scissorBox, x, y, width, height)) this.gl.scissor(x, y, width, height);
  }

  noScissor(): void {
    if (this.rehearsing) this.scissor(0, 0, 1, 1);
    else this.toggle(this.gl.SCISSOR_TEST, false);
  }

  clearColor(color: Float32Array): void {
    const { clearValue: held } = this;
    if (held[0] === color[0] && held[1] === color[1] && held[2] === color[2] && held[3] === color[3]) return;
    held.set(color);
    this.gl.clearColor(color[0], color[1], color[2], color[3]);
  }

  polygonOffset(factor: number, units: number): void {
    this.toggle(this.gl.POLYGON_OFFSET_FILL, factor !== 0 || units !== 0);
    if ((factor || units) && store(this.offset, factor, units, 0, 0)) this.gl.polygonOffset(factor, units);
  }

  depth(test: boolean, write: boolean): void {
    this.toggle(this.gl.DEPTH_TEST, test);
    if (test && this.writesDepth !== write) this.gl.depthMask((this.writesDepth = write));
  }

  /** `face` is FRONT, BACK, or 0 for neither. */
  cull(face: number, mirrored: boolean): void {
    const { gl } = this;
    this.toggle(gl.CULL_FACE, face !== 0);
    if (face && this.culledFace !== face) gl.cullFace((this.culledFace = face));
    if (this.mirrored !== mirrored) gl.frontFace(mirrored ? gl.CW : gl.CCW);
    this.mirrored = mirrored;
  }

  /** Colours are premultiplied. */
  blend(blending: Blending): void {
    const { gl } = this;
    this.toggle(gl.BLEND, blending !== 'none');
    if (blending === 'none' || blending === this.blending) return;
    this.blending = blending;
    const factors = BLENDINGS[blending];
    gl.blendFuncSeparate(factors[0], factors[1], factors[2], factors[3]);
  }

  private toggle(capability: number, on: boolean): void {
    if (this.switches.get(capability) === on) return;
    this.switches.set(capability, on);
    if (on) this.gl.enable(capability);
    else this.gl.disable(capability);
  }
}

function store(held: Float64Array, a: number, b: number, c: number, d: number): boolean {
  if (held[0] === a && held[1] === b && held[2] === c && held[3] === d) return false;
  held[0] = a;
  held[1] = b;
  held[2] = c;
  held[3] = d;
  return true;
}
