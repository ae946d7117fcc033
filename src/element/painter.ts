// Draws every tag on the page with a few renderers, since browsers allow only about sixteen contexts. Pictures at rest take turns
// with one. A moving picture gets one to itself while there are enough, which keeps its shadow maps cached.
import { Easel } from './easel.js';
import type { Picture } from './picture.js';

/** The last is kept for pictures at rest, which could not settle between the frames of a moving one. */
const MAX_EASELS = 4;
/** Once a tick has drawn for so long, the other pictures wait for the next. */
const TICK_MS = 12;
/** A picture is settled after this long without change. */
const REST_MS = 120;
/** Spare renderers are given up after this long without drawing; and a lost context, after this long without its return. */
const SPARE_MS = 5000;
const LOST_MS = 2000;
/** After a stall, clips carry on instead of jumping. */
const LONGEST_STEP = 0.25;

/** Each picture, and the easel that it used last. */
const pictures = new Map<Picture, Easel | null>();
let easels: Easel[] = [];
let request = 0;
let lastTick = 0;
let spareTimer: ReturnType<typeof setTimeout>;

/** Asks for a tick. */
export function wake(): void {
  if (pictures.size) request ||= requestAnimationFrame(tick);
}

export function enrol(picture: Picture): void {
  if (!pictures.has(picture)) pictures.set(picture, null);
  picture.touch();
  wake();
}

/** Wipes a picture whose scene has been emptied, and frees what it used. The last to go takes the renderers with it. */
export function dismiss(picture: Picture): void {
  if (!pictures.delete(picture)) return;
  for (const easel of easels) {
    if (pictures.size) attempt(picture, () => easel.forget(picture));
    else discard(easel);
  }
  picture.still.width = 0;
  picture.serve(null);
  wake();
}

function discard(easel: Easel): void {
  easels = easels.filter((other) => other !== easel);
  for (const [picture, used] of pictures) if (used === easel) pictures.set(picture, null);
  easel.dispose();
}

function addEasel(): Easel {
  const easel = new Easel();
  easel.canvas.addEventListener('webglcontextlost', () => setTimeout(() => {
    if (easels.includes(easel) && easel.renderer.stats.contextLost) discard(easel);
    wake();
  }, LOST_MS));
  easel.canvas.addEventListener('webglcontextrestored', () => {
    if (easel.mounted) easel.owner?.touch();
    wake();
  });
  easels.push(easel);
  return easel;
}

/** The easel with the fewest other moving pictures, its own if that is as good; or a new one rather than share. */
function easelFor(picture: Picture, movers: Picture[]): Easel {
  const own = pictures.get(picture);
  const most = MAX_EASELS - +picture.moving;
  const rivals = (easel: Easel): number => movers.filter((other) => other !== picture && pictures.get(other) === easel).length;
  const [best] = easels.slice(0, most).sort((a, b) => rivals(a) - rivals(b) || +(b === own) - +(a === own));
  const easel = best && (!rivals(best) || easels.length >= most) ? best : addEasel();
  if (easel !== own && own?.owner === picture) {
    own.interrupt();
    own.unmount();
  }
  pictures.set(picture, easel);
  return easel;
}

/** A picture that cannot be drawn is reported and left, and the others go on. */
async function attempt(picture: Picture, work: () => Promise<void> | void): Promise<void> {
  try {
    const pending = work();
    if (!pending) return;
    await pending;
  } catch (error) {
    picture.content = null;
    picture.serve(null);
    picture.subject.onError(error);
    for (const easel of easels) if (easel.settling === picture) easel.settling = null;
  }
  wake();
}

/** Takes a picture one step on: prepared, then drawn, then settled. */
function work(picture: Picture, movers: Picture[]): Promise<void> | void {
  const easel = easelFor(picture, movers);
  const alone = pictures.size === 1;
  if (easel.preparing || easel.renderer.stats.contextLost) return;
  clearTimeout(spareTimer);
  spareTimer = setTimeout(() => easels.slice(1).forEach((spare) => spare.mounted || spare.preparing || spare.settling || discard(spare)),
    SPARE_MS);
  if (!easel.isReadyFor(picture)) return easel.prepare(picture);
  if (!picture.stale) return easel.settle(picture, alone);
  picture.drawnAt = performance.now();
  easel.draw(picture, alone || (picture.moving && easel.owner === picture));
}

function tick(now: number): void {
  const seconds = lastTick && Math.min((now - lastTick) / 1000, LONGEST_STEP);
  const wanted = [...pictures.keys()].filter((picture) => picture.wanted);
  request = 0;
  for (const picture of wanted) {
    attempt(picture, () => picture.subject.advance(seconds));
    picture.streak = picture.changed ? picture.streak + 1 : 0;
    picture.changed = false;
  }
  for (const easel of easels) if (easel.settling?.wanted === false) attempt(easel.settling, () => easel.interrupt());

  const movers = wanted.filter((picture) => picture.moving);
  const stale = wanted.filter((picture) => picture.stale).sort((a, b) => +b.moving - +a.moving || a.drawnAt - b.drawnAt);
  const end = performance.now() + TICK_MS;
  // One picture at rest is always reached, so that moving ones cannot keep it from ever showing.
  const waiting = stale.find((picture) => !picture.moving);
  for (const picture of stale) {
    if (picture.wanted && (picture === waiting || performance.now() < end)) attempt(picture, () => work(picture, movers));
  }

  const settling = easels.some((easel) => easel.settling);
  const unsettled = wanted.filter((picture) => picture.wanted && !picture.settled);
  const rested = unsettled.filter((picture) => !picture.stale && !picture.streak && now - picture.drawnAt > REST_MS);
  const next = rested.find((picture) => picture.captures.length) ?? rested[0];
  if (next && !waiting && !settling) attempt(next, () => work(next, movers));

  if (wanted.some((picture) => picture.wanted && (picture.stale || picture.streak)) || (unsettled.length && !settling)) wake();
  lastTick = request ? now : 0;
}
