// A tile-based GPU, as far as the calls tell. A pass loads each attachment whole unless it is cleared or invalidated first, and stores
// it whole unless it is invalidated afterwards. docs/browsers.md gives the rules and the model's assumptions.
import { type Attachment, bindings } from './gl-bindings.js';
import { boundTo } from './gl-memory.js';
import { type Gl, type Intercept, isDraw } from './gl-spy.js';

const GL = WebGL2RenderingContext;
const UPLOAD = /^((compressedT|copyT|t)ex(Sub)?Image|buffer(Sub)?Data|generateMipmap|readPixels)/;

/** One attachment in one pass. `start` is the first thing done to it: a 'patch' is a clear or a copy that leaves the rest alone. */
interface Use {
  start?: 'clear' | 'patch' | 'draw';
  held: boolean;
  stored: boolean;
  read: boolean;
}

interface Pass {
  framebuffer: object | null;
  uses: Map<Attachment, Use>;
  drawn: boolean;
  /** Whether more work would open it again. Until another pass begins, it can still be invalidated in time. */
  ended: boolean;
}

export interface FrameReport {
  /** The rules that the frame broke. */
  faults: string[];
  passes: number;
  /** Bytes to and from memory, by what was loaded, stored, copied or mipmapped; and their sum. */
  traffic: Record<string, number>;
  bytes: number;
}

/** Judges frames by the rules for tile-based GPUs, and adds up their memory traffic. */
export function tiledGpu() {
  const bound = bindings();
  /** What has been drawn into and not invalidated since. */
  const filled = new WeakSet<Attachment>();
  let passes: Pass[] = [];
  let faults = new Set<string>();
  let traffic: Record<string, number> = {};

  const move = (what: string, bytes: number) => (traffic[what] = (traffic[what] ?? 0) + bytes);
  const attachmentsAt = (gl: Gl, target: number) => [...bound.attachmentsOf(gl, bound.framebufferAt(gl, target)).values()];
  const end = () => passes.length && (passes.at(-1)!.ended = true);
  const noteRead = (wanted: (attachment: Attachment) => boolean) => {
    for (const { uses } of passes) for (const [attachment, use] of uses) use.read ||= wanted(attachment);
  };

  function open(gl: Gl) {
    const framebuffer = bound.framebufferAt(gl, GL.DRAW_FRAMEBUFFER);
    if (passes.at(-1)?.framebuffer !== framebuffer || passes.at(-1)!.ended) {
      const uses = new Map(attachmentsAt(gl, GL.DRAW_FRAMEBUFFER)
        .map((one) => [one, { held: filled.has(one), stored: true, read: false }]));
      passes.push({ framebuffer, uses, drawn: false, ended: false });
    }
    const pass = passes.at(-1)!;
    for (const [attachment, use] of pass.uses) {
      filled.add(attachment);
      use.stored = true;
    }
    return pass;
  }

  function clear(gl: Gl, mask: number) {
    for (const [{ isDepth }, use] of open(gl).uses) {
      const writes = isDepth ? gl.getParameter(gl.DEPTH_WRITEMASK) : gl.getParameter(gl.COLOR_WRITEMASK).every(Boolean);
      if (writes && mask & bitOf(isDepth)) use.start ??= gl.isEnabled(gl.SCISSOR_TEST) ? 'patch' : 'clear';
    }
  }

  function draw(gl: Gl) {
    const pass = open(gl);
    const sampled = bound.sampled(gl);
    pass.drawn = true;
    noteRead(({ owner }) => sampled.has(owner!));
    for (const [{ name, owner }, use] of pass.uses) {
      use.start ??= 'draw';
      if (owner && sampled.has(owner)) faults.add(`${name} is sampled while it is drawn into`);
    }
  }

  function blit(gl: Gl, [x0, y0, x1, y1, , , , , mask]: number[]) {
    const [sources, targets] = [GL.READ_FRAMEBUFFER, GL.DRAW_FRAMEBUFFER]
      .map((target) => attachmentsAt(gl, target).filter(({ isDepth }) => mask & bitOf(isDepth)));
    const share = ({ width, height }: Attachment) => Math.abs((x1 - x0) * (y1 - y0)) / (width * height);
    const last = passes.at(-1);
    if (last?.framebuffer === bound.framebufferAt(gl, GL.READ_FRAMEBUFFER) && sources[0].samples > 1 && share(sources[0]) === 1) {
      // A whole resolve straight after its pass is done from the tiles.
      for (const target of targets) {
        filled.add(target);
        last.uses.set(target, { start: 'clear', held: false, stored: true, read: false });
      }
      return end();
    }
    for (const source of sources) move(`copy ${source.name}`, source.bytes * share(source));
    noteRead((attachment) => sources.includes(attachment) && attachment.samples === 1);
    if (last?.drawn) end();
    const { uses } = open(gl);
    for (const target of targets) uses.get(target)!.start ??= share(target) === 1 && !gl.isEnabled(gl.SCISSOR_TEST) ? 'clear' : 'patch';
  }

  function invalidate(gl: Gl, target: number, points: number[]) {
    const attachments = bound.attachmentsOf(gl, bound.framebufferAt(gl, target));
    for (const attachment of points.flatMap((point) => attachments.get(point) ?? [])) {
      filled.delete(attachment);
      // ANGLE keeps one mark of being uninitialised for all the layers of an array, and wipes them all at the next use.
      if (attachment.owner && attachment.name.endsWith('layer')) faults.add(`${attachment.name} is invalidated: clear it instead`);
      // Through another framebuffer, as with a shared depth buffer, it is too late for the pass before.
      const use = passes.at(-1)?.framebuffer === bound.framebufferAt(gl, target) && passes.at(-1)!.uses.get(attachment);
      if (use) use.stored = false;
    }
  }

  function makeMipmaps(texture: object) {
    const { width, height, layers, bytes, levels } = bound.storageOf(texture)!;
    noteRead(({ owner }) => owner === texture);
    // Each level is written once and read once, but for the ends of the chain.
    move(`mipmap ${width}x${height}x${layers}`, bytes * (levels > 1 ? 5 / 4 : 5 / 3));
  }

  function judge({ framebuffer, uses }: Pass, index: number) {
    const names = [...uses.keys()].map(({ name }) => name).join(' + ');
    const times = passes.slice(0, index + 1).filter((pass) => pass.framebuffer === framebuffer).length;
    if (times > 1) faults.add(`${names} is opened ${times} times`);
    for (const [attachment, { start, held, stored, read }] of uses) {
      const { name, owner, bytes, isDepth } = attachment;
      const earlier = passes.slice(0, index).some((pass) => pass.uses.get(attachment)?.stored);
      if (held && start !== 'clear') {
        // The browser starts each frame's canvas cleared, which loads nothing.
        if (owner || earlier) move(`load ${name}`, bytes);
        if (start !== 'patch' || earlier) faults.add(`${name} is loaded: clear or invalidate it first`);
      }
      if (stored) move(`store ${name}`, bytes);
      if (stored && !read && (owner || isDepth)) faults.add(`${name} is stored and not read: invalidate it afterwards`);
    }
  }

  const intercept: Intercept = (name, args, next, gl) => {
    const result = next();
    bound.note(name, args, result, gl);
    if (isDraw(name)) draw(gl);
    else if (name === 'clear') clear(gl, args[0]);
    else if (name.startsWith('clearBuffer')) clear(gl, bitOf(args[0] !== GL.COLOR));
    else if (name === 'blitFramebuffer') blit(gl, args);
    else if (name === 'invalidateFramebuffer') invalidate(gl, args[0], [...args[1]]);
    else if (name === 'bindFramebuffer' && args[0] !== GL.READ_FRAMEBUFFER && args[1] !== passes.at(-1)?.framebuffer) end();
    else if (name.startsWith('framebuffer') || UPLOAD.test(name)) end();
    if (name === 'generateMipmap') makeMipmaps(boundTo(gl, args[0]));
    return result;
  };

  return {
    intercept,
    /** Takes all that `render` does as one frame. */
    frame(render: () => unknown): FrameReport {
      [passes, faults, traffic] = [[], new Set(), {}];
      render();
      passes.forEach(judge);
      return { faults: [...faults], passes: passes.length, traffic, bytes: Object.values(traffic).reduce((sum, bytes) => sum + bytes, 0) };
    },
  };
}

