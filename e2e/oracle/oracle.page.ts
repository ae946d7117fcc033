import type { Camera, Light, Scene, ShadowFilter } from 'shadecast';
import { box, camera, edgeWidth, floor, light, type LightType, sceneOf, steps } from '../kit/props.js';
import { sharedView, type View } from '../kit/view.js';
import type { PeerName } from '../support/peers/names.js';
import { newCanvas, openPeer } from '../support/peers/peers.js';
import { judge, traceTruth, type Truth } from './judge.js';
import { type LayoutName, oracleScene } from './scenes.js';
import { Tracer } from './tracer.js';
import { leastError } from './tuning.js';

export { oracleScene, room } from './scenes.js';

export interface Trial {
  layout: LayoutName;
  type: LightType;
  seed: number;
  filter?: ShadowFilter;
  /** Multiplies the light's default map size. */
  mapScale?: number;
  bias?: Light['shadow']['bias'];
}

const [WIDTH, HEIGHT] = [480, 270];
/** Per cent of pixels. More than this without shadows is a fault in the copy of the scene, and not the peer's. */
const MOST_UNLIT = 1;
const truths = new Map<string, Truth>();

/** Judges a view of any scene of white matte meshes under one of the kit's lights. */
export function judgeView(view: View, scene: Scene, eye: Camera, source: Light) {
  const shadowed = view.draw(scene, eye);
  const truth = traceTruth(scene, eye, source, shadowed.width, shadowed.height);
  return judge(truth, shadowed, view.drawUnshadowed(scene, eye, source), source.shadow.mapSize, view.renderer.shadowFilter);
}

/** Judges one light while all the others keep their shadows: it alone gives green, and they red. */
export function judgeLightAmongMany(view: View, scene: Scene, eye: Camera, lights: Light[], source: Light) {
  const colours = lights.map(({ color }) => color);
  for (const other of lights) other.color = other === source ? [0, 1, 0] : [0.1, 0, 0];
  const result = judgeView(view, scene, eye, source);
  lights.forEach((other, i) => other.color = colours[i]);
  return result;
}

function stage({ layout, type, seed }: Trial) {
  const made = oracleScene(layout, type, seed);
  const key = `${layout} ${type} ${seed}`;
  if (!truths.has(key)) truths.set(key, traceTruth(made.scene, made.camera, made.source, WIDTH, HEIGHT));
  return { ...made, truth: truths.get(key)! };
}

export function score(trial: Trial) {
  const { filter = '3x3', mapScale = 1, bias = 'auto' } = trial;
  const { scene, camera: eye, source, truth } = stage(trial);
  source.shadow.mapSize *= mapScale;
  source.shadow.bias = bias;
  const view = sharedView(WIDTH, HEIGHT, { shadowFilter: filter, shadowMemory: 2 ** 30 });
  return judge(truth, view.draw(scene, eye), view.drawUnshadowed(scene, eye, source), source.shadow.mapSize, filter);
}

/** Per cent of a peer's pixels that are wrong with its own default bias, and with the best that can be found for this scene. */
export async function scorePeer(name: PeerName, trial: Trial) {
  const { source, truth, ...setting } = stage(trial);
  const peer = await openPeer(name, { ...setting, canvas: newCanvas(WIDTH, HEIGHT) });
  if (!peer) throw new Error(`${name} cannot link its shaders for ${trial.layout}.`);
  peer.setShadowStrength(0);
  const unshadowed = await peer.picture();
  peer.setShadowStrength(1);
  const judgePeer = async () => judge(truth, await peer.picture(), unshadowed, source.shadow.mapSize, '3x3');
  const { wrong: untuned, shading } = await judgePeer();
  if (shading > MOST_UNLIT) throw new Error(`The adapter for ${name} leaves ${shading}% of ${trial.layout} unlit.`);
  const tuned = await leastError(peer.knobs, async (tuning) => {
    peer.tune(tuning);
    return (await judgePeer()).wrong;
  });
  peer.dispose();
  return { untuned, tuned: Math.min(tuned, untuned) };
}

/** The penumbra of a plate's straight edge, `height` above the floor, under a light with a size: drawn and traced. */
export function penumbra(type: LightType, height: number) {
  const source = light(type, [0, 10, 0], [0, 0, 0], 30);
  if (source.type === 'directional') source.angularDiameter = 5;
  else source.radius = 0.5;
  const scene = sceneOf(floor(), box([3, 0.02, 4], [-1.5, height, 0]), source);
  const eye = camera([0, 0.8, 2.5], [0, 0, 0], { fov: 25 });
  const view = sharedView(WIDTH, HEIGHT);
  const field = view.visibility(scene, eye, source);
  const tracer = new Tracer(scene, eye, source, WIDTH / HEIGHT);
  const across = steps(-0.7, 0.7, 281);
  const rows = steps(-0.4, 0.4, 17).map((z) => across.map((x) => field.at(view.project(eye, [x, 0, z]))));
  const drawn = across.map((_, i) => rows.reduce((sum, row) => sum + row[i], 0) / rows.length);
  const traced = across.map((x) => tracer.visibility(tracer.floorAt([x, 0, 0]), 256));
  return {
    drawn: edgeWidth(drawn, 0.005),
    traced: edgeWidth(traced, 0.005),
    /** Nothing should change along the edge. */
    noise: Math.max(...rows.flatMap((row) => row.map((value, i) => Math.abs(value - drawn[i])))),
    /** Bands and steps show as departures from the traced curve. */
    deviation: Math.max(...drawn.map((value, i) => Math.abs(value - traced[i]))),
  };
}
