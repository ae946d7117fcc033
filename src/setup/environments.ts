// Loaded only for a scene or a file that has an environment.
import { daylightEnvironment, type DaylightOptions, studioEnvironment } from '../environment/built-in.js';
import type { Environment } from '../environment/environment.js';
import { loadEnvironment } from '../environment/load.js';
import { ShadecastError } from '../errors.js';
import { fromDataUrl, toDataUrl } from './data-url.js';
import { checkKeys, fieldsAt, fill, typeAt } from './fields.js';
import { ENVIRONMENT_KEYS, type Fields, invalid } from './format.js';
import { writeRadiance } from './radiance.js';

export interface Fetching {
  /** What a relative URL is relative to, if not the page. */
  base?: string;
  requests: boolean;
  signal?: AbortSignal;
}

const OWN_KEYS = { studio: [], daylight: ['sun', 'cloud', 'ground'], panorama: ['url'] };

/** A picture that came from a file is saved as it came. */
const embedded = new WeakMap<object, string>();

/** The fields that say which picture an environment has. */
export function describePicture({ picture }: Environment, embed: boolean): Fields {
  const { origin } = picture as { origin?: Fields };
  if (origin && !(embed && origin.url)) return origin;
  if (!embedded.has(picture)) embedded.set(picture, toDataUrl('image/vnd.radiance', writeRadiance(picture.panorama)));
  return { type: 'panorama', url: embedded.get(picture) };
}

async function openPanorama(url: unknown, { base, requests, signal }: Fetching): Promise<Environment> {
  if (typeof url !== 'string' || !url) throw new Error('its url must be an address or a base64 data URL.');
  if (/^data:[^,]*;base64,/.test(url)) {
    const environment = await loadEnvironment(fromDataUrl(url), { signal });
    embedded.set(environment.picture, url);
    return environment;
  }
  if (!requests) throw new Error(`it is at ${url.slice(0, 200)}, and requests are turned off. Save the set-up with "embed".`);
  return loadEnvironment(base ? new URL(url, base) : url, { signal });
}

export async function parseEnvironments(list: unknown[], fetching: Fetching): Promise<Environment[]> {
  const environments: Environment[] = [];
  for (const [i, value] of list.entries()) {
    const path = `environments[${i}]`;
    const fields = fieldsAt(value, path);
    const { type: given, url, sun, cloud, ground, picture, ...settings } = fields;
    const type = picture === undefined ? typeAt(given, OWN_KEYS, path) : null;
    checkKeys(fields, [...(type ? ['type', ...OWN_KEYS[type]] : ['picture']), ...ENVIRONMENT_KEYS], path);
    const earlier = typeof picture === 'number' ? environments[picture] : undefined;
    if (!type && !earlier) invalid(`${path}.picture must be the index of an earlier environment.`);
    try {
      if (earlier) environments[i] = Object.assign(earlier.clone(), { intensity: 1, rotation: 0, castShadow: true });
      else if (type === 'studio') environments[i] = studioEnvironment();
      else if (type === 'daylight') environments[i] = daylightEnvironment({ sun, cloud, ground } as DaylightOptions);
      else environments[i] = await openPanorama(url, fetching);
    } catch (cause) {
      fetching.signal?.throwIfAborted();
      throw new ShadecastError('SETUP_ENVIRONMENT', `${path} could not be opened: ${(cause as Error).message}`, { cause });
    }
    fill(environments[i], settings, ENVIRONMENT_KEYS, path);
  }
  return environments;
}
