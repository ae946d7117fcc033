import type { Environment } from 'shadecast/environment';
import { loadGobo } from '../scenes/gobos.js';
import { loadProfile } from '../scenes/profiles.js';
import { loadSky } from '../scenes/skies.js';
import { isAddress } from '../state/codecs.js';
import { splitLightKey, type State } from '../state/parameters.js';

const LOADERS: Record<string, ((name: string) => Promise<unknown>) | undefined> = {
  gobo: (names) => (names.includes(',') ? Promise.all(names.split(',').map(loadGobo)) : loadGobo(names)),
  profile: loadProfile,
  environment: loadSky,
  backdrop: loadSky,
};

const kindOf = (key: string): string => splitLightKey(key)?.property ?? key;

/** The gobos, profiles and skies that a state names. */
export class Resources {
  /** Why each parameter's address could not be loaded. */
  failures = new Map<string, string>();
  private loaded = new Map<string, unknown>();

  /** Loads what the state names, so that `get` need not wait, and lets go of the rest. */
  async fetch(state: State): Promise<void> {
    const [loaded, failures] = [new Map<string, unknown>(), new Map<string, string>()];
    await Promise.all(Object.entries(state).map(async ([key, name]) => {
      const load = LOADERS[kindOf(key)];
      if (!load || typeof name !== 'string' || name === 'none' || name === 'environment') return;
      const id = `${kindOf(key)} ${name}`;
      try {
        loaded.set(id, this.loaded.get(id) ?? await load(name));
      } catch (error) {
        if (!isAddress(name)) throw error;
        failures.set(key, (error as Error).message.replace(/\.$/, ''));
      }
    }));
    Object.assign(this, { loaded, failures });
  }

  /** What a parameter's value stands for. The user's own pictures and skies stand for themselves. */
  get(key: 'environment' | 'backdrop', value: unknown): Environment | null | undefined;
  get(key: string, value: unknown): unknown;
  get(key: string, value: unknown): unknown {
    if (typeof value !== 'string' || !LOADERS[kindOf(key)]) return value;
    return value === 'none' ? null : this.loaded.get(`${kindOf(key)} ${value}`);
  }
}
