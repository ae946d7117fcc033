import { type Camera, type Color, OrthographicCamera, PbrMaterial, type Scene, type SceneNode, sphereGeometry, type Vec3 } from 'shadecast';
import { environmentFromPixels } from 'shadecast/environment';
import { box, camera, floor, mesh, range, sceneOf } from '../kit/props.js';
import type { View } from '../kit/view.js';

export * from 'shadecast/environment';
export { figures } from '../kit/rigs.js';

/** The top row is the zenith, the middle column +X, and the column three quarters across +Z. */
export function paint(lightFrom: (direction: Vec3) => Color, width = 256) {
  const data = Float32Array.from(range(width * width / 2).flatMap((i) => {
    const [azimuth, polar] = [((i % width + 0.5) / width - 0.5) * 2 * Math.PI, (Math.floor(i / width) + 0.5) / width * 2 * Math.PI];
    return lightFrom([Math.sin(polar) * Math.cos(azimuth), Math.cos(polar), Math.sin(polar) * Math.sin(azimuth)]);
  }));
  return environmentFromPixels({ width, height: width / 2, data });
}

/** What a white surface shows under the whole of `evenSky`. */
export const EVEN = 0.5;
const even = paint(() => [EVEN, EVEN, EVEN]);
export const evenSky = () => even.clone();

export const underEvenSky = (...nodes: SceneNode[]) => Object.assign(sceneOf(...nodes), { environment: evenSky() });

/** The share of an even sky that a level square hides from a level point under its middle: a form factor, in closed form. */
export function hiddenBySquare(side: number, height: number) {
  const sine = side / 2 / Math.hypot(side / 2, height);
  return 4 / Math.PI * sine * Math.atan(sine);
}

/** A roof of 2 x 2 m, 1 m above a floor, and a camera that sees under it. */
export function shelter() {
  const roof = box([2, 0.02, 2], [0, 1.01, 0]);
  const ground = floor(12);
  return { scene: underEvenSky(ground, roof), roof, ground, eye: camera([0, 0.8, 4], [0, 0, 0], { fov: 40 }) };
}

/** Props that have enough triangles for the still ones to be worth a copy. With `reach`, far posts make the scene large. */
export function yard(reach = 0) {
  const balls = range(4).map((i) => mesh(sphereGeometry(0.5, 24), [i * 1.2 - 1.8, 0.5, -1]));
  const posts = reach ? [-reach, reach].map((at) => box([1, 3, 1], [at, 1.5, at])) : [];
  const crate = box([0.8, 0.8, 0.8], [0, 0.6, 0.6]);
  return { scene: underEvenSky(floor(2 * reach + 12), ...balls, ...posts, crate), crate, balls, eye: camera([1, 2.5, 4], [0, 0.3, 0]) };
}

export const facing = (from: Vec3, height: number) =>
  new OrthographicCamera({ position: from, height, near: 0.1, far: 50 }).lookAt([0, 0, 0]);

/** The three channels, in linear light, where a point of the world shows. */
export function colorAt(view: View, scene: Scene, eye: Camera, point: Vec3) {
  const picture = view.draw(scene, eye);
  return range(3).map((channel) => picture.linear(channel).at(view.project(eye, point)));
}

/** Runs `work` as a phone would, whose screen a renderer looks at when it first draws. */
export async function asPhone<T>(work: () => Promise<T>) {
  const real = Object.getOwnPropertyDescriptors(window);
  Object.assign(window, { screen: { width: 390, height: 844 }, devicePixelRatio: 3 });
  try {
    return await work();
  } finally {
    Object.defineProperties(window, { screen: real.screen, devicePixelRatio: real.devicePixelRatio });
  }
}

export const glass = (color: Color) => new PbrMaterial({ transmission: 1, roughness: 0, color });
