// three.js's own add-ons and react-three-fiber, each with the adapter.
import { Canvas, extend } from '@react-three/fiber';
import { createElement as h, StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { OrbitControls as OlderControls } from 'three-older/addons/controls/OrbitControls.js';
import { GLTFLoader as OlderLoader } from 'three-older/addons/loaders/GLTFLoader.js';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { UnrealBloomPass } from 'three/addons/postprocessing/UnrealBloomPass.js';
import { shown, ThreeRenderer, type Version, VERSIONS } from './pair.page.js';

export const ADD_ONS = { current: { OrbitControls, GLTFLoader }, older: { OrbitControls: OlderControls, GLTFLoader: OlderLoader } };

export function bloomComposer(renderer: ThreeRenderer, ...view: ConstructorParameters<typeof RenderPass>) {
  const composer = new EffectComposer(renderer as never);
  for (const pass of [new RenderPass(...view), new UnrealBloomPass(), new OutputPass()]) composer.addPass(pass);
  return composer;
}

/** A red ball that turns green when clicked, over a floor that takes its shadow. */
export function mountFiber(version: Version) {
  const T = VERSIONS[version];
  const state = { renderer: null as ThreeRenderer | null, colorAt: (x: number, y: number) => [x, y], unmount: () => {} };
  function Ball() {
    const [color, setColor] = useState('red');
    return h('mesh', { castShadow: true, position: [0, 1, 0], onClick: () => setColor('lime') },
      h('sphereGeometry', { args: [0.7] }), h('meshStandardMaterial', { color: new T.Color(color) }));
  }
  function App() {
    // Canvas fills the catalogue from its own three.js as it renders, so this must come after.
    extend(T as never);
    return [
      h('directionalLight', { key: 0, castShadow: true, intensity: 3, position: [-4, 2, 1] }),
      h('mesh', { 'key': 1, 'receiveShadow': true, 'rotation-x': -Math.PI / 2 },
        h('planeGeometry', { args: [20, 20] }), h('meshStandardMaterial')),
      h(Ball, { key: 2 }),
    ];
  }
  const holder = document.body.appendChild(Object.assign(document.createElement('div'), { style: 'width: 200px; height: 100px' }));
  const root = createRoot(holder);
  const camera = new T.PerspectiveCamera(40);
  camera.position.set(0, 8, 0.001);
  camera.lookAt(0, 0, 0);
  root.render(h(StrictMode, null, h(Canvas, {
    gl: (options) => (state.renderer = new ThreeRenderer({ ...options, preserveDrawingBuffer: true })),
    shadows: true, dpr: 1, frameloop: 'demand', camera, scene: new T.Scene(),
  }, h(App))));
  state.colorAt = (x, y) => (state.renderer?.info.render.frame ? [...shown(state.renderer).data.slice((y * 200 + x) * 4).slice(0, 3)] : []);
  state.unmount = () => root.unmount();
  return state;
}
