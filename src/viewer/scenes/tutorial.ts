// The two-pass shadow map, after the daslang OpenGL tutorial 08, "The Shadow Map".
//
// A point is in shadow when something else is nearer to the light. So every frame draws the scene twice:
//   1. from the light, keeping only how far away the nearest surface is. That picture of depths is the shadow map;
//   2. from the camera, finding each pixel's place in the map and asking: is the depth there less than mine?
//
// The library can choose every number below by itself. Here they are all spelt out, to be changed and watched.
import { quat, vec3 } from 'gl-matrix';
import {
  boxGeometry, checkerFloor, DirectionalLight, type Light, Mesh, PerspectiveCamera, PhongMaterial, Scene, type Vec3,
} from 'shadecast';
import type { Demo, ManualBias } from './demo.js';

// One texel of the map holds one depth for a whole patch of sloping floor, so half of that patch lies behind it and
// shadows itself in stripes: acne. Bias is the benefit of the doubt. Too much, and shadows come away from their casters.
const BIAS: ManualBias = {
  // Pass 1 pushes each triangle away from the light, by twice its depth slope plus four steps of the depth buffer.
  polygonOffset: [2, 4],
  // Pass 2 pulls the pixel towards the light by max(slope × (1 - N·L), constant): more where the light grazes.
  slope: 0.0025,
  constant: 0.0008,
};

const SUN_DISTANCE = 8;
const SPIN_AXIS = vec3.normalize([0, 0, 0], [0.3, 1, 0.2]);

function createSun(): DirectionalLight {
  return new DirectionalLight({
    name: 'Sun',
    color: [1.3, 1.15, 0.9],
    // A matt surface spreads its light over π, so a sun of π lights white to exactly its own colour.
    intensity: Math.PI,
    shadow: {
      // A sun's rays are parallel, so it looks through a box: 4 m to each side, from 0.1 to 20 m deep.
      // Whatever is outside the box is lit.
      extent: 4,
      near: 0.1,
      far: 20,
      // 8 m over 1024 texels makes each 7.8 mm wide. A bigger box covers more, in coarser steps.
      mapSize: 1024,
      bias: BIAS,
    },
  });
}

function cameraAt(seconds: number): Vec3 {
  return [5 * Math.sin(0.35 * seconds), 3.2, 5 * Math.cos(0.35 * seconds)];
}

export function createTutorial(): Demo {
  const scene = new Scene({
    // A shadow takes away the sun alone. What is left is light from the sky above and the ground below.
    ambient: { sky: [0.3, 0.34, 0.42], ground: [0.1, 0.09, 0.08] },
    background: [0.04, 0.05, 0.09],
  });
  // Both meshes cast and receive, so each is drawn in both passes.
  const cube = new Mesh(boxGeometry(1.1), new PhongMaterial({ color: [0.85, 0.45, 0.3] }), { name: 'cube', position: [0, 1.5, 0] });
  const sun = createSun();
  scene.add(checkerFloor({ size: 10, cellSize: 2 }), cube, sun);

  const target: Vec3 = [0, 0.75, 0];
  const pinned = new Set<Light>();

  function animate(seconds: number): void {
    cube.rotation = quat.setAxisAngle([0, 0, 0, 1], SPIN_AXIS, 0.7 * seconds);
    if (pinned.has(sun)) return;
    // Only the sun's direction lights the scene. Its position says where the box begins.
    const towardsSun = vec3.normalize([0, 0, 0], [Math.cos(0.6 * seconds), 1.4, Math.sin(0.6 * seconds)]);
    sun.position = vec3.scale(towardsSun, towardsSun, SUN_DISTANCE);
    sun.lookAt([0, 0, 0]);
  }

  animate(0);
  return {
    scene,
    camera: new PerspectiveCamera({ fov: 50, position: cameraAt(0) }).lookAt(target),
    target,
    lights: [sun],
    // One comparison says only yes or no, and draws a staircase. Percentage-closer filtering (PCF) averages the answers
    // from 3x3 places, each of which the GPU has already blended from the four nearest texels.
    options: { shadowFilter: '3x3', bloom: false, toneMapping: 'neutral' },
    manualBias: BIAS,
    subject: { node: cube, position: [0, 0, 0], size: 2.5 },
    animate,
    pinned,
    cameraAt,
  };
}
