// A map that changes in view fades into the new one, and both need memory and a row of the light table meanwhile. A small
// change waits until there is room for that.
import type { LightState } from './light-state.js';
import { bytesOf } from './size.js';

/** Whether a light's wish differs from what it was granted by the roster's own small step, and not by the program or a jump. */
export function isGradual({ granted, wish, mapSize, light }: LightState): boolean {
  if (!granted || wish === granted[0] || mapSize !== granted[1] || light.castShadow !== granted[2]) return false;
  return !wish || !granted[0] || (wish < 3 * granted[0] && granted[0] < 3 * wish);
}

/** In view in this frame and the last. */
export function isWatched({ score, row }: LightState): boolean {
  return score > 0 && row >= 0;
}

/** Takes back the wishes that cannot fade yet. `lamps` are in order of rank, and `bytes` and `rows` are what they may use. */
export function pace(lamps: readonly LightState[], count: number, bytes: number, rows: number): void {
  for (let i = 0; i < count; i++) bytes -= bytesOf(lamps[i], mayWait(lamps[i]) ? lamps[i].granted![0] : lamps[i].wish);
  // What cannot wait needs their memory now.
  if (bytes < 0) return;
  // Those that shrink go first, as they make room.
  for (let growing = 0; growing < 2; growing++) {
    for (let i = 0; i < count; i++) {
      const lamp = lamps[i];
      if (!mayWait(lamp) || +(lamp.wish > lamp.granted![0]) !== growing) continue;
      const cost = bytesOf(lamp, lamp.wish);
      if (cost > bytes || (isWatched(lamp) && (lamp.fadeLeft || rows-- <= 0))) lamp.wish = lamp.granted![0];
      else bytes -= cost;
    }
  }
}

/** One out of view shrinks at once, and one that comes into view with no shadow gets it at once. */
function mayWait(lamp: LightState): boolean {
  return isGradual(lamp) && (isWatched(lamp) || (lamp.granted![0] > 0 && lamp.wish > lamp.granted![0]));
}
