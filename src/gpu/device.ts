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

/** Bytes that may be allocated without asking whether they were granted, so that streaming in small meshes never waits. */
const UNCHECKED_BYTES = 2 ** 20;

const [COLOR_ATTACHMENT, DEPTH_ATTACHMENT, CANVAS_COLOR, CANVAS_DEPTH] = [0x8ce0, 0x8d00, 0x1800, 0x1801];
const ATTACHMENTS = { color: [COLOR_ATTACHMENT], depth: [DEPTH_ATTACHMENT], both: [COLOR_ATTACHMENT, DEPTH_ATTACHMENT] };
const CANVAS_ATTACHMENTS = { color: [CANVAS_COLOR], depth: [CANVAS_DEPTH], both: [CANVAS_COLOR, CANVAS_DEPTH] };

type Kind = 'Buffer' | 'Texture' | 'Renderbuffer' | 'Framebuffer' | 'VertexArray' | 'Sampler' | 'Program';

export interface TextureDescriptor {
  purpose: Purpose;
  format: number;
  width: number;
  height: number;
  /** TEXTURE_2D by default. */
  target?: number;
  layers?: number;
  /** True for all levels, or how many. */
  mipmaps?: boolean | number;
  linear?: boolean;
}

/**
 * When Chromium's GPU process dies, links and allocations fail for a while before the context admits to being lost. The
 * canvas's own framebuffer, which nothing else can make incomplete, gives it away.
 */
export function isAlive(gl: WebGL2RenderingContext): boolean {
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null);
  return gl.checkFramebufferStatus(gl.READ_FRAMEBUFFER) === gl.FRAMEBUFFER_COMPLETE && !gl.isContextLost();
}

/** One life of a context: its state, and a ledger of every object made in it. A lost context takes a new device. */
export class Device {
  readonly capabilities: Capabilities;
  readonly state: GlState;
  readonly bytes: Record<Purpose, number> = { shadows: 0, targets: 0, textures: 0, geometry: 0 };
  /** Counted since the frame began. */
  draws = 0;
  triangles = 0;

  private readonly ledger = new Map<object, { kind: Kind; purpose: Purpose; bytes: number; format?: string }>();
  /** Since the last `confirm`: the bytes asked for, and one framebuffer of each make that has not yet been seen to work. */
  private readonly unconfirmed = new Map<Purpose, number>();
  private readonly untried = new Map<string, WebGLFramebuffer>();
  private readonly provenMakes = new Set<string>();
  private mustConfirm = false;
  private readonly noVertices: WebGLVertexArrayObject;

  constructor(readonly gl: WebGL2RenderingContext) {
    this.capabilities = readCapabilities(gl);
    // A context that is going reports no limits at all.
    if (!this.capabilities.maxTargetSize) throw new AllocationFailure('targets');
    this.state = new GlState(gl);
    this.noVertices = this.create('VertexArray', 'geometry');
  }

  create(kind: Kind, purpose: Purpose): object {
    const created: object | null = this.gl[`create${kind}`]();
    if (!created) throw new AllocationFailure(purpose);
    this.ledger.set(created, { kind, purpose, bytes: 0 });
    return created;
  }

  /** Records the storage just asked for an object. `confirm` finds out whether it was given. */
  account(object: object, bytes: number, format?: string): void {
    const entry = this.ledger.get(object)!;
    const asked = (this.unconfirmed.get(entry.purpose) ?? 0) + bytes;
    this.bytes[entry.purpose] += bytes - entry.bytes;
    entry.bytes = bytes;
    entry.format = format;
    this.unconfirmed.set(entry.purpose, asked);
    this.mustConfirm ||= asked > UNCHECKED_BYTES;
  }

