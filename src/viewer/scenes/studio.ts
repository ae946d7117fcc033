// No lamps: the sky lights it all, and the floor is nothing but the shadows that fall on it.
import { Mesh, PerspectiveCamera, planeGeometry, Scene, ShadowMaterial, type Vec3 } from 'shadecast';
import type { Demo } from './demo.js';
import { createLounge } from './lounge.js';
import { loadSky } from './skies.js';

export async function createStudio(): Promise<Demo> {
  const environment = await loadSky('studio');
  const scene = new Scene({ environment, ambient: [0.01, 0.01, 0.01], background: [0.8, 0.78, 0.75], toneMapBackground: false });
  const catcher = new Mesh(planeGeometry(12), new ShadowMaterial(), { name: 'floor' });
  const lounge = createLounge();
  scene.add(catcher, lounge);
  const target: Vec3 = [0.07, 0.4, 0.05];
  return {
    scene,
    camera: new PerspectiveCamera({ fov: 28, position: [0.85, 1.4, 3.3], near: 0.05, far: 200 }).lookAt(target),
    target,
    lights: [],
    options: { toneMapping: 'neutral', bloom: false },
    manualBias: { constant: 0.001, slope: 0.003, polygonOffset: [2, 4] },
    subject: { node: lounge, position: [0, 0, 0], size: 2 },
    animate: (): void => {},
    pinned: new Set(),
    sky: 'studio',
    catcher,
  };
}
