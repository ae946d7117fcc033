import { Picture } from '../../kit/picture.js';
import type { Adapter, Setting } from './adapter.js';
import type { PeerName } from './names.js';
import * as three from './three.js';

/** The server installs and builds these when they are first asked for, so that the test page does without them. */
const onDemand = (file: string) => async (setting: Setting): Promise<Adapter> =>
  (await import(/* @vite-ignore */ `/peers/${file}.js`)).adapt(setting);

const ADAPTERS: Record<PeerName, (setting: Setting) => Adapter | Promise<Adapter>> = {
  'three': three.adapt,
  'unshadowed': (setting) => three.adapt(setting, false),
  'babylon': onDemand('babylon'),
  'playcanvas': onDemand('playcanvas'),
};

export type Peer = NonNullable<Awaited<ReturnType<typeof openPeer>>>;

export function newCanvas(width: number, height: number) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.style.cssText = `position: absolute; width: ${width}px; height: ${height}px; visibility: hidden`;
  return document.body.appendChild(canvas);
}

function toSrgb(byte: number, gamma: number) {
  const linear = (byte / 255) ** gamma;
  return 255 * (linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055);
}

/** Sets a scene up in a peer and draws it once. Null if one of the peer's shaders does not link. */
export async function openPeer(name: PeerName, setting: Setting) {
  const adapter = await ADAPTERS[name](setting);
  const { canvas } = setting;
  const gl = canvas.getContext('webgl2')!;
  // An engine may answer a failed link by dropping lights or shadows, and would then be timed on less work.
  let linked = true;
  gl.linkProgram = (program) => {
    WebGL2RenderingContext.prototype.linkProgram.call(gl, program);
    linked &&= gl.getProgramParameter(program, gl.LINK_STATUS);
  };
  const levels = adapter.gamma && Array.from({ length: 256 }, (_, byte) => toSrgb(byte, adapter.gamma!));
  const peer = {
    ...adapter,
    gl,
    async picture() {
      while (linked && !adapter.isReady()) await new Promise((resolve) => setTimeout(resolve, 5));
      if (linked) adapter.render();
      const picture = Picture.of(canvas);
      if (levels) picture.data.forEach((byte, i, data) => data[i] = levels[byte]);
      return picture;
    },
    dispose() {
      adapter.dispose();
      canvas.remove();
      gl.getExtension('WEBGL_lose_context')?.loseContext();
    },
  };
  await peer.picture();
  if (linked) return peer;
  peer.dispose();
  return null;
}
