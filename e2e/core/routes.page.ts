import {
  PbrMaterial, type RendererOptions, ShadowMaterial, sphereGeometry, Texture, UnlitMaterial, type UnlitMaterialOptions,
} from 'shadecast';
import { studioEnvironment } from 'shadecast/environment';
import {
  box, callLog, camera, floor, type FrameReport, image, keep, LETTER_F, light, mesh, Picture, pipelines, plus, range, sceneOf, skinned,
  spoiler, STALLING, stencil, tiledGpu, View, withoutExtensions,
} from '../kit/index.js';

/** One kind of surface, so that a route links little more than its own programs. */
function yard() {
  const [sun, spot, point] = [light('directional', [2, 5, 1]), light('spot', [-3, 4, 2], [0, 0, 0], 30), light('point', [1, 3, -2])];
  for (const source of [sun, spot, point]) Object.assign(source, { intensity: 1.2 }).shadow.mapSize = 128;
  const actor = box([0.6, 0.6, 0.6], [0.6, 1.4, 0.2]);
  const scene = sceneOf(floor(10), box([1, 1, 1], [-1, 0.5, 0]), actor, sun, spot, point);
  scene.background = [0.1, 0.2, 0.3];
  return { scene, eye: camera([0, 4, 6]), sun, spot, point, actor };
}
type Yard = ReturnType<typeof yard>;

interface Route {
  options?: RendererOptions;
  arrange?: ((yard: Yard) => unknown)[];
  without?: string[];
  /** Faults that the route cannot avoid. */
  excused?: RegExp;
  /** Traffic that proves that the route was taken. */
  shows: RegExp;
}

const NO_FLOATS = ['EXT_color_buffer_float', 'EXT_color_buffer_half_float'];
const holes = () => new Texture(image(8, (u, v) => [255, 255, 255, (u < 0.5) === (v < 0.5) ? 255 : 0]));
/** A canvas is read again in every frame. */
function painted() {
  const canvas = new OffscreenCanvas(8, 8);
  Object.assign(canvas.getContext('2d')!, { fillStyle: '#fa6' }).fillRect(0, 0, 5, 8);
  return canvas;
}
const haze = ({ scene }: Yard) => (scene.haze = 0.03);
const add = (options: () => UnlitMaterialOptions) => ({ scene }: Yard) =>
  scene.add(Object.assign(box([1, 1, 1], [2, 1, 1]), { material: new UnlitMaterial(options()) }));
/** So many still triangles under the actor that their shadows are kept in layers. */
const statue = ({ scene }: Yard) => scene.add(mesh(sphereGeometry(0.5, 96), [0.5, 0.5, 0.3]));
const sky = ({ scene }: Yard) => (scene.environment = studioEnvironment());
/** So far from the rest that the sky's maps take more than one level. */
const outpost = ({ scene }: Yard) => scene.add(box([1, 1, 1], [90, 0.5, -90]));
const backdrop = ({ scene }: Yard) => (scene.backdrop = studioEnvironment());
const catcher = ({ scene }: Yard) => scene.add(Object.assign(floor(3), { material: new ShadowMaterial(), position: [0, 0.1, 2] }));
const blended = add(() => ({ alphaMode: 'blend', opacity: 0.5 }));
const glass = ({ actor }: Yard) => (actor.material = new PbrMaterial({ transmission: 1, thickness: 0.3, color: [1, 0.5, 0.2] }));
const pane = ({ scene, actor }: Yard) => scene.add(Object.assign(box([1, 1, 0.1], [-2, 1, 1]), { material: actor.material }));
/** Glass reads the picture so far, so the scene's pass must end for a copy and then go on. */
const RESUMED = /: 48x32 (.* is opened 2 times|.* is loaded|.* renderbuffer is stored and not read)/;

/** Every way that a frame can go. A new pass gets a line here. */
export const ROUTES: Record<string, Route> = {
  'direct': { shows: /store canvas RGBA8/ },
  'a patch in a cube': { shows: /load .* R32F cube face/ },
  'points in the atlas': { options: { shadowCubes: 0 }, shows: /^(?!.*cube).*load .* DEPTH24 texture/ },
  'still layers': { arrange: [statue], shows: /copy .* DEPTH24 renderbuffer.*copy .* R32F renderbuffer/ },
  'multisampled': { options: { antialias: true }, shows: /store 48x32 RGBA16F texture/ },
  'FXAA': { options: { antialias: 'fxaa' }, shows: /store 48x32 RGBA8 texture/ },
  'bloom': { options: { bloom: true }, shows: /store 24x16 RGBA16F/ },
  'haze': { arrange: [haze], shows: /store 48x32 DEPTH24 texture/ },
  'haze, multisampled, with bloom': { options: { antialias: true, bloom: true }, arrange: [haze], shows: /store 48x32 DEPTH24 texture/ },
  'a blended mesh': { arrange: [blended], shows: /store 48x32 RGBA16F/ },
  'a cut-out': { arrange: [add(() => ({ alphaMode: 'mask', colorMap: holes() }))], shows: /store 4x4 R8/ },
  'a skinned mesh': { arrange: [({ actor }) => skinned(Object.assign(actor, { material: new UnlitMaterial() }))], shows: /cube face/ },
  'gobos': { arrange: [({ spot, point }) => [spot.gobo, point.gobo] = [painted(), stencil(LETTER_F)]], shows: /store .* layer/ },
  'no float targets': { options: { antialias: true, bloom: true }, arrange: [statue], without: NO_FLOATS, shows: /RGBA8 cube face/ },
  'a backdrop': { arrange: [backdrop], shows: /store canvas RGBA8/ },
  'a sky, in levels, over still casters': { arrange: [sky, outpost, statue], shows: /copy .* DEPTH16 renderbuffer/ },
  'a sky over a shadow catcher': { arrange: [sky, catcher], shows: /store 24x16 RG32UI/ },
  'glass': { arrange: [glass, pane], excused: RESUMED, shows: /mipmap 48x32.*store .* RGBA16F layer/ },
  'glass, multisampled': { options: { antialias: true }, arrange: [glass], excused: RESUMED, shows: /mipmap 48x32/ },
};

