import { List } from '../maths/list.js';
import { KeySorter } from '../maths/sort.js';
import { Watch } from '../maths/watch.js';
import type { Light } from '../scene/light.js';
import type { SceneIndex } from '../spatial/scene-index.js';
import type { Viewpoint } from '../spatial/viewpoint.js';
import { allocate, type Allocation, NO_ALLOCATION } from './allocation.js';
import { chooseLights, TAKEOVER_RATIO } from './choose.js';
import { rateLights } from './importance.js';
import { LightState } from './light-state.js';
import { MAX_LAMPS, MAX_SHADOWED_SUNS, MAX_SUNS, type ShadowPolicy } from './limits.js';
import { isGradual, isWatched, pace } from './pace.js';
import { SealedRoom } from './sealed-room.js';
import { BYTES_PER_TEXEL, bytesOf, followScreen, MIN_SIZE } from './size.js';

/** Up to this many shadowed points and spots, each has its `mapSize` wherever the camera is, and so is never redrawn for it. */
const FEW_POINTS = 8;
const FEW_SPOTS = 16;
/** The share of the memory that a crowd of lamps may fill. The rest is for the maps that are fading out. */
const FILL = 0.85;
/** The share that maps can be counted on to fill, an atlas being a rectangle. */
const PACKING = 0.97;
/** A change of map is spread over this many frames. */
export const FADE_FRAMES = 12;

const sorter = new KeySorter();

/** A scene's lights as one renderer has them: which are drawn, which have shadows, and where their maps are. */
export class LightRoster {
  /** One for each light. */
  all: LightState[] = [];
  /** Second states of lights whose maps have just changed, which hand their share of the light over frame by frame. */
  fading: LightState[] = [];
  /** This frame's suns and lamps, of both kinds. */
  readonly drawn = new List<LightState>();
  allocation: Allocation = NO_ALLOCATION;
  /** Whether maps are smaller than the screen could use. */
  pressed = false;

  private lights: readonly Light[] = [];
  private readonly candidates = new List<LightState>();
  private readonly ranked = new List<LightState>();
  private readonly drawnSuns = new Set<LightState>();
  private readonly drawnLamps = new Set<LightState>();
  private readonly shadowedSuns = new Set<LightState>();
  private readonly shadowedLamps = new Set<LightState>();
  private readonly cubes = new Set<LightState>();
  private readonly room = new SealedRoom();
  private readonly wishes = new Watch();
  private policy: ShadowPolicy | null = null;

  /** The lights that have maps, hidden and fading ones included. */
  get shadowed(): readonly LightState[] {
    return this.allocation.holders;
  }

  update(lights: readonly Light[], index: SceneIndex, eye: Viewpoint, policy: ShadowPolicy): void {
    if (lights !== this.lights) this.adopt(lights);
    const { all } = this;
    const sealed = this.room.find(index, eye) && policy.cullFace === 'none';
    for (let i = 0; i < all.length; i++) all[i].refresh(policy, all.length > 4);
    rateLights(all, eye, index.tree.bounds, policy.frustumCulling);
    for (let i = 0; i < all.length; i++) {
      all[i].shutOutBy = sealed ? this.room.barrierTo(all[i]) : null;
      if (all[i].shutOutBy) all[i].score = 0;
    }
    this.advanceFades(policy);
    chooseLights(this.select(isDrawnSun), 'score', MAX_SUNS, this.drawnSuns);
    chooseLights(this.select(isDrawnLamp), 'score', MAX_LAMPS, this.drawnLamps);
    chooseLights(this.select(isShadowedSun), 'rank', MAX_SHADOWED_SUNS, this.shadowedSuns);
    chooseLights(this.select(isShadowedLamp), 'rank', MAX_LAMPS, this.shadowedLamps);
    chooseLights(this.select(this.wantsCube), 'importance', policy.cubes, this.cubes);
    const crowded = this.wish(policy);
    if (this.wishesChanged(policy)) this.reallocate(policy, crowded);
    this.listDrawn();
  }

