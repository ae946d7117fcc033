/** Texture units: five material maps, the light table, the atlas, the gobos and eight cubes are all sixteen. */
export const UNIT = { TABLE: 5, ATLAS: 6, GOBOS: 7, CUBES: 8 } as const;

export type Blending = 'none' | 'over' | 'add' | 'weighted';

/** Sets GL state, leaving out the calls that would change nothing. Nothing is assumed of a context's first state. */
export class GlState {
  private program: WebGLProgram | null | undefined;
  private vertexArray: WebGLVertexArrayObject | null | undefined;
  private arrayBuffer: WebGLBuffer | undefined;
  private framebuffer: WebGLFramebuffer | null | undefined;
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

  /** The read binding is left null between calls, so that `readPixels` reads the canvas. */
  bindFramebuffer(framebuffer: WebGLFramebuffer | null): void {
    if (this.framebuffer !== framebuffer) this.gl.bindFramebuffer(this.gl.DRAW_FRAMEBUFFER, (this.framebuffer = framebuffer));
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
    if (store(this.scissorBox, x, y, width, height)) this.gl.scissor(x, y, width, height);
  }

  noScissor(): void {
    this.toggle(this.gl.SCISSOR_TEST, false);
  }

  clearColor(red: number, green: number, blue: number): void {
    if (store(this.clearValue, red, green, blue, 1)) this.gl.clearColor(red, green, blue, 1);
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

  /** 'weighted' adds the source to the target scaled by the source's alpha. */
  blend(blending: Blending): void {
    const { gl } = this;
    this.toggle(gl.BLEND, blending !== 'none');
    if (blending === 'none' || blending === this.blending) return;
    this.blending = blending;
    if (blending === 'over') gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
    else gl.blendFunc(gl.ONE, blending === 'add' ? gl.ONE : gl.SRC_ALPHA);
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
