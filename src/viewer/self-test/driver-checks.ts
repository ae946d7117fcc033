import {
  boxGeometry, Mesh, PerspectiveCamera, planeGeometry, PointLight, Renderer, Scene, type SceneNode, SpotLight, type Vec3,
} from 'shadecast';
import { element } from '../ui/dom.js';
import { type Bench, type Check, inTime, type Outcome, Picture } from './bench.js';
import { arrangePlate, createLight } from './props.js';

const TIMED_FRAMES = 9;
/** A slow device stops timing early, after this many milliseconds. */
const TIMING_MS = 1000;

const around = (angle: number, radius: number, y: number): Vec3 => [radius * Math.cos(angle), y, radius * Math.sin(angle)];
const median = (values: number[]): string => values.sort((a, b) => a - b)[values.length >> 1].toFixed(1);

async function checkWaits(bench: Bench): Promise<Outcome> {
  const boxes = Array.from({ length: 1000 }, (_, i) =>
    new Mesh(boxGeometry(0.08 + i / 2e4), bench.matt, { position: around(i * 2.4, Math.sqrt(i) / 9, 0.2) }));
  bench.arrange(createLight('directional', [-3, 3, 1]), ...boxes);
  const draw = (): ReturnType<Bench['drawWatching']> => bench.drawWatching('getError', 'checkFramebufferStatus', 'finish', 'readPixels');
  const [, first] = draw();
  boxes[0].position = [0, 1, 0];
  const [picture, next] = draw();
  const detail = `waits: ${first.length} in the first frame of 1,000 geometries, and ${next.length} in the next (limits 40 and 0)`;
  return { passed: first.length <= 40 && !next.length, detail, picture };
}

/** Draws as a page would, over the whole window with default options, while a cube circles over a floor. */
async function measure(megabytesOnAPhone: number, ...nodes: SceneNode[]): Promise<Outcome> {
  const canvas = document.body.appendChild(element('canvas', { className: 'whole-window' }));
  const renderer = new Renderer(canvas);
  try {
    const gl = canvas.getContext('webgl2')!;
    const cube = new Mesh(boxGeometry());
    const scene = new Scene().add(new Mesh(planeGeometry(20)), cube, ...nodes);
    const camera = new PerspectiveCamera({ position: [0, 9, 12] }).lookAt([0, 0, 0]);
    await renderer.prepare(scene, camera);
    const [script, whole]: number[][] = [[], []];
    for (let spent = 0; whole.length <= TIMED_FRAMES && (spent < TIMING_MS || whole.length < 2); spent += whole.at(-1)!) {
      await new Promise((resolve) => setTimeout(resolve));
      cube.position = around(whole.length / 10, 1, 1);
      const began = performance.now();
      renderer.render(scene, camera);
      script.push(performance.now() - began);
      // Reading a pixel waits for the frame.
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
      whole.push(performance.now() - began);
    }
    const { gpuBytes, degradations, contextLost } = renderer.stats;
    const codes = [...degradations.map(({ code }) => code), ...contextLost ? ['context lost'] : []];
    const onPhone = devicePixelRatio >= 1.5 && Math.min(screen.width, screen.height) <= 500;
    const limit = onPhone ? Math.round(megabytesOnAPhone * Math.max(1, (screen.width * screen.height) / (390 * 844))) : Infinity;
    const detail = [
      `${canvas.width} × ${canvas.height}`,
      `${(gpuBytes / 1e6).toFixed(0)} MB${limit < Infinity ? ` (limit ${limit})` : ''}`,
      `first frame ${whole[0].toFixed(0)} ms, then ${median(whole.slice(1))} ms, of which script ${median(script.slice(1))}`,
      ...codes,
    ].join('; ');
    const passed = gpuBytes <= limit * 1e6 && !contextLost && !codes.includes('ALLOCATION_FAILED');
    return { passed, detail, picture: new Picture(canvas) };
  } finally {
    renderer.dispose();
    canvas.remove();
  }
}

function sixteenLamps(): SceneNode[] {
  const post = boxGeometry(0.3, 1.5, 0.3);
  return Array.from({ length: 8 }, (_, i) => [
    new SpotLight({ position: around(i * 0.785, 6, 6), intensity: 25, range: 15, outerAngle: 30 }).lookAt(around(i, 2, 0)),
    new PointLight({ position: around(i * 0.785 + 0.4, 5, 2), intensity: 3, range: 8 }),
    new Mesh(post, undefined, { position: around(i * 0.785, 3, 0.75) }),
  ]).flat();
}

async function checkLoss(bench: Bench): Promise<Outcome> {
  const { gl, renderer } = bench;
  const control = gl.getExtension('WEBGL_lose_context');
  if (!control) return { passed: null, detail: 'the browser cannot be asked to lose a context' };
  const after = (type: string): Promise<boolean> =>
    inTime(new Promise((resolve) => gl.canvas.addEventListener(type, () => setTimeout(resolve), { once: true })));
  arrangePlate(bench, 'point', [1, 0]);
  const before = await bench.draw();
  control.loseContext();
  await after('webglcontextlost');
  bench.drawNow();
  const paused = renderer.stats.contextLost;
  control.restoreContext();
  if (!await after('webglcontextrestored') && gl.isContextLost()) return { passed: false, detail: 'the context did not come back' };
  const picture = await bench.draw();
  const changed = picture.image.data.filter((value, i) => value !== before.image.data[i]).length;
  const lowered = bench.degradations.has('ALLOCATION_FAILED');
  const detail = `${changed} values of the picture differ afterwards (limit 0)${lowered ? '; quality has been lowered' : ''}`;
  return { passed: paused && !changed && !lowered, detail, picture };
}

/** The loss comes last, since a context that stayed away would fail every check after it. */
export const DRIVER_CHECKS: Check[] = [
  { name: 'No waiting for the GPU', run: checkWaits },
  { name: 'Memory and time: a sun', run: () => measure(64, createLight('directional', [-2, 3, -1])) },
  { name: 'Memory and time: 16 lamps', run: () => measure(Infinity, ...sixteenLamps()) },
  { name: 'Context lost and restored', run: checkLoss },
];
