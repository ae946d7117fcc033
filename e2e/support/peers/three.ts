import * as THREE from 'three';
import { ThreeCopy } from '../../oracle/three-copy.js';
import { type Adapter, NORMAL_BIASES, type Setting } from './adapter.js';

export function adapt({ scene, camera, canvas, scale }: Setting, shadows = true): Adapter {
  const renderer = new THREE.WebGLRenderer({ canvas });
  renderer.shadowMap.enabled = shadows;
  const copy = new ThreeCopy(scene, camera, canvas.width / canvas.height, scale);
  const twins = [...copy.twins.values()];
  const lights = twins.filter((twin) => twin.isLight);
  return {
    knobs: { bias: [-1e-5, -2e-6, 0, 2e-6, 1e-5, 5e-5, 2e-4, 1e-3], normalBias: NORMAL_BIASES, faces: ['BackSide', 'DoubleSide'] },
    isReady: () => !!renderer.compile(copy.scene, copy.camera),
    follow: (nodes) => copy.follow(nodes),
    render: () => renderer.render(copy.scene, copy.camera),
    setShadowStrength: (intensity) => lights.forEach(({ shadow }) => shadow.intensity = intensity),
    tune({ bias, normalBias, faces }) {
      for (const { shadow } of lights) Object.assign(shadow, { bias: -bias, normalBias: normalBias * scale });
      for (const twin of twins) if (twin.isMesh) twin.material.shadowSide = THREE[faces];
    },
    dispose() {
      copy.dispose();
      renderer.dispose();
    },
  };
}
