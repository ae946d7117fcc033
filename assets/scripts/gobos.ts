// Gobos are linear masks: 1 lets the light through. A spot's cone is the circle that fits in the square.
import { hash, type Painter, type Rgb } from './picture.js';

const TURN = 2 * Math.PI;
const fract = (value: number): number => value - Math.floor(value);
const turns = (x: number, y: number): number => fract(Math.atan2(x, y) / TURN);
/** The distance from a point to the nearest of `count` evenly spaced rays, the first of which points up. */
const offRay = (x: number, y: number, count: number): number =>
  Math.hypot(x, y) * Math.sin((Math.abs(fract(turns(x, y) * count + 0.5) - 0.5) / count) * TURN);

/** The distance to the nearest of `count` points that lie on those rays, `distance` from the centre. */
function offDot(x: number, y: number, count: number, distance: number): number {
  const across = offRay(x, y, count);
  return Math.hypot(across, Math.sqrt(x * x + y * y - across ** 2) - distance);
}

function archedWindow(x: number, y: number): number {
  const [halfWidth, spring, sill, bar] = [0.56, 0.24, -0.66, 0.018];
  if (y < spring) {
    const onBar = Math.abs(x) < 1.6 * bar || Math.abs(Math.abs(x) - halfWidth / 2) < bar || fract((spring - y) / 0.3 + 0.06) < 0.13;
    return Number(Math.abs(x) < halfWidth && y > sill && !onBar);
  }
  const radius = Math.hypot(x, y - spring);
  const onBar = Math.abs(radius - 0.22) < bar || (radius > 0.22 && offRay(x, y - spring, 12) < bar) || y < spring + bar;
  return Number(radius < halfWidth && !onBar);
}

interface Leaf { x: number; y: number; sin: number; cos: number; length: number; width: number }

/** Fronds that reach in from the rim: a curved stem, with pairs of leaves that shorten towards its tip. */
function growFronds(): Leaf[] {
  const leaves: Leaf[] = [];
  for (let frond = 0; frond < 11; frond++) {
    const start = ((frond + 0.6 * hash(frond, 1)) / 11) * TURN;
    const steps = frond % 3 ? 6 : 10;
    let [x, y, heading] = [Math.cos(start), Math.sin(start), start + Math.PI + hash(frond, 2) - 0.5];
    const add = (angle: number, length: number, width: number): number =>
      leaves.push({ x, y, sin: Math.sin(angle), cos: Math.cos(angle), length, width });
    for (let step = 0; step < steps; step++) {
      add(heading, 0.17, 0.009);
      const length = 0.25 - (0.11 * step) / steps;
      for (const side of [-1, 1]) add(heading + side * (0.7 + 0.4 * hash(frond, step, side)), length, length * 0.15);
      x += 0.1 * Math.cos(heading);
      y += 0.1 * Math.sin(heading);
      heading += 0.16 * (hash(frond, 3) - 0.5);
    }
    add(heading, 0.17, 0.028);
  }
  return leaves;
}

const LEAVES = growFronds();

function foliage(x: number, y: number): number {
  return Number(!LEAVES.some((leaf) => {
    const along = ((x - leaf.x) * leaf.cos + (y - leaf.y) * leaf.sin) / leaf.length;
    return Math.abs((y - leaf.y) * leaf.cos - (x - leaf.x) * leaf.sin) < 4 * leaf.width * along * (1 - along);
  }));
}

/** Two families of spirals, crossing as in a sunflower. */
function abstract(x: number, y: number): number {
  const radius = Math.hypot(x, y);
  const arm = (count: number, twist: number): boolean => fract(turns(x, y) * count + twist * Math.log(radius)) > 0.27;
  return Number(radius < 0.07 || (radius > 0.11 && radius < 0.95 && arm(8, 2.1) && arm(13, -1.3)));
}

const GLASS: Rgb[] = [[1, 0.06, 0.05], [0.05, 0.25, 1], [1, 0.65, 0.04], [0.04, 0.8, 0.3], [0.65, 0.08, 1], [0.1, 0.8, 1]];

