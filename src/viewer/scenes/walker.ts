import { quat } from 'gl-matrix';
import { type Quat, SceneNode, type Vec2 } from 'shadecast';
import walkerUrl from '../../../assets/models/walker.glb?url';
import { loadKit, RADIANS, yaw } from './props.js';

/** In metres a second, and metres for two steps. */
const [SPEED, STRIDE] = [0.9, 1.25];
const HIP_HEIGHT = 0.92;

const pitch = (degrees: number): Quat => quat.fromEuler([0, 0, 0, 1], degrees, 0, 0) as [number, number, number, number];

/** A point so far along a closed path of x and z. */
function pointAt(path: readonly Vec2[], distance: number): Vec2 {
  const lengths = path.map(([x, z], i) => Math.hypot(path[(i + 1) % path.length][0] - x, path[(i + 1) % path.length][1] - z));
  const total = lengths.reduce((sum, length) => sum + length);
  let [i, left] = [0, ((distance % total) + total) % total];
  while (i < path.length - 1 && left > lengths[i]) left -= lengths[i++];
  const [from, to, share] = [path[i], path[(i + 1) % path.length], left / lengths[i]];
  return [from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share];
}

/** Someone who walks round a path. They stand until `walk` is called. */
export async function createWalker(): Promise<{ node: SceneNode; walk(path: readonly Vec2[], seconds: number): void }> {
  const kit = await loadKit(walkerUrl);
  const body = kit('body', { position: [0, HIP_HEIGHT, 0] });
  const node = new SceneNode({ name: 'walker' }).add(body);
  const limbs = [-1, 1].map((side) => {
    const [arm, thigh] = [kit('arm', { position: [0.21 * side, 0.48, 0] }), kit('thigh', { position: [0.085 * side, 0, 0] })];
    const shin = kit('shin', { position: [0, -0.43, 0] });
    body.add(arm, thigh.add(shin));
    return { arm, thigh, shin };
  });

  function walk(path: readonly Vec2[], seconds: number): void {
    const distance = SPEED * seconds;
    // The mean of three points rounds the corners.
    const [behind, here, ahead] = [-0.4, 0, 0.4].map((offset) => pointAt(path, distance + offset));
    node.position = [(behind[0] + here[0] + ahead[0]) / 3, 0, (behind[1] + here[1] + ahead[1]) / 3];
    node.rotation = yaw(Math.atan2(ahead[0] - behind[0], ahead[1] - behind[1]) / RADIANS);
    const phase = (2 * Math.PI * distance) / STRIDE;
    body.position = [0, HIP_HEIGHT - 0.04 * Math.sin(phase) ** 2, 0];
    limbs.forEach(({ arm, thigh, shin }, i) => {
      const own = phase + i * Math.PI;
      thigh.rotation = pitch(-4 - 20 * Math.sin(own));
      shin.rotation = pitch(5 + 42 * Math.max(Math.cos(own + 0.5), 0) ** 2);
      arm.rotation = pitch(16 * Math.sin(own));
    });
  }

  return { node, walk };
}
