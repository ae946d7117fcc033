// What options come to when the program has not set them.
const MIB = 2 ** 20;

/** The shadow memory of a crowd of lamps, beside that of the suns. */
export const CROWD_MEMORY = 60 * MIB;
export const PHONE_CROWD_MEMORY = 36 * MIB;

/** In CSS pixels. Tablets begin at 600. */
const WIDEST_PHONE = 500;

/** iPads, and phones that ask for the desktop site, go by a computer's name, and are told apart by their touch screens. */
export function defaultShadowMemory(): number {
  const { userAgent = '', maxTouchPoints = 0 } = globalThis.navigator ?? {};
  const disguised = maxTouchPoints > 1 && (/Macintosh/.test(userAgent) || hasPhoneScreen());
  return (disguised || /Android|iPhone|iPad|Mobile/.test(userAgent) ? 64 : 256) * MIB;
}

/**
 * Its pixels are too fine and too few for multisampling or a sun's largest maps to show, and its browser kills pages that use much
 * memory. Any one sign will do: a worker has no screen, "desktop site" changes the name, and emulation may set only the window.
 */
export function hasPhoneScreen(): boolean {
  const { screen, devicePixelRatio: ratio, navigator, innerWidth, innerHeight, top, self } = globalThis;
  return /iPhone|Android.*Mobile/.test(navigator?.userAgent)
    || (ratio >= 1.5 && Math.min(screen?.width, screen?.height) <= WIDEST_PHONE)
    // Laptops have a ratio of 2, and their narrow windows and frames are no phones.
    || (ratio > 2.5 && top === self && Math.min(innerWidth, innerHeight) <= WIDEST_PHONE);
}
