// Planning a frame's shadows. The roster has chosen the lights (choose.ts), sized their maps (size.ts) and placed them
// (place.ts); here each view is aimed (fit.ts), and what is stale in it (stale.ts) and in sight becomes a job.
import type { List } from '../maths/list.js';
import type { Item } from '../spatial/item.js';
import type { SceneIndex } from '../spatial/scene-index.js';
import type { Viewpoint } from '../spatial/viewpoint.js';
import type { Allocation } from './allocation.js';
import { cascadeInSight } from './cascade-splits.js';
import { fit } from './fit.js';
import type { ShadowJobs } from './jobs.js';
import type { ShadowView } from './light-state.js';
import type { ShadowPolicy } from './limits.js';

/** What planning reads of a frame. */
export interface Sight {
  readonly index: SceneIndex;
  readonly eye: Viewpoint;
  readonly visible: List<Item>;
  readonly policy: ShadowPolicy;
}

function inSight(view: ShadowView, { index, eye, policy }: Sight): boolean {
  const { owner } = view;
  if (!view.used) return false;
  if (!policy.skipUnseen) return owner.on;
  // These filters read across seams, into faces that are out of sight.
  const readsAcrossSeams = owner.kind === 'faces' && (owner.soft || !owner.bordered);
  if (!owner.score || readsAcrossSeams || !policy.frustumCulling) return owner.score > 0;
  if (owner.kind === 'sun') return owner.inHaze || cascadeInSight(owner, view.index, eye, index.tree.bounds);
  return view.mayMeet(eye, owner.reach);
}

export function planShadows(jobs: ShadowJobs, allocation: Allocation, sight: Sight): void {
  const { index, eye, visible, policy } = sight;
  const { holders } = allocation;
  for (let i = 0; i < holders.length; i++) if (holders[i].score || !policy.skipUnseen) fit(holders[i], index, eye, visible, policy);
  jobs.layers.beginFrame(policy, allocation);
  jobs.catchUp(holders);
  for (let i = 0; i < holders.length; i++) {
    const { views } = holders[i];
    for (let v = 0; v < views.length; v++) if (inSight(views[v], sight)) jobs.renew(views[v], policy);
  }
  jobs.tints.finish(holders, policy);
}
