import type { Scene } from 'shadecast';

/** Far apart and with no common beat, so that a looping animation cannot be at one pose in all of them. */
const SAMPLE_TIMES = [0.37, 2.9, 17.3];

function fingerprint(scene: Scene): number {
  let sum = 0;
  let weight = 0;
  scene.traverse((node) => {
    const { goboRotation = 0, intensity = 0 } = node as { goboRotation?: number; intensity?: number };
    const values = [...Array.from(node.worldMatrix), Number(node.visible), goboRotation, intensity];
    for (const value of values) sum += value * ((weight++ % 97) + 1);
  });
  return sum;
}

/** Whether posing the scene at another time changes anything. It is left at one of the sample times. */
export function isAnimated(scene: Scene, pose: (seconds: number) => void): boolean {
  let first: number | undefined;
  return SAMPLE_TIMES.some((seconds) => {
    pose(seconds);
    const current = fingerprint(scene);
    return current !== (first ??= current);
  });
}
