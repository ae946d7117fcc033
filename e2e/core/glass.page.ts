import {
  type Camera, type Color, type Material, Mesh, OrthographicCamera, PbrMaterial, planeGeometry, type RendererOptions, type Scene,
  UnlitMaterial, type Vec3,
} from 'shadecast';
import type { Picture } from '../kit/picture.js';
import { floor, floorCamera, FULL_LIGHT, light, type LightType, matte, sceneOf, turn } from '../kit/props.js';
import { sharedView, type View } from '../kit/view.js';

export const glass = (options: ConstructorParameters<typeof PbrMaterial>[0] = {}) =>
  new PbrMaterial({ transmission: 1, roughness: 0, ...options });
export const veil = (opacity: number, options: Parameters<typeof matte>[0] = {}) => matte({ alphaMode: 'blend', opacity, ...options });

/** A level square. */
export const sheet = (material: Material, position: Vec3, size = 2) => new Mesh(planeGeometry(size), material, { position });
/** A square that faces +Z. */
export const pane = (material: Material, position: Vec3, size = 2) =>
  Object.assign(sheet(material, position, size), { rotation: turn([1, 0, 0], 90) });
export const poster = (color: Color, position: Vec3, size: number) => pane(new UnlitMaterial({ color }), position, size);
/** Looks along -Z at four metres of height. */
export const frontCamera = () => new OrthographicCamera({ position: [0, 0, 10], height: 4, near: 0.1, far: 30 });

export const rgbAt = (picture: Picture, pixel: number[]) => [0, 1, 2].map((channel) => picture.linear(channel).at(pixel));
export const seenAt = (view: View, scene: Scene, camera: Camera, point: Vec3) =>
  rgbAt(view.draw(scene, camera), view.project(camera, point));

/** A floor under one light that is high above the origin, seen from below whatever is added. */
export function underLight(home: LightType | 'atlas point', options: RendererOptions = {}) {
  const source = light(home === 'atlas point' ? 'point' : home, [0, 8, 0.001], [0, 0, 0], 35);
  source.shadow.mapSize = 256;
  const view = sharedView(96, 96, { shadowCubes: home === 'atlas point' ? 0 : 4, ...options });
  const [scene, camera] = [sceneOf(floor(), source), floorCamera(6)];
  /** The share of each channel that reaches the origin. */
  const passed = () => seenAt(view, scene, camera, [0, 0, 0]).map((value) => value / FULL_LIGHT);
  /** The same, with these meshes added for the while. */
  const through = (...meshes: Mesh[]) => {
    scene.add(...meshes);
    const shares = passed();
    for (const mesh of meshes) scene.remove(mesh);
    return shares;
  };
  return { scene, camera, source, view, passed, through };
}
