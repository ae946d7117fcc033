// Files that people have saved must open for ever: add nothing to a version that has been released.
import { ShadecastError } from '../errors.js';

export const FORMAT = 'shadecast-setup';
export const VERSION = 2;

export const RENDERER_KEYS = [
  'toneMapping', 'exposure', 'bloom', 'bloomStrength', 'bloomThreshold', 'antialias', 'pixelRatio', 'maxPixelRatio',
  'targetFrameRate', 'shadowFilter', 'shadowCullFace', 'shadowMemory', 'frustumCulling', 'alpha', 'anisotropy', 'shadowCubes',
  'blendSpace', 'outputSpace',
] as const;
export const SCENE_KEYS = [
  'ambient', 'background', 'toneMapBackground', 'haze', 'fog', 'environment', 'backdrop', 'backdropBlur',
] as const;
export const ENVIRONMENT_KEYS = ['intensity', 'rotation', 'castShadow'] as const;
export const SHADOW_KEYS = ['mapSize', 'bias', 'near', 'far', 'cascades', 'splits', 'distance', 'extent'] as const;
const ANY_CAMERA = ['near', 'far', 'aspect', 'shift'] as const;
export const CAMERA_KEYS = { perspective: ['fov', ...ANY_CAMERA], orthographic: ['height', ...ANY_CAMERA] } as const;

const ANY_LIGHT = ['color', 'intensity', 'castShadow', 'beam'] as const;
const LAMP = [...ANY_LIGHT, 'range', 'falloff', 'decay', 'radius'] as const;
export const LIGHT_KEYS = {
  directional: [...ANY_LIGHT, 'angularDiameter'],
  point: LAMP,
  spot: [...LAMP, 'innerAngle', 'outerAngle', 'goboFit', 'goboRotation', 'goboBlur'],
} as const;

/** JSON has no Infinity, which a light's range and a camera's far plane can be. */
export const INFINITE = 'infinite';

export type Fields = Record<string, unknown>;

export function invalid(message: string): never {
  throw new ShadecastError('SETUP_INVALID', message);
}

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
