import type { GUI } from 'lil-gui';
import type { Scene } from 'shadecast';
import { SKIES } from '../scenes/skies.js';
import { number } from '../state/codecs.js';
import { PARAMETERS, type State } from '../state/parameters.js';
import type { Files } from '../ui/files.js';
import { type Choices, titled } from './bindings.js';
import { fromHex, toHex } from './colors.js';
import { addSetting, type PanelContext } from './setting-controls.js';
import { settingOf } from './settings.js';

const BACKGROUNDS: Record<string, State> = {
  Colour: { backdrop: undefined, background: undefined, alpha: undefined },
  Sky: { backdrop: 'environment', background: undefined, alpha: undefined },
  Transparent: { backdrop: undefined, background: null, alpha: true },
};

export function addSkyChooser({ viewer, bindings }: PanelContext, folder: GUI, when?: () => boolean): void {
  const choices: Choices = ['none', ...Object.keys(SKIES)].map((name) => [titled(name), name]);
  const own = (): unknown => viewer.world!.staging?.defaults.environment ?? viewer.world!.demo.sky ?? 'none';
  bindings.choice(folder, 'Sky', choices, {
    get: () => {
      const value = viewer.state.environment ?? own();
      return choices.some(([, name]) => name === value) ? value : 'Your own';
    },
    set: (name) => viewer.update({ environment: name === own() ? undefined : (name as string) }),
    when,
  });
}

/** The environment, what is behind the scene, and fog. */
export function addSkyControls(context: PanelContext, folder: GUI, files: Files): void {
  const { viewer, bindings } = context;
  const scene = (): Scene => viewer.world!.demo.scene;
  const hasSky = (): boolean => !!scene().environment;
  addSkyChooser(context, folder, () => !viewer.world!.demo.sky);
  bindings.button(folder, 'Open a panorama…', () => files.choose('sky'));
  bindings.slider(folder, 'Sky intensity', () => [0, 4 * (viewer.world!.staging?.defaults.environmentIntensity ?? 1), 0.01], {
    get: () => settingOf(viewer, 'environmentIntensity') as number,
    set: (environmentIntensity) => viewer.update({ environmentIntensity }),
    when: hasSky,
    accepts: PARAMETERS.environmentIntensity,
  });
  for (const key of ['environmentRotation', 'environmentShadows'] as const) addSetting(context, folder, key, hasSky);
  const backgrounds = (): Choices => Object.keys(BACKGROUNDS).filter((name) => name !== 'Sky' || hasSky()).map((name) => [name, name]);
  bindings.choice(folder, 'Background', backgrounds, {
    get: () => (scene().backdrop ? 'Sky' : scene().background ? 'Colour' : 'Transparent'),
    set: (name) => viewer.update(BACKGROUNDS[name as string]),
  });
  addSetting(context, folder, 'backdropBlur', () => !!scene().backdrop);
  bindings.color(folder, 'Background colour', {
    get: () => toHex(scene().background ?? [0, 0, 0]),
    set: (hex) => viewer.update({ background: fromHex(hex), toneMapBackground: false }),
    when: () => !scene().backdrop && !!scene().background,
  });
  bindings.slider(folder, 'Fog', [0, 0.2, 0.001], {
    get: () => (scene().fog as { density?: number } | null)?.density ?? 0,
    set: (density) => {
      const color = scene().fog?.color ?? scene().background ?? [0.5, 0.5, 0.5];
      viewer.update({ fog: density ? { color, density } : null });
    },
    accepts: number(0, 1000),
  });
}
