import type { GUI } from 'lil-gui';
import type { ImageSource, Light, LightProfile, SpotLight } from 'shadecast';
import { editLight, giveProfile } from '../controls/light-edits.js';
import { GOBO_NAMES, goboName } from '../scenes/gobos.js';
import { PROFILE_NAMES, profileName } from '../scenes/profiles.js';
import { lightKey, type LightProperty } from '../state/parameters.js';
import type { Files } from '../ui/files.js';
import { type Binding, type Choices, titled } from './bindings.js';
import type { PanelContext } from './setting-controls.js';

export interface Selection {
  id(): string;
  light(): Light;
  isLamp(): boolean;
  isSpot(): boolean;
  bind<T>(property: LightProperty, when: () => boolean, absent: T): Binding<T>;
}

const choicesOf = (...names: string[]): Choices => names.map((name) => [titled(name), name]);

/** The selected lamp's gobo and profile. */
export function addPatternControls({ viewer, bindings }: PanelContext, folder: GUI, files: Files, selection: Selection): void {
  const { id, light, isLamp, isSpot, bind } = selection;
  const hasGobo = (): boolean => isSpot() && !!(light() as SpotLight).gobo;
  const isOblong = (): boolean => hasGobo() && (light() as SpotLight).gobo!.width !== (light() as SpotLight).gobo!.height;

  const gobo = bind<ImageSource | string | null>('gobo', isLamp, null);
  bindings.choice(folder, 'Gobo', choicesOf('none', ...GOBO_NAMES), {
    get: () => {
      const value = gobo.get();
      return typeof value === 'string' ? value : value ? goboName(value) ?? 'Your picture' : 'none';
    },
    set: (name) => viewer.update(editLight(id(), { gobo: name, goboFit: undefined })),
    when: isLamp,
  });
  bindings.choice(folder, 'Gobo fit', choicesOf('cover', 'contain', 'stretch'), bind<unknown>('goboFit', isOblong, 'cover'));
  const rotation = bind('goboRotation', hasGobo, 0);
  bindings.slider(folder, 'Gobo rotation', [0, 359, 1], {
    ...rotation,
    // An animated gobo turns without end.
    get: () => (hasGobo() && lightKey(id(), 'goboRotation') in viewer.state ? rotation.get() : ((rotation.get() % 360) + 360) % 360),
  });
  bindings.slider(folder, 'Gobo blur', [0, 1, 0.01], bind('goboBlur', hasGobo, 0));
  bindings.button(folder, 'Use your own picture…', () => files.choose('picture'), isLamp);

  const profile = bind<LightProfile | string | null>('profile', isLamp, null);
  bindings.choice(folder, 'Profile', choicesOf('none', ...PROFILE_NAMES), {
    get: () => {
      const value = profile.get();
      return typeof value === 'string' ? value : value ? profileName(value) ?? 'Your file' : 'none';
    },
    set: (name) => viewer.update(giveProfile(id(), light(), name as string)),
    when: isLamp,
  });
  bindings.button(folder, 'Use an IES file…', () => files.choose('files'), isLamp);
}
