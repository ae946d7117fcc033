// A set-up file holds pixels, and a link names. Each of these gives the name if there is one, or else the thing itself.
import { type ImageSource, type LightProfile, Scene, type SceneEnvironment } from 'shadecast';
import { saveSetup } from 'shadecast/setup';
import { GOBO_NAMES, loadGobo } from '../scenes/gobos.js';
import { loadProfile, PROFILE_NAMES } from '../scenes/profiles.js';
import { daylightName } from '../scenes/skies.js';
import { isAddress } from '../state/codecs.js';
import { createContext } from './pictures.js';

function pixelsOf(source: ImageSource): Uint8ClampedArray {
  if ('data' in source) return source.data as Uint8ClampedArray;
  const context = createContext(source.width, source.height);
  context.drawImage(source, 0, 0);
  return context.getImageData(0, 0, source.width, source.height).data;
}

function indexAmong(picture: ImageSource, known: (ImageSource | null | undefined)[]): number {
  let pixels: Uint8ClampedArray | undefined;
  return known.findIndex((other) => {
    if (other?.width !== picture.width || other.height !== picture.height) return false;
    const own = (pixels ??= pixelsOf(picture));
    // Browsers that guard against fingerprinting add a little noise to whatever a canvas is asked for.
    return pixelsOf(other).every((value, i) => Math.abs(value - own[i]) <= 2);
  });
}

export async function recogniseGobo(gobo: ImageSource | readonly ImageSource[]): Promise<unknown> {
  const known = await Promise.all(GOBO_NAMES.map((name) => loadGobo(name).catch(() => null)));
  const names = [gobo].flat().map((picture) => GOBO_NAMES[indexAmong(picture, known)]);
  return names.every(Boolean) ? names.join() : gobo;
}

export async function recogniseProfile(profile: LightProfile): Promise<unknown> {
  const known = await Promise.all(PROFILE_NAMES.map((name) => loadProfile(name).catch(() => null)));
  return PROFILE_NAMES[indexAmong(profile.shape, known.map((each) => each?.shape))] ?? profile;
}

export async function recogniseSky(environment: SceneEnvironment | null): Promise<string | SceneEnvironment> {
  if (!environment) return 'none';
  const [saved] = JSON.parse(await saveSetup({ scene: new Scene({ environment }) })).environments;
  if (saved.type === 'panorama') return isAddress(saved.url) ? saved.url : environment;
  return saved.type === 'daylight' ? daylightName(saved) : saved.type;
}
