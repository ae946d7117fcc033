// A crate of side 1 about the origin. The texture's frame and brace are painted where the geometry's lie.
import { made, type Piece } from './glb.js';
import { hash, noise, paint, type Rgb } from './picture.js';
import { box, range } from './shape.js';

const BOARD = 0.12;

/** The board at a point: its number, the distances along and across its grain, and the distance to its edge. */
function boardAt(x: number, y: number): [id: number, along: number, across: number, edge: number] {
  const inner = 1 - 2 * BOARD;
  const [offBrace, inset] = [Math.abs(x - y) * Math.SQRT1_2 - BOARD, inner - Math.max(Math.abs(x), Math.abs(y))];
  if (Math.abs(y) > inner) return [y > 0 ? 1 : 2, x, y, Math.abs(y) - inner];
  if (Math.abs(x) > inner) return [x > 0 ? 3 : 4, y, x, Math.min(Math.abs(x) - inner, inner - Math.abs(y))];
  if (offBrace < 0) return [5, (x + y) * Math.SQRT1_2, (x - y) * Math.SQRT1_2, Math.min(-offBrace, inset)];
  const plank = ((y + inner) / (2 * inner)) * 5;
  return [6 + Math.floor(plank), x, y, Math.min((0.5 - Math.abs((plank % 1) - 0.5)) * 0.3, offBrace / 2, inset / 2)];
}

function wood(x: number, y: number): Rgb {
  const nails = [[0.88, 0.88], [0.62, 0.88], [0.88, 0.62], [0, 0.88], [0.88, 0]];
  if (nails.some(([u, v]) => Math.hypot(Math.abs(x) - u, Math.abs(y) - v) < 0.022)) return [0.25, 0.23, 0.22];
  const [id, along, across, edge] = boardAt(x, y);
  const grain = noise(along * 1.5 + id * 9, across * 34 + 3 * noise(along * 2 + id * 5, across * 4));
  const shade = (id < 6 ? 0.98 : 0.8 + 0.14 * hash(id)) * (0.84 + 0.2 * grain) * Math.min(0.45 + edge * 36, 1);
  return [0.84 * shade, 0.64 * shade, 0.41 * shade];
}

const rails = [-1, 1].map((side) => box(1 - 2 * BOARD, BOARD, BOARD).at(0, (side * (1 - BOARD)) / 2, (1 - BOARD) / 2));
const post = box(BOARD, 1, BOARD).at((1 - BOARD) / 2, 0, (1 - BOARD) / 2);
const brace = box(1.12, BOARD, 0.03).turned('z', 45).at(0, 0, 0.475);
const sides = range(4).flatMap((i) => [...rails, post, brace].map((shape) => shape.turned('y', i * 90)));

export const crate: Record<string, Piece[]> = {
  crate: made({ name: 'wood', roughness: 0.8, texture: paint(256, wood) }, 0xffffff, box(0.93, 0.93, 0.93), sides, brace.turned('x', -90)),
};