  private adopt(lights: readonly Light[]): void {
    const known = new Map(this.all.map((state) => [state.light, state]));
    this.all = lights.map((light) => known.get(light) ?? new LightState(light));
    this.fading = this.fading.filter(({ light }) => lights.includes(light));
    this.lights = lights;
    for (const list of [this.candidates, this.ranked, this.drawn]) list.items.length = list.length = 0;
  }

  private select(test: (state: LightState) => boolean): List<LightState> {
    const { all, candidates } = this;
    candidates.length = 0;
    for (let i = 0; i < all.length; i++) if (test(all[i])) candidates.push(all[i]);
    return candidates;
  }

  private readonly wantsCube = (state: LightState): boolean => state.kind === 'faces' && this.shadowedLamps.has(state);

  /** Sets every light's wish, and returns whether there are so many lamps that theirs follow the screen. */
  private wish(policy: ShadowPolicy): boolean {
    const { all, fading, candidates: lamps } = this;
    let points = 0;
    let sunBytes = 0;
    let leastBytes = 0;
    lamps.length = 0;
    for (let i = 0; i < all.length; i++) {
      const state = all[i];
      state.inCube = this.cubes.has(state);
      if (this.shadowedLamps.has(state)) lamps.push(state);
      else state.wish = this.shadowedSuns.has(state) ? state.mapSize : 0;
      if (this.shadowedSuns.has(state)) sunBytes += bytesOf(state, state.wish);
      if (this.shadowedLamps.has(state)) leastBytes += bytesOf(state, MIN_SIZE);
      points += +this.wantsCube(state);
    }
    this.pressed = false;
    if (points <= FEW_POINTS && lamps.length - points <= FEW_SPOTS) {
      for (let i = 0; i < lamps.length; i++) lamps.items[i].wish = lamps.items[i].mapSize;
      return false;
    }
    // Suns get at most half, and none of what the lamps' smallest maps need.
    const budget = Math.min(policy.budget, policy.maxAtlasSize ** 2 * BYTES_PER_TEXEL);
    const mostForSuns = Math.min(budget / 2, budget - leastBytes / FILL);
    for (let shrink = 2; sunBytes > mostForSuns; shrink *= 2) {
      const before = sunBytes;
      sunBytes = 0;
      for (let i = 0; i < all.length; i++) {
        const state = all[i];
        if (!this.shadowedSuns.has(state)) continue;
        state.wish = Math.min(Math.max((state.mapSize / shrink) | 0, MIN_SIZE), state.mapSize);
        sunBytes += bytesOf(state, state.wish);
      }
      if (sunBytes === before) break;
      this.pressed = true;
    }
    let lampBytes = Math.min(budget - sunBytes, policy.crowdBudget, 2 ** 30 - 1) | 0;
    const ranked = this.byRank(lamps);
    this.pressed = followScreen(ranked, lamps.length, (lampBytes * FILL) | 0) || this.pressed;
    lampBytes = (lampBytes * PACKING) | 0;
    for (let i = 0; i < fading.length; i++) lampBytes -= bytesOf(fading[i], fading[i].size);
    if (policy === this.policy) pace(ranked, lamps.length, lampBytes, MAX_LAMPS - this.drawnLamps.size - fading.length);
    return true;
  }

  private byRank({ items, length }: List<LightState>): LightState[] {
    sorter.reserve(length);
    for (let i = 0; i < length; i++) sorter.floatKeys[i] = -items[i].rank * (items[i].size ? TAKEOVER_RATIO : 1);
    const order = sorter.sortFloats(length);
    this.ranked.length = 0;
    for (let i = 0; i < length; i++) this.ranked.push(items[order[i]]);
    return this.ranked.items;
  }

