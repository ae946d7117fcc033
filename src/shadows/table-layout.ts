import { CASCADE_BLEND } from './cascade-splits.js';
import { SOFT_REACH } from './fit-sun.js';
import { MAX_CUBES, MAX_LAMPS, MAX_SUNS } from './limits.js';

const WIDTH = 32;
const BINS = 64;
/** One texel has a bit for each of this many lamps. */
const GROUP_SIZE = 128;
const BIN_ROWS = (3 * BINS * MAX_LAMPS) / GROUP_SIZE / WIDTH;

export const GOBO_SIZE = 512;

/** The light table's layout; each entry becomes a #define. A light has a row, and light-data.glsl says what its columns hold. */
export const TABLE = {
  TABLE_WIDTH: WIDTH,
  BINS,
  GROUP_SIZE,
  CUBE_ROW: BIN_ROWS,
  SUN_ROW: BIN_ROWS + MAX_CUBES,
  LAMP_ROW: BIN_ROWS + MAX_CUBES + MAX_SUNS,
  TABLE_HEIGHT: BIN_ROWS + MAX_CUBES + MAX_SUNS + MAX_LAMPS,
  /** Every pixel visits the cubes, so their first columns are also in the frame's uniform block. */
  CUBE_COLUMNS: 3,
  LIGHT_PLACE: 0,
  LIGHT_COLOR: 1,
  LIGHT_MAP: 2,
  LIGHT_CONE: 3,
  LIGHT_SPLITS: 3,
  LIGHT_FALLOFF: 4,
  LIGHT_GOBO_RIGHT: 5,
  LIGHT_GOBO_UP: 6,
  LIGHT_BIAS: 7,
  LIGHT_VIEWS: 8,
  /** Columns for each view of a lamp, and for each cascade. */
  LAMP_VIEW: 4,
  SUN_VIEW: 6,
  CASCADE_BLEND,
  SOFT_REACH,
} as const;
