import gobo from '../../glsl/gobo.frag.glsl';
import haze from '../../glsl/haze-lamp.glsl';
import surface from '../../glsl/lights/each-lamp.glsl';

/** Undefined in a program that imports no lamp, and until a part of it that does has loaded. @carriedBy Lamp */
export const LAMP_SHADERS = { surface, haze, gobo } as Readonly<Record<'surface' | 'haze' | 'gobo', string>> | undefined;
