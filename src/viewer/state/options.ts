import { qualityPresets, type RendererOptions } from 'shadecast';
import { RENDERER_PARAMETERS, type State } from './parameters.js';

export type Quality = keyof typeof qualityPresets;
export const RENDERER_KEYS = Object.keys(RENDERER_PARAMETERS) as (keyof typeof RENDERER_PARAMETERS)[];

/** The renderer's settings among an object's properties. */
export function pickOptions(source: RendererOptions): RendererOptions {
  return Object.fromEntries(RENDERER_KEYS.filter((key) => source[key] !== undefined).map((key) => [key, source[key]]));
}

/**
 * The library's defaults, then the scene's choices, then the quality preset, then the user's own settings.
 * A preset can take bloom away, but does not add it to a scene that is meant to have none.
 */
export function resolveOptions(defaults: RendererOptions, scene: RendererOptions, quality: Quality, state: State): RendererOptions {
  const preset = qualityPresets[state.quality ?? quality];
  return { ...defaults, ...scene, ...preset, bloom: preset.bloom !== false && scene.bloom !== false, ...pickOptions(state) };
}