const step = ({ actor }: Yard) => (actor.position = plus(actor.position, [0.05, 0, 0]));
const FRAMES: [name: string, change: (yard: Yard) => unknown][] = [
  ['first', () => {}],
  ...range(3).map((i): (typeof FRAMES)[0] => [`step ${i}`, step]),
  ['steady, a mesh moves', step],
  ['steady, nothing moves', () => {}],
  ['all move', ({ eye, sun, spot, point }) => [eye, sun, spot, point].map((node) => node.position = plus(node.position, [0.2, 0, 0]))],
];

function openDevice(without: string[]) {
  const [gpu, compiler, log, spoil] = [tiledGpu(), pipelines(), callLog(), spoiler()];
  const view = new View(48, 32, {}, ...[gpu, compiler, log, spoil, withoutExtensions(without)].map(({ intercept }) => intercept));
  return { gpu, compiler, log, spoil, view };
}

/** Judges each frame that `settle` draws, and what is drawn from its result. */
async function checkSettling({ gpu, compiler, view: { renderer } }: ReturnType<typeof openDevice>, { scene, eye }: Yard) {
  const faults = new Set<string>();
  renderer.render(scene, eye);
  const pipeline = Reflect.get(renderer, 'pipeline');
  const draw = pipeline.draw.bind(pipeline);
  let frames = 0;
  pipeline.draw = (...args: unknown[]) => {
    const compiled = compiler.during(() => gpu.frame(() => draw(...args)).faults.forEach((fault) => faults.add(`settling: ${fault}`)));
    for (const fault of compiled) faults.add(`settling: ${fault}`);
    // Later passes are like the third. Drawing with another camera ends them.
    if (++frames === 4) queueMicrotask(() => renderer.render(scene, camera([0, 5, 6])));
  };
  await renderer.settle(scene, eye);
  delete pipeline.draw;
  return frames > 4 ? [...faults] : [`settling drew only ${frames} frames`];
}

/** Draws each route's frames, and lists for each route the rules that it breaks. */
export async function checkRoutes(only = '') {
  const devices = new Map<string, ReturnType<typeof openDevice>>();
  const verdicts: Record<string, string[]> = {};
  for (const [name, { options, arrange = [], without = [], excused, shows }] of Object.entries(ROUTES)) {
    if (!name.match(only)) continue;
    if (!devices.has(`${without}`)) devices.set(`${without}`, openDevice(without));
    const { gpu, compiler, log, spoil, view } = devices.get(`${without}`)!;
    const { renderer } = view;
    const before = Object.fromEntries(Object.keys(options ?? {}).map((key) => [key, Reflect.get(renderer, key)]));
    Object.assign(renderer, options);
    const [watched, spoilt] = [yard(), yard()];
    for (const each of [watched, spoilt]) for (const change of arrange) change(each);
    const faults: string[] = [];
    const traffic = new Set<string>();

    await renderer.prepare(watched.scene, watched.eye);
    const pictures = FRAMES.map(([frame, change]) => {
      change(watched);
      let report!: FrameReport, calls!: string[];
      const render = () => renderer.render(watched.scene, watched.eye);
      const compiled = compiler.during(() => calls = log.during(() => report = gpu.frame(render)));
      const waits = frame.startsWith('steady') ? calls.filter((call) => STALLING.test(call)).map((call) => `waits in ${call}`) : [];
      faults.push(...[...report.faults, ...compiled, ...waits].map((fault) => `${frame}: ${fault}`));
      for (const what of Object.keys(report.traffic)) traffic.add(what);
      return Picture.of(view.canvas);
    });

    spoil.on = true;
    FRAMES.forEach(([frame, change], i) => {
      change(spoilt);
      const render = () => renderer.render(spoilt.scene, spoilt.eye);
      // Unprepared, a first frame also does the work that is done only once.
      const report = gpu.frame(render);
      if (!i) faults.push(...report.faults.map((fault) => `unprepared: ${fault}`));
      for (const what of Object.keys(report.traffic)) traffic.add(what);
      if (keep(Picture.of(view.canvas)).difference(pictures[i]).max) faults.push(`${frame}: shows what was invalidated`);
    });
    spoil.on = false;

    if (watched.scene.environment) faults.push(...await checkSettling(devices.get(`${without}`)!, watched));

    const seen = [...traffic].sort().join('; ');
    if (!shows.test(seen)) faults.push(`no ${shows} in ${seen}`);
    verdicts[name] = faults.filter((fault) => !excused?.test(fault));
    Object.assign(renderer, before);
  }
  return verdicts;
}
