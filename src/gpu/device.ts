import { setTextureParameters } from 'twgl.js';
import { type Capabilities, readCapabilities } from './capabilities.js';
import { GlState } from './state.js';

/** What memory is for, and so what must shrink when it cannot be had. */
export type Purpose = 'shadows' | 'targets' | 'textures' | 'geometry';

export class AllocationFailure extends Error {
  constructor(readonly purpose: Purpose) {
    super(`The GPU has no memory left for ${purpose}.`);
  }
}

type Kind = 'Buffer' | 'Texture' | 'Renderbuffer' | 'Framebuffer' | 'VertexArray' | 'Sampler' | 'Program';

export interface TextureDescriptor {
  purpose: Purpose;
  format: number;
  width: number;
  height: number;
  /** TEXTURE_2D by default. */
  target?: number;
  layers?: number;
  mipmaps?: boolean;
  linear?: boolean;
}

/** One life of a context: its state, and a ledger of every object made in it. A lost context takes a new device. */
export class Device {
  readonly capabilities: Capabilities;
  readonly state: GlState;
  readonly bytes: Record<Purpose, number> = { shadows: 0, targets: 0, textures: 0, geometry: 0 };
  /** Counted since the frame began. */
  draws = 0;
  triangles = 0;

  private readonly ledger = new Map<object, { kind: Kind; purpose: Purpose; bytes: number }>();
  private readonly noVertices: WebGLVertexArrayObject;

  constructor(readonly gl: WebGL2RenderingContext) {
    this.capabilities = readCapabilities(gl);
    this.state = new GlState(gl);
    this.noVertices = this.create('VertexArray', 'geometry');
  }

  create(kind: Kind, purpose: Purpose): object {
    const created: object | null = this.gl[`create${kind}`]();
    if (!created) throw new AllocationFailure(purpose);
    this.ledger.set(created, { kind, purpose, bytes: 0 });
    return created;
  }

  /** Records the storage just given to an object. If the GPU refused it, this frees the object and throws. */
  confirm(object: object, bytes: number): void {
    const { gl } = this;
    const entry = this.ledger.get(object)!;
    this.bytes[entry.purpose] += bytes - entry.bytes;
    entry.bytes = bytes;
    // This waits for the GPU, but only in frames that allocate.
    if (gl.getError() !== gl.OUT_OF_MEMORY) return;
    this.free(object);
    throw new AllocationFailure(entry.purpose);
  }

  free(object: object | null | undefined): void {
    const entry = object && this.ledger.get(object);
    if (!entry) return;
    this.gl[`delete${entry.kind}`](object);
    this.bytes[entry.purpose] -= entry.bytes;
    this.ledger.delete(object);
  }

  /** Frees everything, or everything but the programs, which are slow to make again. */
  freeAll(keepPrograms: boolean): void {
    this.state.useProgram(null);
    this.state.bindVertexArray(null);
    this.state.bindFramebuffer(null);
    for (const [object, { kind }] of this.ledger) {
      if (!keepPrograms || (kind !== 'Program' && object !== this.noVertices)) this.free(object);
    }
  }

  /** Leaves it bound for editing on unit 0. */
  createTexture(descriptor: TextureDescriptor): WebGLTexture {
    const { gl } = this;
    const { purpose, format, width, height, target = gl.TEXTURE_2D, layers = 1, mipmaps, linear } = descriptor;
    const texture = this.create('Texture', purpose);
    const levels = mipmaps ? Math.floor(Math.log2(Math.max(width, height))) + 1 : 1;
    this.state.editTexture(0, target, texture);
    if (target === gl.TEXTURE_2D_ARRAY) gl.texStorage3D(target, levels, format, width, height, layers);
    else gl.texStorage2D(target, levels, format, width, height);
    const mag = linear ? gl.LINEAR : gl.NEAREST;
    setTextureParameters(gl, texture, { target, mag, min: mipmaps ? gl.LINEAR_MIPMAP_LINEAR : mag, wrap: gl.CLAMP_TO_EDGE });
    const texels = width * height * (target === gl.TEXTURE_CUBE_MAP ? 6 : layers);
    this.confirm(texture, Math.round(texels * this.bytesPerTexel(format) * (mipmaps ? 4 / 3 : 1)));
    return texture;
  }

  createRenderbuffer(purpose: Purpose, format: number, width: number, height: number, samples: number = 0): WebGLRenderbuffer {
    const { gl } = this;
    const renderbuffer = this.create('Renderbuffer', purpose);
    gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
    if (samples) gl.renderbufferStorageMultisample(gl.RENDERBUFFER, samples, format, width, height);
    else gl.renderbufferStorage(gl.RENDERBUFFER, format, width, height);
    this.confirm(renderbuffer, width * height * this.bytesPerTexel(format) * (samples || 1));
    return renderbuffer;
  }

  /** Each attachment is a texture or a renderbuffer. `face` is the colour texture's target, for cubes. */
  createFramebuffer(purpose: Purpose, color: object | null, depth: object | null, face: number = this.gl.TEXTURE_2D): WebGLFramebuffer {
    const { gl } = this;
    const framebuffer = this.create('Framebuffer', purpose);
    this.state.bindFramebuffer(framebuffer);
    const attach = (point: number, object: object, target: number): void => {
      if (this.ledger.get(object)!.kind === 'Texture') gl.framebufferTexture2D(gl.DRAW_FRAMEBUFFER, point, target, object, 0);
      else gl.framebufferRenderbuffer(gl.DRAW_FRAMEBUFFER, point, gl.RENDERBUFFER, object);
    };
    if (depth) attach(gl.DEPTH_ATTACHMENT, depth, gl.TEXTURE_2D);
    if (color) {
      attach(gl.COLOR_ATTACHMENT0, color, face);
    } else {
      gl.drawBuffers([gl.NONE]);
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, framebuffer);
      gl.readBuffer(gl.NONE);
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null);
    }
    if (gl.checkFramebufferStatus(gl.DRAW_FRAMEBUFFER) !== gl.FRAMEBUFFER_COMPLETE) throw new AllocationFailure(purpose);
    return framebuffer;
  }

  /** Copies a rectangle between framebuffers, moved by an offset. */
  blit(
    from: WebGLFramebuffer, to: WebGLFramebuffer, mask: number,
    x: number, y: number, width: number, height: number, dx: number = 0, dy: number = 0,
  ): void {
    const { gl } = this;
    this.state.noScissor();
    this.state.bindFramebuffer(to);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, from);
    gl.blitFramebuffer(x, y, x + width, y + height, x + dx, y + dy, x + dx + width, y + dy + height, mask, gl.NEAREST);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null);
  }

  /** Readies a target for `drawScreen`. */
  beginScreenPass(framebuffer: WebGLFramebuffer | null, width: number, height: number): void {
    const { state } = this;
    state.bindFramebuffer(framebuffer);
    state.viewport(0, 0, width, height);
    state.noScissor();
    state.depth(false, false);
    state.cull(0, false);
    state.blend('none');
  }

  drawScreen(): void {
    this.state.bindVertexArray(this.noVertices);
    this.gl.drawArrays(this.gl.TRIANGLES, 0, 3);
    this.draws++;
    this.triangles++;
  }

  private bytesPerTexel(format: number): number {
    return format === this.gl.RGBA32UI ? 16 : format === this.gl.RGBA16F ? 8 : 4;
  }
}
