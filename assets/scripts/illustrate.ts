// `npm run assets:pictures [name...]`: takes the pictures in docs/images from the viewer.
import { fileURLToPath } from 'node:url';
import { chromium } from '@playwright/test';
import { chooseDriver, findOrInstallBrowser, launchOptions } from '../../e2e/support/browser.js';
import { serve } from '../../e2e/support/server.js';

type Size = readonly [width: number, height: number];
const [HALF, WHOLE, COVER]: Size[] = [[400, 250], [800, 450], [1280, 720]];

const CUBE = 'scene=tutorial&t=1';
const BLUE_ALONE = 'select=blue&light.warm.visible=0&light.red.visible=0&exposure=2';
const EDGE = `${CUBE}&mapSize=128&bias=auto&camera=-1.6,1.7,2.2&target=-0.9,0,-0.5&fov=36`;
const FOOT = 'scene=cascades&scene.hour=15.6&camera=-6.6,2.6,7.2&target=-9.4,0.25,2.6&fov=18';
const AVENUE = 'scene=cascades&scene.hour=15.6&camera=3,7,-9&target=-1.5,0.5,-18&fov=42';
const TRUCK = 'scene=cascades&scene.hour=8.2&camera=-3.5,5,7&target=-2,0,-0.5&fov=40';

/** Each picture's size, and the viewer's URL parameters for it. */
const PICTURES: Record<string, [Size, string]> = {
  'stage': [COVER, 'scene=stage&t=1'],
  'house': [COVER, 'scene=house&t=1.6'],
  'studio': [COVER, 'scene=studio&pixelRatio=1'],
  'chapel': [COVER, 'scene=chapel&t=0'],
  'two-passes': [WHOLE, `${CUBE}&showMap=1`],
  'acne': [HALF, `${CUBE}&bias=off&mapSize=256&shadowFilter=off`],
  'acne-cured': [HALF, `${CUBE}&bias=auto&mapSize=256&shadowFilter=off`],
  'detached': [HALF, `${FOOT}&biasConstant=0.0004`],
  'attached': [HALF, FOOT],
  'pcf-off': [HALF, `${EDGE}&shadowFilter=off`],
  'pcf-3x3': [HALF, `${EDGE}&shadowFilter=3x3`],
  'light-small': [HALF, AVENUE],
  'light-large': [HALF, `${AVENUE}&light.sun.angularDiameter=5`],
  'cube': [WHOLE, `scene=point-lights&t=1.5&${BLUE_ALONE}&showMap=1&camera=6,6,9&target=-2.5,0,1&fov=50`],
  'gobo-window': [HALF, 'scene=gobo&fov=28'],
  'gobo-glass': [HALF, 'scene=gobo&fov=28&light.searchlight.gobo=stained-glass&exposure=7'],
  'one-map': [HALF, `${TRUCK}&light.sun.shadow.splits=300`],
  'four-cascades': [HALF, TRUCK],
  'cascade-tint': [WHOLE, 'scene=cascades&view=cascades&showMap=1'],
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !(name in PICTURES));
if (unknown) throw new Error(`There is no picture called "${unknown}". Choose from ${Object.keys(PICTURES).join(', ')}.`);

process.env.SHADECAST_BROWSER = findOrInstallBrowser();
const server = await serve(0);
const browser = await chromium.launch(launchOptions(process.env.SHADECAST_DRIVER || await chooseDriver()));
try {
  const page = await browser.newPage();
  page.setDefaultTimeout(600_000);
  for (const name of asked.length ? asked : Object.keys(PICTURES)) {
    const [[width, height], query] = PICTURES[name];
    await page.goto('about:blank');
    await page.setViewportSize({ width, height });
    // Drawn at twice the size, which smooths the inspector's views too. Of two values for a parameter, the later counts.
    await page.goto(`${server.url}viewer/?t=0&ui=0&pixelRatio=2&${query}`);
    await page.waitForSelector('html[data-settled=true]', { state: 'attached' });
    await page.screenshot({ path: fileURLToPath(new URL(`../../docs/images/${name}.jpg`, import.meta.url)), quality: 88 });
    console.log(`docs/images/${name}.jpg`);
  }
} finally {
  await browser.close();
  await server.close();
}
