// Runs in a consumer's app, around one sample of the manual.
import * as shadecast from 'shadecast';
import { loadGltf } from 'shadecast/gltf';
import { Inspector } from 'shadecast/inspect';

const canvas = document.querySelector('canvas')!;
const camera = new shadecast.PerspectiveCamera({ position: [0, 3, 4] }).lookAt([0, 0, 0]);
const sun = new shadecast.DirectionalLight({ position: [1, 4, 2], shadow: { mapSize: 256 } }).lookAt([0, 0, 0]);
const cube = new shadecast.Mesh(shadecast.boxGeometry());
const scene = new shadecast.Scene().add(sun, cube);
let renderer: shadecast.Renderer | undefined;

/** What a sample gets for each type that it `declare`s. Any other class of the core entry is constructed with no arguments. */
const VALUES: Record<string, () => unknown> = {
  number: () => 1,
  string: () => 'Model',
  boolean: () => true,
  Vec3: () => [1, 1, 1],
  Color: () => [1, 1, 1],
  HTMLCanvasElement: () => canvas,
  ImageBitmap: () => createImageBitmap(new ImageData(4, 4)),
  Scene: () => scene,
  Camera: () => camera,
  Light: () => sun,
  Mesh: () => cube,
  Geometry: () => cube.geometry,
  Material: () => cube.material,
  Texture: () => new shadecast.Texture(new ImageData(4, 4)),
  Renderer: () => renderer ??= new shadecast.Renderer(canvas, shadecast.qualityPresets.low),
  GltfModel: () => loadGltf('model.glb'),
  Inspector() {
    const inspector = new Inspector(VALUES.Renderer() as shadecast.Renderer);
    renderer!.render(scene, camera);
    return inspector;
  },
};

function valueOf(type: string): unknown {
  if (type in VALUES) return VALUES[type]();
  if (type in shadecast) return Reflect.construct(Reflect.get(shadecast, type), []);
  const tag = /^HTML(\w*)Element$/.exec(type)?.[1];
  if (tag !== undefined) return document.body.appendChild(document.createElement(tag.replace('Image', 'img') || 'div'));
  throw new Error(`A sample declares a ${type}: say in e2e/package/sample-stage.ts how to make one.`);
}

async function eventOf(type: string): Promise<Event> {
  const dataTransfer = new DataTransfer();
  if (type === 'drop') dataTransfer.items.add(new File([await (await fetch('model.glb')).blob()], 'model.glb'));
  const { x, y, width, height } = canvas.getBoundingClientRect();
  const init = { dataTransfer, clientX: x + width / 2, clientY: y + height / 2 };
  return /^(drag|drop)/.test(type) ? new DragEvent(type, init) : new PointerEvent(type, init);
}

/** Gives the sample what it declares, runs it for two frames, and then does to it whatever a user could that it listens for. */
export async function runSample(code: string, start: () => Promise<unknown>): Promise<void> {
  for (const [, list] of code.matchAll(/^declare (?:const|let) ([^;]+);/gm)) {
    for (const [, name, type] of list.matchAll(/(\w+): (\w+)/g)) Object.defineProperty(globalThis, name, { value: await valueOf(type) });
  }
  const listeners: [EventTarget, string, (event: Event) => unknown][] = [];
  const { addEventListener } = EventTarget.prototype;
  EventTarget.prototype.addEventListener = function (type, listener, options) {
    const isUsers = /^((dbl)?click|pointer|mouse|drag|drop|change|input|resize)/.test(type) && code.includes(`'${type}'`);
    if (isUsers && typeof listener === 'function') listeners.push([this ?? globalThis, type, listener]);
    else addEventListener.call(this, type, listener, options);
  };
  await start();
  for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
  globalThis.requestAnimationFrame = () => 0;
  for (const [target, type, listener] of listeners) {
    const event = await eventOf(type);
    // The listener is called from one of ours, so that what it goes on to await is waited for.
    await new Promise((resolve) => {
      addEventListener.call(target, type, () => resolve(listener.call(target, event)), { once: true });
      target.dispatchEvent(event);
    });
  }
}
