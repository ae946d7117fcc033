import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { chromium, type LaunchOptions } from '@playwright/test';

const DRIVER_FLAGS = {
  llvmpipe: ['--use-angle=gl-egl', '--ignore-gpu-blocklist', '--enable-gpu'],
  swiftshader: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'],
  gpu: ['--ignore-gpu-blocklist', '--enable-gpu'],
};
export type Driver = keyof typeof DRIVER_FLAGS;

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

export function onPath(...names: string[]) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((file) => existsSync(file));
}

function installedBrowser() {
  return onPath(...NAMES) ?? [chromium.executablePath(), ...USUAL_PLACES].find((file) => existsSync(file));
}

/** Each way to get a browser. The system's package comes first where it may be installed, since it brings its libraries. */
function installers() {
  const playwright = [[process.execPath, createRequire(import.meta.url).resolve('@playwright/test/cli'), 'install', 'chromium']];
  const apt = [['apt-get', 'update'], ['apt-get', 'install', '-y', 'chromium', 'libegl1', 'libgles2', 'libgl1-mesa-dri']];
  return process.getuid?.() === 0 && existsSync('/etc/debian_version') ? [apt, playwright] : [playwright];
}

export function findOrInstallBrowser() {
  const given = process.env.SHADECAST_BROWSER;
  if (given && !existsSync(given)) throw new Error(`SHADECAST_BROWSER is "${given}", but there is no such file.`);
  let found = given || installedBrowser();
  for (const commands of installers()) {
    if (found) break;
    try {
      for (const [command, ...args] of commands) execFileSync(command, args, { stdio: 'inherit' });
    } catch (error) {
      console.warn(`Could not install a browser: ${(error as Error).message}`);
    }
    found = installedBrowser();
  }
  if (!found) throw new Error('No Chromium was found or could be installed. Install one, or set SHADECAST_BROWSER to its path.');
  return found;
}

export function launchOptions(driver = process.env.SHADECAST_DRIVER || 'swiftshader'): LaunchOptions {
  if (!(driver in DRIVER_FLAGS)) throw new Error(`The driver must be one of ${Object.keys(DRIVER_FLAGS).join(', ')}, but is "${driver}".`);
  return {
    executablePath: process.env.SHADECAST_BROWSER,
    args: [...DRIVER_FLAGS[driver as Driver], '--disable-background-networking', '--disable-quic'],
  };
}

/** What WebGL2 calls itself under a driver's flags; empty if there is no context. */
export async function rendererName(driver: Driver) {
  const browser = await chromium.launch(launchOptions(driver));
  try {
    return await (await browser.newPage()).evaluate(() => {
      const gl = document.createElement('canvas').getContext('webgl2');
      const info = gl?.getExtension('WEBGL_debug_renderer_info');
      return gl && info ? String(gl.getParameter(info.UNMASKED_RENDERER_WEBGL)) : '';
    });
  } finally {
    await browser.close();
  }
}

/** Mesa's llvmpipe is the faster; SwiftShader comes with every Chromium. */
export async function chooseDriver(): Promise<Driver> {
  const name = process.platform === 'linux' ? await rendererName('llvmpipe').catch(() => '') : '';
  return name.includes('llvmpipe') ? 'llvmpipe' : 'swiftshader';
}
