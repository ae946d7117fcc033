import { boxesTouch } from '../maths/box.js';
import { List } from '../maths/list.js';
import type { Frame } from '../passes/frame.js';
import { CASTER, GROUND, UPRIGHT } from '../spatial/box-tree.js';
import type { DrawRange } from '../spatial/draw-list.js';
import type { Item } from '../spatial/item.js';
import type { Level } from './levels.js';

export type Which = 'all' | 'still' | 'moving' | 'tints';

const NO_PLANES = new Float64Array(0);
const found = new List<Item>();

/** The draws for one level's maps. Every view has the same casters, so they are listed once. */
export class SkyCasters {
  /** Wholly within the level, so that one draw can put them in all its views; reaching out of it; and the ground. */
  readonly runs: DrawRange[] = [0, 1, 2].map(() => ({ first: 0, end: 0 }));

  list({ index: { tree, tinters }, drawList }: Frame, level: Level, root: Level, which: Which): void {
    const tints = which === 'tints';
    if (tints) for (let i = 0; i < tinters.length; i++) found.push(tinters[i]);
    else if (level === root) tree.query(found, CASTER, NO_PLANES, 0);
    else tree.overlapping(found, CASTER, level.box);
    drawList.groundLift[0] = 0;
    for (let run = 0; run < 3; run++) {
      for (let i = 0; i < found.length; i++) {
        const item = found.items[i];
        if (tints ? !boxesTouch(item.box, level.box) && level !== root : !item.blocks) continue;
        let inside = true;
        for (let axis = 0; axis < 3; axis++) inside &&= item.box[axis] >= level.box[axis] && item.box[axis + 3] <= level.box[axis + 3];
        if (run !== (item.ground ? 2 : +!inside) || which === (item.movedAt ? 'still' : 'moving')) continue;
        drawList.add(item, run && !tints ? item.casterBatch! : item.sidedBatch!);
      }
      drawList.flush(root.cube, this.runs[run]);
    }
    found.empty();
  }
}

/** How much light from below matters. A ground that casts keeps it off the scene; one that only receives is still most of the picture. */
export function weightBelow({ index: { ground, tree: { bounds } } }: Frame, { box }: Level): number {
  if (!ground.main || bounds[GROUND * 6 + 4] - box[1] >= (box[4] - box[1]) / 3) return 1;
  return ground.main.casts ? 0.05 : 0.25;
}

/** Whether nothing that a texel could show lies under the ground. Views from above then leave it out, and it needs no bias. */
export function isGroundLowest({ index: { tree: { bounds } } }: Frame, { cube }: Level): boolean {
  return bounds[GROUND * 6 + 4] - bounds[UPRIGHT * 6 + 1] < cube[3] / 512;
}