/** A rose window: twelve pointed lancets about a sun, with a rosette between each pair of tips. */
function stainedGlass(x: number, y: number): number | Rgb {
  const [radius, lead] = [Math.hypot(x, y), 0.008];
  const [RED, BLUE, GOLD, , VIOLET, SKY] = GLASS;
  const onRing = (...radii: number[]): boolean => radii.some((ring) => Math.abs(radius - ring) < lead);
  const sunburst: Rgb = [1, 0.9 - radius, 0.6 - 1.7 * radius];
  if (radius > 0.95 || onRing(0.89)) return 0;
  if (radius > 0.89) return offRay(x, y, 48) < lead ? 0 : Math.floor(turns(x, y) * 48) % 2 ? GOLD : RED;
  if (radius < 0.3 + lead) return onRing(0.13, 0.3) || (radius > 0.13 && offRay(x, y, 12) < lead / 2) ? 0 : sunburst;

  const across = offRay(x, y, 12);
  const lancet = across - Math.min(radius * 0.235, 0.15 * Math.sqrt(Math.max(1 - (Math.max(radius - 0.58, 0) / 0.29) ** 1.6, 0)) - 0.012);
  const eye = offDot(x, y, 12, 0.66);
  if (Math.abs(lancet) < lead || Math.abs(eye - 0.055) < lead) return 0;
  if (eye < 0.055) return GOLD;
  if (lancet < 0) {
    const pane = (radius + across) * 7.5;
    return fract(pane) < 0.07 ? 0 : [SKY, [0.45, 0.85, 1] as const, SKY, BLUE][Math.floor(pane + 2) % 4];
  }
  // Between the lancets: the same twelve places, turned by half a step.
  const [sin, cos] = [Math.sin(TURN / 24), Math.cos(TURN / 24)];
  const rosette = offDot(x * cos - y * sin, x * sin + y * cos, 12, 0.795);
  return Math.abs(rosette - 0.065) < lead ? 0 : rosette < 0.065 ? [1, 0.12, 0.4] : VIOLET;
}

/** No turn or mirror image of an F looks like an F. */
function letterF(x: number, y: number): number {
  const within = (left: number, right: number, bottom: number, top: number): boolean => x > left && x < right && y > bottom && y < top;
  return Number(within(-0.34, -0.1, -0.55, 0.55) || within(-0.34, 0.38, 0.33, 0.55) || within(-0.34, 0.24, -0.1, 0.12));
}

function dots(x: number, y: number): number {
  return Number(Math.hypot(x, y) < 0.13 || offDot(x, y, 6, 0.39) < 0.115 || offDot(x, y, 10, 0.74) < 0.125);
}

function spokes(x: number, y: number): number {
  const radius = Math.hypot(x, y);
  return Number(radius > 0.2 && radius < 0.92 && fract(turns(x, y) * 7 + 0.45 * radius) < 0.42);
}

function rings(x: number, y: number): number {
  const radius = Math.hypot(x, y);
  return Number((radius > 0.68 && radius < 0.88 && offRay(x, y, 6) > 0.12) || (radius > 0.28 && radius < 0.45 && offRay(x, -y, 3) > 0.09));
}

function star(x: number, y: number): number {
  const across = offRay(x, y, 5);
  const tip = Math.sqrt(Math.max(x * x + y * y - across ** 2, 0)) + across * 2.4;
  return Number(tip < 0.4 || (tip > 0.68 && tip < 0.97));
}

/** Six discs of dichroic glass. */
function prism(x: number, y: number): number | Rgb {
  if (Math.hypot(x, y) < 0.2) return 1;
  return offDot(x, y, 6, 0.62) < 0.23 ? GLASS[[0, 2, 3, 5, 1, 4][Math.round(turns(x, y) * 6) % 6]] : 0;
}

export const gobos: Record<string, Painter> = {
  window: archedWindow, foliage, abstract, 'stained-glass': stainedGlass, 'letter-f': letterF, dots, spokes, rings, star, prism,
};
