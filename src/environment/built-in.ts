import { vec3 } from 'gl-matrix';
import { clamp, type Color, RADIANS_PER_DEGREE, type Vec3 } from '../maths/types.js';
import { between, color, numbers } from '../scene/checks.js';
import { Environment, type EnvironmentOptions } from './environment.js';
import { finish, Grid } from './grid.js';
import { createPicture, type Picture } from './picture.js';

export interface DaylightOptions extends EnvironmentOptions {
  /** Towards the sun, of any length. */
  sun?: ArrayLike<number>;
  /** From 0, a clear sky and a sharp sun, to 1, overcast. */
  cloud?: number;
  /** Linear; what the land below the horizon reflects. */
  ground?: Color;
}

const WIDTH = 512;

function paint(origin: Picture['origin'], lightFrom: (out: Float32Array, direction: vec3) => void): Picture {
  const grid = new Grid(WIDTH);
  const [direction, light] = [vec3.create(), new Float32Array(3)];
  for (let texel = 0; texel < grid.width * grid.height; texel++) {
    grid.direction(direction, texel);
    lightFrom(light, direction);
    grid.rgb.set(light, texel * 3);
  }
  return { ...finish(createPicture(grid.pack(1))), origin };
}

function smoothstep(from: number, to: number, value: number): number {
  const t = clamp((value - from) / (to - from), 0, 1);
  return t * t * (3 - 2 * t);
}

/** Where each soft box is, the tangents of half its width and height, and its brightness: a key, a fill, two rims and a top light. */
const SOFT_BOXES: readonly (readonly [toward: Vec3, width: number, height: number, brightness: number])[] = [
  [[-0.55, 0.85, 0.6], 0.3, 0.24, 9], [[0.9, 0.3, 0.65], 0.3, 0.42, 2], [[-0.85, 0.3, -0.6], 0.09, 0.5, 5],
    [[0.65, 0.45, -0.8], 0.1, 0.45, 6],
  [[0.1, 1, -0.15], 0.42, 0.2, 2.2],
];
let studio: Picture | null = null;

function paintStudio(): Picture {
  const boxes = SOFT_BOXES.map(([toward, ...rest]) => {
    const forward = vec3.normalize([], toward);
    const right = vec3.normalize([], vec3.cross([], forward, [0, 1, 0]));
    return [forward, right, vec3.cross([], right, forward), ...rest] as const;
  });
  return paint({ type: 'studio' }, (out, direction) => {
    // A pale floor, and walls that darken towards it, which draws a horizon in polished things.
    let light = direction[1] < 0 ? 0.16 + 0.3 * smoothstep(0, -0.5, direction[1]) : 0.16 + 0.14 * smoothstep(0, 0.5, direction[1]);
    for (const [forward, right, up, width, height, brightness] of boxes) {
      const depth = vec3.dot(direction, forward);
      if (depth < 0.7) continue;
      const [x, y] = [Math.abs(vec3.dot(direction, right)) / depth, Math.abs(vec3.dot(direction, up)) / depth];
      const inside = smoothstep(0.02, -0.02, x - width) * smoothstep(0.02, -0.02, y - height);
      light += brightness * inside * (1.1 - 0.15 * ((x / width) ** 2 + (y / height) ** 2));
    }
    out.fill(light);
  });
}

/** A photographer's soft boxes, in neutral white, with the key light in front of and above what faces +Z. */
export function studioEnvironment(options: EnvironmentOptions = {}): Environment {
  return new Environment((studio ??= paintStudio()), options);
}

/** The optical depths of the whole atmosphere, straight up: of air for each channel, and of dust. */
const AIR = [0.055, 0.115, 0.26];
const DUST = 0.03;
/** Sunlight above the air, chosen so that a high sun lights a white floor to about 1. */
const SUNLIGHT = 3.3;
/** The drawn sun's spread, which is as narrow as the picture's texels allow. */
const SUN_SPREAD = 0.45 * RADIANS_PER_DEGREE;

/** How many times as much air lies in a direction as straight up (Rozenberg 1966). */
function airMass(up: number): number {
  return 1 / (Math.max(up, 0) + 0.025 * Math.exp(-11 * Math.max(up, 0)));
}

/** Sunlight scattered once by air and dust, with a fudge for the rest. The sun reddens as it sinks, and the sky fades after it. */
export function daylightEnvironment(options: DaylightOptions = {}): Environment {
  const { sun = [0.5, 0.7, 0.5], cloud = 0, ground = [0.25, 0.23, 0.2], ...settings } = options ?? {};
  const toSun = vec3.normalize([], numbers<Vec3>(3, 'a direction', (list) => Math.hypot(...list) > 0)(sun, 'The sun of a daylight sky'));
  const clear = 1 - between(0, 1)(cloud, 'The cloud of a daylight sky');
  const albedo = color(ground, 'The ground of a daylight sky');
  const day = smoothstep(-0.2, 0.05, toSun[1]) + 0.002;
  const sunlight = AIR.map((air) => SUNLIGHT * Math.exp(-(air + DUST) * airMass(toSun[1])) * smoothstep(-0.02, 0.01, toSun[1]));
  const overcast = day * (0.1 + 0.85 * Math.max(toSun[1], 0));
  const sunMass = airMass(toSun[1]);
  const skyLight = (i: number, up: number, cos: number): number => {
    const depth = AIR[i] + DUST;
    // High air, and air away from the sun, is lit by a sun that has come through less of it.
    const lit = SUNLIGHT * day * Math.exp(-depth * sunMass * (0.012 + 0.09 * (1 - up) ** 8 * (1.5 + cos)));
    const scattered = lit * (AIR[i] * (0.17 + 0.06 * cos * cos) + DUST * 0.2) * (1 - Math.exp(-depth * airMass(up))) / depth;
    const glare = (Math.sqrt(lit * sunlight[i]) * 0.002 * Math.sqrt(sunMass)) / (1.54 - 1.5 * cos) ** 1.5;
    return clear * (scattered + glare) + (1 - clear) * overcast * (0.43 + 0.86 * up);
  };
  const land = sunlight.map((light, i) => albedo[i] * (skyLight(i, 0.5, 0) + (clear ** 2 * light * Math.max(toSun[1], 0)) / Math.PI));
  return new Environment(paint({ type: 'daylight', sun: Array.from(sun), cloud, ground: albedo }, (out, direction) => {
    const cos = vec3.dot(direction, toSun);
    const disc = (clear ** 2 * Math.exp((cos - 1) / SUN_SPREAD ** 2)) / (2 * Math.PI * SUN_SPREAD ** 2);
    // Far land is lost in haze.
    const hazy = Math.exp(Math.min(direction[1], 0) * 25);
    for (let i = 0; i < 3; i++) out[i] = skyLight(i, Math.max(direction[1], 0), cos) * hazy + land[i] * (1 - hazy) + sunlight[i] * disc;
  }), settings);
}
