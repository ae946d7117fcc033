import { nearestDistance } from '../maths/box.js';
import { boxOutside, FRUSTUM_PLANES, NEAR } from '../maths/frustum.js';
import { List } from '../maths/list.js';
import type { Light } from '../scene/light.js';
import type { Viewpoint } from '../spatial/viewpoint.js';
import { allocate, type Allocation } from './allocate.js';
import { LightState, type MapKind } from './light-state.js';
import { MAX_CUBES, MAX_PLAIN_LAMPS, MAX_SHADOWED_SPOTS, MAX_SHADOWED_SUNS, MAX_SUNS, type ShadowPolicy } from './limits.js';

/** A light takes another's place only when it matters this much more, so that two near-equals do not trade places. */
const TAKEOVER_RATIO = 1.5;

/** A fixed number of places, held by the lights that matter most. */
class Places {
  readonly holders = new List<LightState>();
  readonly candidates = new List<LightState>();

  constructor(readonly capacity: number) {}

  fill(): void {
    const { holders, candidates } = this;
    if (candidates.length <= this.capacity) {
      holders.length = 0;
      for (let i = 0; i < candidates.length; i++) holders.push(candidates.items[i]);
      return;
    }
    for (let i = holders.length - 1; i >= 0; i--) {
      if (!includes(candidates, holders.items[i])) holders.items[i] = holders.items[--holders.length];
    }
    for (;;) {
      let best: LightState | null = null;
      for (let i = 0; i < candidates.length; i++) {
        const state = candidates.items[i];
        if ((!best || state.score > best.score) && !includes(holders, state)) best = state;
      }
      let worst = 0;
      for (let i = 1; i < holders.length; i++) if (holders.items[i].score < holders.items[worst].score) worst = i;
      if (holders.length < this.capacity) holders.push(best!);
      else if (best!.score > holders.items[worst].score * TAKEOVER_RATIO) holders.items[worst] = best!;
      else return;
    }
  }
}

function includes<T>(list: List<T>, item: T): boolean {
  for (let i = 0; i < list.length; i++) if (list.items[i] === item) return true;
  return false;
}

/** Roughly the light that it adds to the picture: what it gives out, over the square of its distance from the eye. */
function rate(state: LightState, eye: Viewpoint, cull: boolean): void {
  const { light } = state;
  state.score = state.on ? state.brightness : 0;
  if (light.type === 'directional' || !state.score) return;
  if (cull && boxOutside(eye.planes, FRUSTUM_PLANES, state.box, 0)) {
    state.score = 0;
    return;
  }
  let toLamp = 0;
  for (let i = 0; i < 3; i++) toLamp += (state.position[i] - eye.origin[i]) ** 2;
  const toReach = nearestDistance(state.box, 0, eye.origin);
  const spread = eye.perspective ? toLamp + toReach * toReach + eye.extent[NEAR] ** 2 : 1;
  state.score /= spread * (1 + toLamp / (4 * light.range * light.range));
}

/** Decides which lights are drawn, which have shadows, and how large their maps are. */
export class LightChooser {
  all: LightState[] = [];
  /** Those that have maps, hidden ones included. */
  shadowed: LightState[] = [];
  allocation: Allocation = allocate([], { budget: 0, maxAtlasSize: 0, maxCubeSize: 0 });
  /** What is drawn beside the lamps with maps. */
  readonly suns = new Places(MAX_SUNS);
  readonly plainLamps = new Places(MAX_PLAIN_LAMPS);

  private lights: readonly Light[] = [];
  private readonly maps: Record<MapKind, Places> = {
    sun: new Places(MAX_SHADOWED_SUNS),
    spot: new Places(MAX_SHADOWED_SPOTS),
    cube: new Places(MAX_CUBES),
  };
  private readonly mapPlaces = Object.values(this.maps);
  private readonly request = new List<number>();

  choose(lights: readonly Light[], eye: Viewpoint, policy: ShadowPolicy): void {
    if (lights !== this.lights) this.adopt(lights);
    const { all, mapPlaces, suns, plainLamps } = this;
    for (let i = 0; i < mapPlaces.length; i++) mapPlaces[i].candidates.length = 0;
    for (let i = 0; i < all.length; i++) {
      const state = all[i];
      state.refresh();
      rate(state, eye, policy.frustumCulling);
      if (state.light.castShadow) this.maps[state.kind].candidates.push(state);
    }
    for (let i = 0; i < mapPlaces.length; i++) mapPlaces[i].fill();
    if (this.requestChanged(policy)) this.reallocate(policy);

    suns.candidates.length = plainLamps.candidates.length = 0;
    for (let i = 0; i < all.length; i++) {
      const state = all[i];
      if (state.score && state.kind === 'sun') suns.candidates.push(state);
      else if (state.score && !state.size) plainLamps.candidates.push(state);
    }
    suns.fill();
    plainLamps.fill();
  }

  private adopt(lights: readonly Light[]): void {
    const known = new Map(this.all.map((state) => [state.light, state]));
    this.all = lights.map((light) => known.get(light) ?? new LightState(light));
    this.lights = lights;
  }

  /** Compares all that the allocation depends on with the last frame's. */
  private requestChanged(policy: ShadowPolicy): boolean {
    const { request, mapPlaces } = this;
    const previousLength = request.length;
    request.length = 0;
    let changed = this.note(policy.version);
    for (let kind = 0; kind < mapPlaces.length; kind++) {
      const { holders } = mapPlaces[kind];
      for (let i = 0; i < holders.length; i++) {
        const { light, viewCount, on } = holders.items[i];
        changed = this.note(light.serial) || changed;
        changed = this.note((light.shadow.mapSize * 8 + viewCount) * 2 + +on) || changed;
      }
    }
    return changed || request.length !== previousLength;
  }

  private note(value: number): boolean {
    const changed = this.request.items[this.request.length] !== value;
    this.request.push(value);
    return changed;
  }

  private reallocate(policy: ShadowPolicy): void {
    const attempt = (states: LightState[]): Allocation =>
      allocate(states.map(({ kind, viewCount, light }) => ({ kind, viewCount, size: light.shadow.mapSize })), policy);
    // A hidden light keeps its maps while that costs the others nothing, so that switching it redraws none of them.
    let holders = this.mapPlaces.flatMap(({ holders: list }) => list.items.slice(0, list.length));
    let allocation = attempt(holders);
    if (allocation.limitedByBudget || allocation.limitedByDevice) allocation = attempt((holders = holders.filter((state) => state.on)));

    const atlasReplaced = allocation.atlasWidth !== this.allocation.atlasWidth || allocation.atlasHeight !== this.allocation.atlasHeight;
    for (const state of this.shadowed) if (!holders.includes(state)) state.resize(0);
    const slots = { sun: 0, spot: 0, cube: 0 };
    holders.forEach((state, i) => {
      state.resize(allocation.sizes[i]);
      state.slot = state.size ? slots[state.kind]++ : -1;
      allocation.corners[i].forEach(([x, y], index) => {
        const view = state.views[index];
        if (atlasReplaced || x !== view.x || y !== view.y) Object.assign(view, { x, y, valid: false });
      });
    });
    this.shadowed = holders.filter((state) => state.size);
    this.allocation = allocation;
  }
}
