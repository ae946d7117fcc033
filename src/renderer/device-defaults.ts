// What options come to when the program has not set them.
const MIB = 2 ** 20;

/** The shadow memory of a crowd of lamps, beside that of the suns. */
export const CROWD_MEMORY = 60 * MIB;

/** iPads call themselves Macs, and are told apart by their touch screens. */
export function defaultShadowMemory(): number {
  const { userAgent = '', maxTouchPoints = 0 } = globalThis.navigator ?? {};
  const handheld = /Android|iPhone|iPad|Mobile/.test(userAgent) || (/Macintosh/.test(userAgent) && maxTouchPoints > 1);
  return (handheld ? 64 : 256) * MIB;
}

/**
 * Its pixels are too fine and too few for multisampling or a sun's largest maps to show, and its browser kills pages that use much
 * memory.
 */
export function hasPhoneScreen(): boolean {
  const { screen, devicePixelRatio = 1, navigator } = globalThis;
  // A worker has no screen.
  if (!screen) return /iPhone|Android.*Mobile/.test(navigator?.userAgent);
  return devicePixelRatio >= 1.5 && Math.min(screen.width, screen.height) <= 500;
}
