import { RoomEnvironment } from 'three/addons/environments/RoomEnvironment.js';
import { RoomEnvironment as OlderRoom } from 'three-older/addons/environments/RoomEnvironment.js';
import type * as THREE from 'three';
import { type Case, Stage } from '../stage.js';

function still(s: Stage) {
  s.dark().floor();
  s.box(undefined, -1);
  s.ball(s.standard({ color: 0xffffff, metalness: 0.4 }), 1, 0.6);
}

function shiny(s: Stage) {
  return s.dark().balls(s.standard({ color: 0xffffff, roughness: 1 }), s.standard({ metalness: 1, roughness: 0.4 }),
    s.standard({ color: 0xffffff, metalness: 1, roughness: 0.05 }));
}

/** Each renderer must make its own. */
function filtered(s: Stage, make: (generator: THREE.PMREMGenerator) => THREE.WebGLRenderTarget) {
  const made = new Map<unknown, THREE.Texture>();
  s.configure = (renderer) => {
    if (!made.has(renderer)) made.set(renderer, make(new s.T.PMREMGenerator(renderer)).texture);
    s.scene.environment = made.get(renderer)!;
  };
}

export const lights: Record<string, Case> = {
  *'ambient and hemisphere lights'(s, T) {
    still(s);
    const hemisphere = s.add(new T.HemisphereLight(0x80c0ff, 0xff6020, 2), 0, 1);
    s.add(new T.AmbientLight(0x204020, 2));
    yield;
    hemisphere.position.set(-2, 0.5, 1);
    hemisphere.groundColor.set(0x000000);
  },

  *'directional lights and targets'(s, T) {
    still(s);
    const sun = s.add(new T.DirectionalLight(0xffe0c0, 3), 3, 4, 1);
    s.add(new T.DirectionalLight(0x4060ff, 1), 0, 1);
    yield;
    s.scene.add(sun.target);
    sun.target.position.set(7, 2, 0);
    yield;
    sun.color.setRGB(0.1, 1, 0.2);
    sun.intensity = 6;
  },

  *'point lights'(s, T) {
    still(s);
    const lamp = s.add(new T.PointLight(0xffe0c0, 20), 0, 2, 1.5);
    yield;
    lamp.distance = 3.5;
    yield;
    Object.assign(lamp, { decay: 0.7, distance: 0, intensity: 3 });
    s.add(new T.PointLight(0x2040ff, 4, 3, 0), -2, 1, 1);
  },

  *'spot lights'(s, T) {
    still(s);
    const spot = s.add(new T.SpotLight(0xffe0c0, 50, 0, 0.5), 1, 3.5, 2);
    yield;
    Object.assign(spot, { penumbra: 0.8, angle: 0.7, distance: 7, decay: 1.5 });
    yield;
    Object.assign(spot, { angle: Math.PI / 2, penumbra: 1, target: s.add(new T.Object3D(), -6, 2, 0) });
  },

  *"a spot light's map"(s, T) {
    still(s);
    const spot = Object.assign(s.add(new T.SpotLight(0xffffff, 70, 0, 0.6, 0.2), 1, 3.5, 2), { map: s.texture() });
    s.shadows();
    yield;
    spot.position.set(0, 4, 0);
    spot.map = s.data(undefined, { flipY: false });
    yield;
    spot.position.set(0.1, 4, 0);
    spot.shadow.focus = 0.6;
    // three.js casts only within the focus.
    for (const object of s.scene.children) object.castShadow = object === spot;
  },

  *'castShadow and receiveShadow'(s, T) {
    const [floor, box] = [s.floor(), s.box(undefined, -1)];
    const lamp = s.add(new T.PointLight(0x80ff80, 15), 1, 2.5, -1.5);
    s.sun.position.set(-3, 4, -1);
    s.shadows();
    yield;
    lamp.castShadow = false;
    s.sun.shadow.intensity = 0.5;
    yield;
    box.castShadow = false;
    yield;
    box.castShadow = lamp.castShadow = true;
    box.position.x = 0.5;
    floor.receiveShadow = false;
  },

  'shadows of what cannot be seen'(s, T) {
    s.floor();
    s.box(s.standard({ transparent: true, opacity: 0, depthWrite: false }), -1.8);
    s.box(new T.MeshBasicMaterial({ colorWrite: false, depthWrite: false }));
    s.box(s.standard({ transparent: true, opacity: 0.4 }), 1.8);
    for (const box of s.scene.children.slice(-3)) box.position.y += 0.3;
    s.sun.position.set(1, 4, -3);
    s.shadows();
  },

  *'fog'(s, T) {
    s.floor();
    s.balls(s.standard(), new T.MeshBasicMaterial({ color: 0xff0000 }), s.standard({ fog: false }));
    const fog = (s.scene.fog = new T.Fog(0xc0d0e0, 3, 8));
    yield;
    fog.color.set(0x802000);
    fog.far = 6;
    yield;
    s.scene.fog = new T.FogExp2(0x80ff80, 0.15);
  },

  *'clear colours and alpha'(s) {
    s.ball(s.standard({ transparent: true, opacity: 0.6 }));
    s.scene.background = null;
    yield;
    s.configure = (renderer) => renderer.setClearColor('hsl(30, 80%, 60%)');
    yield;
    s.configure = (renderer) => renderer.setClearColor(0x2080ff, 0.5);
    yield;
    s.configure = (renderer) => renderer.setClearColor(0x000000, 0);
  },

  *'a flat background'(s) {
    s.ball();
    s.scene.background = s.texture({}, (u, v) => [...Stage.quarters(u, v).slice(0, 3), 1]);
    yield;
    s.scene.backgroundIntensity = 0.4;
  },

  *'a panorama behind'(s, T) {
    s.ball();
    s.scene.background = s.sky();
    yield;
    s.scene.backgroundRotation.y = 2;
    s.scene.backgroundIntensity = 0.6;
    yield;
    s.scene.background = Object.assign(new T.CanvasTexture(s.canvas((u, v) => [u, v, u * 8 % 1, 1], 512, 256)),
      { mapping: T.EquirectangularReflectionMapping, colorSpace: T.SRGBColorSpace });
  },

  *'a cube behind and around'(s, T) {
    shiny(s);
    const faces = [0, 1, 2, 3, 4, 5].map((face) => s.canvas((u, v) => [u, v, face / 5, 1], 256));
    s.scene.background = s.scene.environment = Object.assign(new T.CubeTexture(faces), { colorSpace: T.SRGBColorSpace, needsUpdate: true });
    yield;
    s.camera.position.set(4, -3, -2);
    s.camera.lookAt(0, 1, 0);
  },

  *'an environment'(s) {
    shiny(s);
    s.scene.environment = s.sky();
    yield;
    s.scene.environmentRotation.y = 2;
    s.scene.environmentIntensity = 0.6;
  },

  'an environment on other materials'(s, T) {
    s.dark().balls(new T.MeshLambertMaterial(), new T.MeshPhongMaterial({ color: 0xff8040 }),
      new T.MeshPhysicalMaterial({ color: 0x802020, clearcoat: 1, clearcoatRoughness: 0.1 }));
    s.scene.environment = s.sky();
  },

  "a material's own envMap"(s) {
    const envMap = s.sky();
    s.balls(s.standard({ envMap, metalness: 1, roughness: 0.3 }), s.standard(), s.standard({ envMap, envMapIntensity: 2 }));
  },

  'a panorama through PMREMGenerator'(s) {
    shiny(s);
    filtered(s, (generator) => generator.fromEquirectangular(s.sky()));
  },

  'RoomEnvironment'(s, T) {
    shiny(s);
    s.scene.environmentIntensity = 0.4;
    filtered(s, (generator) => generator.fromScene(new (T.REVISION === '181' ? OlderRoom : RoomEnvironment)(), 0.04));
  },

  *'exposure and the other tone mappings'(s, T) {
    s.balls(s.standard(), new T.MeshBasicMaterial({ color: 0x4080ff }), s.standard({ emissive: 0xff2000, emissiveIntensity: 4 }));
    s.configure = (renderer) => (renderer.toneMappingExposure = 2);
    for (const toneMapping of [T.LinearToneMapping, T.ReinhardToneMapping, T.CineonToneMapping]) {
      yield;
      s.configure = (renderer) => Object.assign(renderer, { toneMapping, toneMappingExposure: 0.6 });
    }
  },

  'linear output'(s, T) {
    s.floor();
    s.ball();
    s.configure = (renderer) => (renderer.outputColorSpace = T.LinearSRGBColorSpace);
  },
};
