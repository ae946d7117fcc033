import { DirectionalLight, type Light, PointLight, SpotLight } from '../scene/light.js';
import type { Document } from './document.js';
import { applyFactors, LIGHT_FACTORS, valueAt } from './factors.js';
import { labelsOf } from './labels.js';
import { LIGHTS } from './schema.js';
import { label } from './task.js';

interface PunctualLight {
  readonly name?: string;
  readonly type?: Light['type'];
}

export function lightsOf({ json }: Document): PunctualLight[] {
  return valueAt(json, LIGHTS) ?? [];
}

export function createLight(document: Document, index: number): Light | null {
  const source = lightsOf(document)[index];
  const Kind = source.type && { directional: DirectionalLight, point: PointLight, spot: SpotLight }[source.type];
  if (Kind) return applyFactors(new Kind(labelsOf(source)), LIGHT_FACTORS, source);
  document.task.warn('GLTF_IGNORED', `${label('light', index, source)} is left out: it has no known type`);
  return null;
}
