import type { LightProfile } from 'shadecast';

const urls = import.meta.glob<string>('../../../assets/profiles/*.ies', { query: '?url&no-inline', import: 'default', eager: true });
const loading = new Map<string, Promise<LightProfile>>();
const names = new WeakMap<LightProfile, string>();

export const PROFILE_NAMES: readonly string[] = ['downlight', 'batwing', 'up-and-down', 'wall-washer'];

async function fetchProfile(name: string): Promise<LightProfile> {
  const profile = await (await import('shadecast/ies')).loadIes(urls[`../../../assets/profiles/${name}.ies`] ?? name);
  names.set(profile, name);
  return profile;
}

/** From a name or a URL. Lights that ask for the same profile share it. */
export function loadProfile(name: string): Promise<LightProfile> {
  if (!loading.has(name)) loading.set(name, fetchProfile(name)).get(name)!.catch(() => loading.delete(name));
  return loading.get(name)!;
}

/** The name or URL of a profile that came from `loadProfile`. */
export function profileName(profile: LightProfile | null): string | undefined {
  return profile ? names.get(profile) : undefined;
}