  private wishesChanged(policy: ShadowPolicy): boolean {
    const { all, fading, wishes } = this;
    for (let i = 0; i < all.length; i++) {
      const state = all[i];
      if (state.wish) wishes.see(state).see(state.wish).see(state.viewCount).see(state.inCube).see(state.on);
    }
    return wishes.see(fading).see(policy).changed();
  }

  private reallocate(policy: ShadowPolicy, crowded: boolean): void {
    if (policy === this.policy) this.beginFades(policy, crowded);
    else for (const state of this.all) state.invalidate();
    this.policy = policy;
    const wishers = [...this.all, ...this.fading].filter(({ wish }) => wish);
    const sunBytes = wishers.reduce((sum, state) => sum + (state.kind === 'sun' ? bytesOf(state, state.wish) : 0), 0);
    const budget = crowded ? Math.min(policy.budget, policy.crowdBudget + sunBytes) : policy.budget;
    this.allocation = allocate(wishers, { ...policy, budget }, this.allocation, crowded);
    // One that found no room for its map has nothing to fade from.
    for (const state of this.fading) if (state.wish && !state.size) state.fadeLeft = 0;
    let slot = 0;
    for (const state of this.all) {
      state.slot = state.size && state.inCube ? slot++ : -1;
      state.granted = [state.wish, state.mapSize, state.light.castShadow];
    }
  }

  /** What the program asked for shows at once, and so does a jump of the camera. Only the roster's own small changes fade. */
  private beginFades(policy: ShadowPolicy, crowded: boolean): void {
    const fades = (state: LightState): boolean => isGradual(state) && isWatched(state) && !state.fadeLeft;
    const begun = this.all.filter((state) => (crowded || state.kind === 'sun') && fades(state)).map((successor) => {
      const state = new LightState(successor.light, successor);
      state.refresh(policy, this.all.length > 4);
      successor.fadeLeft = state.fadeLeft = FADE_FRAMES - 1;
      return Object.assign(state, { wish: successor.size, score: successor.score });
    });
    if (begun.length) this.fading = [...this.fading, ...begun];
  }

  private advanceFades(policy: ShadowPolicy): void {
    let ended = false;
    for (let i = 0; i < this.fading.length; i++) {
      const state = this.fading[i];
      const successor = state.successor!;
      state.refresh(policy, this.all.length > 4);
      state.score = successor.score;
      const goesOn = state.score && state.fadeLeft && state.light.castShadow && policy === this.policy;
      successor.fadeLeft = state.fadeLeft = goesOn ? state.fadeLeft - 1 : 0;
      ended ||= !state.fadeLeft;
    }
    if (ended) this.fading = this.fading.filter(({ fadeLeft }) => fadeLeft);
  }

  private listDrawn(): void {
    const { all, fading, drawn, drawnSuns, drawnLamps } = this;
    drawn.length = 0;
    for (let i = 0; i < all.length; i++) {
      all[i].row = -1;
      all[i].share = 1;
      if (drawnSuns.has(all[i]) || drawnLamps.has(all[i])) drawn.push(all[i]);
    }
    let suns = drawnSuns.size;
    let lamps = drawnLamps.size;
    for (let i = 0; i < fading.length; i++) {
      const state = fading[i];
      const successor = state.successor!;
      state.row = -1;
      const fits = state.kind === 'sun' ? drawnSuns.has(successor) && suns++ < MAX_SUNS : drawnLamps.has(successor) && lamps++ < MAX_LAMPS;
      if (!fits || !state.fadeLeft) continue;
      state.share = state.fadeLeft / FADE_FRAMES;
      successor.share = 1 - state.share;
      drawn.push(state);
    }
  }
}

const isDrawnSun = ({ kind, score }: LightState): boolean => kind === 'sun' && score > 0;
const isDrawnLamp = ({ kind, score }: LightState): boolean => kind !== 'sun' && score > 0;
const isShadowedSun = ({ kind, light }: LightState): boolean => kind === 'sun' && light.castShadow;
const isShadowedLamp = ({ kind, light }: LightState): boolean => kind !== 'sun' && light.castShadow;
