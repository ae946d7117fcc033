import { KHRLightsPunctual, KHRMaterialsVariants } from '@gltf-transform/extensions';
import type { Page } from '@playwright/test';
import { Fixture } from '../gltf/fixtures.js';

const COLOURS = { red: [0.8, 0, 0, 1], green: [0, 0.8, 0, 1], blue: [0, 0, 0.8, 1], grey: [0.3, 0.3, 0.3, 1] } as const;

/** A cube of side 2 about (0, 5, 0), with a variant of each colour and two clips. The grey one has a lamp as bright as Blender's. */
function cube(colour: keyof typeof COLOURS) {
  const fixture = new Fixture();
  const { document } = fixture;
  const paint = (name: keyof typeof COLOURS) => document.createMaterial(name).setBaseColorFactor([...COLOURS[name]]).setMetallicFactor(0);
  const variants = document.createExtension(KHRMaterialsVariants);
  const mappings = variants.createMappingList();
  for (const name of ['green', 'blue'] as const) {
    mappings.addMapping(variants.createMapping().setMaterial(paint(name)).addVariant(variants.createVariant(name)));
  }
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((corner) => [0, 1, 2].map((axis) => (corner >> axis & 1) * 2 - 1));
  const indices = Uint16Array.from('021123456576014154263673042462135375', Number);
  const node = fixture.node('cube', document.createPrimitive().setMaterial(paint(colour)).setExtension(variants.extensionName, mappings)
    .setAttribute('POSITION', fixture.accessor('VEC3', corners)).setIndices(fixture.accessor('SCALAR', indices))).setTranslation([0, 5, 0]);
  fixture.animate(node, 'translation', [0, 1], [0, 5, 0, 1, 5, 0]);
  fixture.animate(node, 'scale', [0, 0.5], [1, 1, 1, 0.5, 0.5, 0.5]);
  document.getRoot().listAnimations().forEach((clip, i) => clip.setName(['slide', 'shrink'][i]));
  if (colour === 'grey') {
    const lights = document.createExtension(KHRLightsPunctual);
    const lamp = lights.createLight().setType('point').setIntensity(54351);
    fixture.node('lamp').setTranslation([1, 8, 5]).setExtension(lights.extensionName, lamp);
  }
  return fixture.glb();
}

/** A panorama that is green all round. */
const GREEN_SKY = Buffer.concat([
  Buffer.from('#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X 4\n'), Buffer.alloc(32, Uint8Array.of(4, 128, 4, 128)),
]);
const POSTER = '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="6"><path d="M0 0h8v6H0z" fill="#f0f"/></svg>';

/** Serves /files/COLOUR.glb, green.hdr and poster.svg. Anything asked for with `?held` waits for `release`. */
export async function serveFiles(page: Page) {
  const requests: string[] = [];
  let release!: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route('**/files/*', async (route) => {
    const { pathname, search } = new URL(route.request().url());
    const [name, extension] = pathname.split('/').at(-1)!.split('.');
    requests.push(`${name}.${extension}`);
    if (search === '?held') await released;
    if (extension === 'svg') return route.fulfill({ body: POSTER, contentType: 'image/svg+xml' });
    if (!(name in COLOURS)) return route.fulfill({ status: 404 });
    return route.fulfill({ body: extension === 'hdr' ? GREEN_SKY : Buffer.from(await cube(name as 'red')) });
  });
  return { requests, release };
}