const bitOf = (isDepth: boolean) => (isDepth ? GL.DEPTH_BUFFER_BIT : GL.COLOR_BUFFER_BIT);
const holdsIntegers = (gl: Gl, point: number) => point !== GL.COLOR
  && gl.getFramebufferAttachmentParameter(GL.DRAW_FRAMEBUFFER, point, GL.FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) === GL.UNSIGNED_INT;

/** Software GL may keep what was invalidated. While `on`, this fills it with rubbish instead, so that any use of it shows. */
export function spoiler() {
  const spoil = { on: false, intercept: ((name, args, next, gl) => {
    if (name !== 'invalidateFramebuffer' || !spoil.on) return next();
    const [drawing, reading] = [gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING), gl.getParameter(gl.READ_FRAMEBUFFER_BINDING)];
    const [scissors, writesDepth] = [gl.isEnabled(gl.SCISSOR_TEST), gl.getParameter(gl.DEPTH_WRITEMASK)];
    if (args[0] === gl.READ_FRAMEBUFFER) gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, reading);
    gl.disable(gl.SCISSOR_TEST);
    gl.depthMask(true);
    for (const point of args[1]) {
      if (point === gl.DEPTH_ATTACHMENT || point === gl.DEPTH) gl.clearBufferfv(gl.DEPTH, 0, [0]);
      else if (holdsIntegers(gl, point)) gl.clearBufferuiv(gl.COLOR, point - gl.COLOR_ATTACHMENT0, [0x5a5a5a5b, 0x3f3f3f3f, 7, 9]);
      else gl.clearBufferfv(gl.COLOR, point === gl.COLOR ? 0 : point - gl.COLOR_ATTACHMENT0, [0, 1, 0.3, 0.5]);
    }
    gl.depthMask(writesDepth);
    if (scissors) gl.enable(gl.SCISSOR_TEST);
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, drawing);
  }) as Intercept };
  return spoil;
}
