// The values of three.js's constants, which cannot be imported at run time.
import type { Color, TextureWrap, ToneMapping } from 'shadecast';

export const BACK_SIDE = 1;
export const DOUBLE_SIDE = 2;

export const NO_BLENDING = 0;
export const NORMAL_BLENDING = 1;
export const ADDITIVE_BLENDING = 2;
export const MULTIPLY_BLENDING = 4;

export const LESS_DEPTH = 2;
export const LESS_EQUAL_DEPTH = 3;

export const UV_MAPPING = 300;
export const NEAREST_FILTER = 1003;
export const LINEAR_FILTER = 1006;
export const RGBA_FORMAT = 1023;
export const WEBGL_COORDINATES = 2000;
export const WRAPS: Record<number, TextureWrap> = { 1000: 'repeat', 1001: 'clamp', 1002: 'mirror' };

/** The first is none, and the second exposure alone. The gap is a custom one. */
export const TONE_MAPPINGS: (ToneMapping | null)[] = ['none', 'none', 'reinhard', 'cineon', 'aces', null, 'agx', 'neutral'];

export const DEGREES_PER_RADIAN = 180 / Math.PI;
export const BLACK: Color = [0, 0, 0];
export const WHITE: Color = [1, 1, 1];
