import type { DaylightOptions, Environment } from 'shadecast/environment';

/** Null is the studio. Links name these, so none may change. */
export const SKIES: Readonly<Record<string, DaylightOptions | null>> = {
  studio: null,
  daylight: { sun: [-0.6, 0.75, 0.45], cloud: 0, ground: [0.25, 0.23, 0.2], intensity: 1.3 },
  sunset: { sun: [-0.6, 0.17, 0.8], cloud: 0, ground: [0.25, 0.23, 0.2], intensity: 2.2 },
  overcast: { sun: [-0.3, 1, 0.3], cloud: 1, ground: [0.25, 0.23, 0.2], intensity: 1.3 },
};

/** What a link calls a daylight sky: its name if it has one, or else "daylight:" and its seven numbers. */
export function daylightName(options: DaylightOptions): string {
  const spell = ({ sun, cloud, ground }: DaylightOptions): string => `daylight:${Array.from(sun!)},${cloud},${ground}`;
  return Object.keys(SKIES).find((name) => SKIES[name] && spell(SKIES[name]) === spell(options)) ?? spell(options);
}

/** From a name, a daylight sky's numbers, or a URL. */
export async function loadSky(name: string): Promise<Environment> {
  const { daylightEnvironment, loadEnvironment, studioEnvironment } = await import('shadecast/environment');
  if (Object.hasOwn(SKIES, name)) return SKIES[name] ? daylightEnvironment(SKIES[name]) : studioEnvironment();
  if (!name.startsWith('daylight:')) return loadEnvironment(name);
  const [x, y, z, cloud, red, green, blue] = name.split(/[:,]/).slice(1).map(Number);
  return daylightEnvironment({ sun: [x, y, z], cloud, ground: [red, green, blue] });
}
