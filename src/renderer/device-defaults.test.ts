import { afterEach, expect, it, vi } from 'vitest';
import { defaultShadowMemory, hasPhoneScreen } from './device-defaults.js';

afterEach(() => void vi.unstubAllGlobals());

const [IPHONE, ANDROID, TABLET] = ['(iPhone) Mobile Safari', '(Linux; Android 14) Mobile Safari', '(Linux; Android 14) Safari'];
const [MAC, LINUX] = ['(Macintosh) Safari', '(X11; Linux) Chrome'];

it.each([
  ['an iPhone', IPHONE, 5, 3, [390, 844], [390, 660], true, 64],
  ['a phone on its side', ANDROID, 5, 2.6, [915, 412], [915, 330], true, 64],
  ['a phone that asks for the desktop site', LINUX, 5, 2.6, [412, 915], [980, 1900], true, 64],
  ["a phone's worker", ANDROID, undefined, undefined, undefined, undefined, true, 64],
  ['an emulated screen', LINUX, 0, 3, [390, 844], [390, 844], true, 256],
  ['an emulated screen with touch', LINUX, 1, 3, [390, 844], [980, 2121], true, 256],
  ['an emulated window', LINUX, 0, 3, [800, 600], [390, 844], true, 256],
  ['an iPad', MAC, 5, 2, [820, 1180], [820, 1100], false, 64],
  ['an Android tablet', TABLET, 5, 2, [800, 1280], [800, 1200], false, 64],
  ["a laptop's narrow window", MAC, 0, 2, [1440, 900], [400, 800], false, 256],
  ['a laptop with a touch screen', LINUX, 10, 3, [1280, 720], [1280, 600], false, 256],
  ['a small screen of coarse pixels', LINUX, 0, 1, [640, 360], [640, 360], false, 256],
  ["a computer's worker", LINUX, undefined, undefined, undefined, undefined, false, 256],
])('%s', (_, userAgent, maxTouchPoints, devicePixelRatio, screen, window, phone, mebibytes) => {
  const globals = {
    navigator: { userAgent, maxTouchPoints }, devicePixelRatio, screen: screen && { width: screen[0], height: screen[1] },
    innerWidth: window?.[0], innerHeight: window?.[1],
  };
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);
  expect([hasPhoneScreen(), defaultShadowMemory() / 2 ** 20]).toEqual([phone, mebibytes]);
});
