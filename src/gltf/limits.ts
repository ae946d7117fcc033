/** What one model may ask for. Each is checked against what the file declares, before the memory is allocated. */
export const LIMITS = {
  'bytes of files': 2 ** 30,
  'bytes of decoded geometry and animation': 2 ** 31,
  'vertices': 50_000_000,
  'nodes and instances': 1_000_000,
  'levels of nested nodes': 1000,
  'pixels in one image': 16384 ** 2,
  'pixels in all images': 2 ** 31,
} as const;

export type Limit = keyof typeof LIMITS;

/** Beyond this a square overflows float32. A number so large is a marker or damage, and is treated as NaN is. */
export const HUGE = 1e18;
