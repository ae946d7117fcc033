import { loadGltf } from 'shadecast/gltf';
import crateUrl from '../../assets/models/crate.glb?url';
import { cubeOverFloor, type Intercept, Picture, View } from '../kit/index.js';

export type Moment = 'drawing' | 'prepare' | 'a load';

const OPTIONS = { bloom: true, antialias: true, toneMapping: 'aces' } as const;
const pause = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Has the test kill the GPU process, and waits without ending the task, so that the page is told nothing. */
function crash() {
  const request = new XMLHttpRequest();
  request.open('POST', 'crash-the-gpu', false);
  request.send();
}

/** What an app does at each moment. It calls `arm` as the part to be crashed begins, and `disarm` as it ends. */
async function act(moment: Moment, intercept: Intercept, arm: () => void, disarm: () => void) {
  const { scene, camera, source } = cubeOverFloor('spot');
  const view = new View(96, 64, OPTIONS, intercept);
  const { renderer, canvas } = view;
  const redrawn = new Promise<Picture>((resolve) => canvas.addEventListener('webglcontextrestored', () => resolve(Picture.of(canvas))));
  const render = () => renderer.render(scene, camera);
  if (moment !== 'prepare') render();
  const loading = moment === 'a load' && loadGltf(crateUrl);
  arm();
  if (loading) {
    render();
    scene.add((await loading).root);
  }
  if (moment !== 'drawing') await renderer.prepare(scene, camera);
  for (const size of moment === 'drawing' ? [512, 256, 1024] : [1024]) {
    source.shadow.mapSize = size;
    render();
    if (moment === 'drawing') await pause(100);
  }
  disarm();
  return { view, redrawn, draw: () => view.draw(scene, camera) };
}

const unharmed = new Map<Moment, { picture: Picture; calls: string[] }>();

/** The GL calls of that part, when nothing goes wrong. */
export async function rehearse(moment: Moment) {
  let [calls, log]: string[][] = [[], []];
  const { view, draw } = await act(moment, (name, _, next) => log.push(name) && next(), () => (log = []), () => (calls = [...log]));
  unharmed.set(moment, { picture: draw(), calls });
  view.dispose();
  return calls;
}

/** Crashes the GPU process just before one of those calls. */
export async function survive(moment: Moment, atCall: number) {
  let countdown = Infinity;
  const intercept: Intercept = (_name, _args, next) => {
    if (countdown-- === 0) crash();
    return next();
  };
  const { view, redrawn, draw } = await act(moment, intercept, () => (countdown = atCall), () => countdown >= 0 && crash());
  countdown = Infinity;
  await redrawn;
  const difference = draw().difference(unharmed.get(moment)!.picture).max;
  const { degradations, contextLost } = view.stats;
  view.dispose();
  return { difference, degradations, contextLost };
}
