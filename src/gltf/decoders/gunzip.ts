import { gunzipSync } from 'fflate';
import type { Bytes } from '../read.js';

/** For browsers without `DecompressionStream`. */
export function gunzip(bytes: Bytes): Bytes {
  return gunzipSync(bytes) as Bytes;
}
