import { type Color, RADIANS_PER_DEGREE } from '../maths/types.js';
import { DirectionalLight, type Light, PointLight, SpotLight } from '../scene/light.js';
import { type Document, label } from './document.js';

interface PunctualLight {
  name?: string;
  type: string;
  color?: number[];
  intensity?: number;
  range?: number;
  spot?: { innerConeAngle?: number; outerConeAngle?: number };
}

export function createLight(document: Document, index: number, user: string): Light | null {
  const { task, json } = document;
  const all = (json.extensions?.KHR_lights_punctual as { lights?: PunctualLight[] } | undefined)?.lights;
  const light = document.pick(all, 'lights', index, user);
  const name = label('light', index, light);
  const options = {
    name: String(light.name ?? ''),
    color: task.numbers<Color>(light.color, [1, 1, 1], `the colour of ${name}`),
    intensity: task.number(light.intensity, 1, `the intensity of ${name}`),
  };
  if (light.type === 'directional') return new DirectionalLight(options);
  // Some exporters write 0 for no limit.
  const range = task.number(light.range, Infinity, `the range of ${name}`) || Infinity;
  if (light.type === 'point') return new PointLight({ ...options, range });
  if (light.type === 'spot') {
    // A right angle rounded to float32 is a little over.
    const degrees = (value: unknown, fallback: number, key: string, low: number): number =>
      Math.min(task.number(value, fallback, `${key} of ${name}`, low, Math.PI / 2 + 1e-6) / RADIANS_PER_DEGREE, 90);
    const innerAngle = degrees(light.spot?.innerConeAngle, 0, 'innerConeAngle', 0);
    const outerAngle = degrees(light.spot?.outerConeAngle, Math.PI / 4, 'outerConeAngle', 1e-3);
    return new SpotLight({ ...options, range, innerAngle, outerAngle });
  }
  task.warn('GLTF_IGNORED', `${name} is left out: its type, ${JSON.stringify(light.type)}, is unknown`);
  return null;
}