  /** Throws if the GPU refused anything lately. Asking waits for the GPU, so it is done only after a large allocation. */
  confirm(): void {
    if (!this.mustConfirm) return;
    const { gl } = this;
    const [purpose] = [...this.unconfirmed].sort((a, b) => b[1] - a[1])[0];
    const untried = [...this.untried];
    this.mustConfirm = false;
    this.unconfirmed.clear();
    this.untried.clear();
    let refused = false;
    // There is one flag for each kind of error, and a refusal brings others in its train.
    for (let error = gl.getError(), left = 8; error && left--; error = gl.getError()) {
      refused ||= error === gl.OUT_OF_MEMORY || error === gl.CONTEXT_LOST_WEBGL;
    }
    if (refused) throw new AllocationFailure(purpose);
    for (const [make, framebuffer] of untried) {
      const entry = this.ledger.get(framebuffer);
      if (!entry) continue;
      // Through the read binding, which opens no pass.
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, framebuffer);
      const complete = gl.checkFramebufferStatus(gl.READ_FRAMEBUFFER) === gl.FRAMEBUFFER_COMPLETE;
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null);
      if (!complete) throw new AllocationFailure(entry.purpose);
      this.provenMakes.add(make);
    }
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
    this.mustConfirm = false;
    this.unconfirmed.clear();
    for (const [object, { kind }] of this.ledger) {
      if (!keepPrograms || (kind !== 'Program' && object !== this.noVertices)) this.free(object);
    }
  }

  /** Leaves it bound for editing on unit 0. */
  createTexture(descriptor: TextureDescriptor): WebGLTexture {
    const { gl } = this;
    const { purpose, format, width, height, target = gl.TEXTURE_2D, layers = 1, mipmaps, linear } = descriptor;
    const texture = this.create('Texture', purpose);
    const levels = mipmaps === true ? Math.floor(Math.log2(Math.max(width, height))) + 1 : mipmaps || 1;
    this.state.editTexture(0, target, texture);
    if (target === gl.TEXTURE_2D_ARRAY) gl.texStorage3D(target, levels, format, width, height, layers);
    else gl.texStorage2D(target, levels, format, width, height);
    const mag = linear ? gl.LINEAR : gl.NEAREST;
    setTextureParameters(gl, texture, { target, mag, min: mipmaps ? gl.LINEAR_MIPMAP_LINEAR : mag, wrap: gl.CLAMP_TO_EDGE });
    const texels = width * height * (target === gl.TEXTURE_CUBE_MAP ? 6 : layers);
    this.account(texture, Math.round(texels * this.bytesPerTexel(format) * (mipmaps ? 4 / 3 : 1)), `${format}`);
    return texture;
  }

  createRenderbuffer(purpose: Purpose, format: number, width: number, height: number, samples: number = 0): WebGLRenderbuffer {
    const { gl } = this;
    const renderbuffer = this.create('Renderbuffer', purpose);
    gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
    if (samples) gl.renderbufferStorageMultisample(gl.RENDERBUFFER, samples, format, width, height);
    else gl.renderbufferStorage(gl.RENDERBUFFER, format, width, height);
    this.account(renderbuffer, width * height * this.bytesPerTexel(format) * (samples || 1), `${format}x${samples}`);
    return renderbuffer;
  }

  /** Each attachment is a texture or a renderbuffer. `face` is the first one's target; in an array, `layer` says where. */
  createFramebuffer(
    purpose: Purpose, color: object | null, depth: object | null, face: number = this.gl.TEXTURE_2D, level: number = 0, layer: number = 0,
  ): WebGLFramebuffer {
    const { gl } = this;
    const framebuffer = this.create('Framebuffer', purpose);
    this.state.bindFramebuffer(framebuffer);
    const attach = (point: number, object: object, target: number): void => {
      if (this.ledger.get(object)!.kind !== 'Texture') gl.framebufferRenderbuffer(gl.DRAW_FRAMEBUFFER, point, gl.RENDERBUFFER, object);
      else if (target === gl.TEXTURE_2D_ARRAY) gl.framebufferTextureLayer(gl.DRAW_FRAMEBUFFER, point, object, level, layer);
      else gl.framebufferTexture2D(gl.DRAW_FRAMEBUFFER, point, target, object, level);
    };
    if (depth) attach(gl.DEPTH_ATTACHMENT, depth, color ? gl.TEXTURE_2D : face);
    if (color) {
      attach(gl.COLOR_ATTACHMENT0, color, face);
    } else {
      gl.drawBuffers([gl.NONE]);
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, framebuffer);
      gl.readBuffer(gl.NONE);
      gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null);
    }
    const make = [color, depth].map((object) => object && this.ledger.get(object)!.format).join();
    if (!this.provenMakes.has(make)) this.untried.set(make, framebuffer);
    this.account(framebuffer, 0);
    this.mustConfirm = true;
    return framebuffer;
  }

  /** Says that what the bound framebuffer holds is not wanted, which spares a tile-based GPU from loading or storing it. */
  discard(what: keyof typeof ATTACHMENTS): void {
    const { gl, state } = this;
    gl.invalidateFramebuffer(gl.DRAW_FRAMEBUFFER, (state.framebuffer ? ATTACHMENTS : CANVAS_ATTACHMENTS)[what]);
  }

  /** Copies a rectangle into the same place in the bound framebuffer. With `last`, the source is not wanted afterwards. */
  copy(from: WebGLFramebuffer, mask: number, x: number, y: number, width: number, height: number, last: boolean = false): void {
    const { gl } = this;
    this.state.noScissor();
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, from);
    if (!this.state.rehearsing) gl.blitFramebuffer(x, y, x + width, y + height, x, y, x + width, y + height, mask, gl.NEAREST);
    if (last) gl.invalidateFramebuffer(gl.READ_FRAMEBUFFER, ATTACHMENTS.both);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null);
  }

  /** Readies a target for `drawScreen`. Unless kept, what it held is gone. */
  beginScreenPass(framebuffer: WebGLFramebuffer | null, width: number, height: number, keep: boolean = false): void {
    const { state } = this;
    state.bindFramebuffer(framebuffer);
    if (!keep) this.discard('both');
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
    const { gl } = this;
    if (format === gl.RGBA32UI || format === gl.RGBA32F) return 16;
    return format === gl.RGBA16F || format === gl.RG32UI ? 8 : format === gl.DEPTH_COMPONENT16 ? 2 : format === gl.R8 ? 1 : 4;
  }
}
