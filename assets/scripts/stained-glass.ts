// One picture for all the chapel's glass: four lancets side by side in its upper two thirds, and the rose at the bottom left.
import { hash, type Painter, type Rgb } from './picture.js';

const [RUBY, BLUE, AMBER, GREEN, VIOLET, SKY, PEARL, LEAD]: Rgb[] = [
  [0.96, 0.14, 0.2], [0.14, 0.36, 1], [1, 0.72, 0.16], [0.14, 0.78, 0.42], [0.66, 0.24, 0.92], [0.25, 0.72, 1], [1, 0.94, 0.76],
  [0.04, 0.04, 0.04],
];
/** Each lancet's grounds from the bottom up. They are broad, so that each makes a beam of one colour. */
const GROUNDS = [[BLUE, RUBY, AMBER], [RUBY, AMBER, SKY], [GREEN, BLUE, RUBY], [AMBER, VIOLET, BLUE]];
const LEAD_WIDTH = 0.012;

const pale = ([red, green, blue]: Rgb): Rgb => [0.25 + 0.75 * red, 0.25 + 0.75 * green, 0.25 + 0.75 * blue];
const toLine = (value: number): number => Math.abs(value - Math.round(value));

/** No two pieces of glass are quite alike. */
function piece([red, green, blue]: Rgb, toEdge: number, ...keys: number[]): Rgb {
  const shade = 0.8 + 0.2 * hash(...keys);
  return toEdge < LEAD_WIDTH ? LEAD : [red * shade, green * shade, blue * shade];
}

/** A flower in a beaded ring. Lengths are in metres. */
function roundel(x: number, y: number, radius: number, petals: number, [ring, ground, petal]: Rgb[]): Rgb {
  const [distance, turn] = [Math.hypot(x, y), Math.atan2(x, y) / (2 * Math.PI) + 1];
  const [heart, inner] = [0.2 * radius, 0.8 * radius];
  const toSpoke = (count: number): number => (toLine(turn * count) * 2 * Math.PI * distance) / count;
  if (distance > inner) return piece(ring, Math.min(distance - inner, radius - distance, toSpoke(2 * petals)),
    Math.floor(turn * 2 * petals));
  if (distance < heart) return piece(ring, heart - distance);
  const tip = inner * (0.5 + 0.48 * Math.abs(Math.sin(turn * petals * Math.PI)) ** 0.7);
  const toEdge = Math.min(Math.abs(distance - tip), toSpoke(petals), distance - heart, inner - distance);
  return piece(distance < tip ? petal : ground, toEdge, Math.floor(turn * petals), 5);
}

/** 1.8 m wide about x = 0, and 4.8 m high from y = 0. */
function lancet(x: number, y: number, design: number): Rgb {
  const grounds = GROUNDS[design];
  if (Math.hypot(x, y - 4.02) < 0.44) return roundel(x, y - 4.02, 0.44, 6, [grounds[2], grounds[0], AMBER]);
  const level = Math.min(Math.floor(y / 1.25), 2);
  const [across, up] = [Math.abs(x) - 0.45, y - 1.25 * (level + 0.5)];
  const ground = grounds[level];
  if (Math.hypot(across, up) < 0.25) {
    return roundel(across, up, 0.25, 4, [pale(ground), ground === AMBER ? RUBY : BLUE, ground === AMBER ? PEARL : AMBER]);
  }
  if (Math.abs(across) > 0.345 && y < 3.3) {
    return piece(Math.floor(y * 5) % 2 ? pale(ground) : ground, Math.min(Math.abs(across) - 0.345, toLine(y * 5) / 5), Math.floor(y * 5));
  }
  const [u, v] = [across * 4 + y * 2.4, across * 4 - y * 2.4];
  return piece(ground, Math.min(toLine(u) / 4, toLine(v) / 4, y < 3 ? toLine(y / 1.25) : 1), Math.floor(u), Math.floor(v), design,
    +(x > 0));
}

/** 3 m across. */
function rose(x: number, y: number): Rgb {
  const distance = Math.hypot(x, y);
  if (distance < 0.4) return roundel(x, y, 0.4, 6, [AMBER, RUBY, PEARL]);
  const sector = Math.floor((Math.atan2(y, x) * 6) / Math.PI);
  const middle = ((sector + 0.5) * Math.PI) / 6;
  const [u, v] = [x - 1.17 * Math.cos(middle), y - 1.17 * Math.sin(middle)];
  if (Math.hypot(u, v) < 0.27) return roundel(u, v, 0.27, 4, [sector % 2 ? AMBER : RUBY, BLUE, sector % 2 ? RUBY : AMBER]);
  const colour = distance > 1.1 ? BLUE : distance < 0.6 ? SKY : sector % 2 ? BLUE : VIOLET;
  return piece(colour, toLine(distance * 5) / 5, sector, Math.floor(distance * 5));
}

export const stainedGlass: Painter = (x, y) => {
  const [column, height] = [(x + 1) * 2, (y + 1) * 1.5];
  if (height > 1) return lancet(((column % 1) - 0.5) * 1.8, (height - 1) * 2.4, Math.floor(column));
  return x < -1 / 3 ? rose((x + 2 / 3) * 4.5, (height - 0.5) * 3) : LEAD;
};
