import type { GUI } from 'lil-gui';
import type { Color, Light, SpotLight } from 'shadecast';
import { readLight } from '../app/light-list.js';
import { addLight, aimOf, directionOf, editLight, placeLight, removeLight, resetLight, turnLight } from '../controls/light-edits.js';
import { between, fromAngles, RADIANS, toAngles } from '../controls/view.js';
import { GOBO_NAMES, goboName } from '../scenes/gobos.js';
import type { Demo } from '../scenes/index.js';
import { clamp, round } from '../state/codecs.js';
import { lightKey, type LightProperty, splitLightKey } from '../state/parameters.js';
import type { Files } from '../ui/files.js';
import { type Binding, type Choices, inRow, type Range } from './bindings.js';
import { fromHex, toHex } from './colors.js';
import type { PanelContext } from './setting-controls.js';

const ANGLES = [['Pan', 'yaw', 180], ['Tilt', 'pitch', 90]] as const;
const GOBOS: Choices = ['none', ...GOBO_NAMES].map((name) => [
  name.replace(/^.|\b.$/g, (letter) => letter.toUpperCase()).replaceAll('-', ' '), name,
]);

export function addLightChooser({ viewer, bindings }: PanelContext, folder: GUI, label: string, all?: () => boolean): void {
  const choices = (): Choices => {
    const lights = [...viewer.world!.lights.present];
    const shared = (name: string): boolean => !name || lights.filter(([, light]) => light.name === name).length > 1;
    const named: Choices = lights.map(([id, { name }]) => [shared(name) ? `${name} (${id})` : name, id]);
    return all?.() ? [['All', undefined], ...named] : named;
  };
  bindings.choice(folder, label, choices, {
    get: () => (all?.() ? viewer.state.select : viewer.world!.selected(viewer.state)?.[0]),
    set: (id) => viewer.update({ select: id as string | undefined }),
    when: () => viewer.world!.lights.present.size > 0,
  });
}

/** One set of controls, for whichever light is selected. */
export function addLightControls(context: PanelContext, folder: GUI, files: Files, onAdded: () => void): void {
  const { viewer, bindings } = context;
  const selected = (): [string, Light] | undefined => viewer.world!.selected(viewer.state);
  const id = (): string => selected()![0];
  const light = (): Light => selected()![1];
  const is = (...types: Light['type'][]) => (): boolean => types.some((type) => type === selected()?.[1].type);
  const [any, spot, lamp] = [is('directional', 'spot', 'point'), is('spot'), is('spot', 'point')];
  const hasGobo = (): boolean => spot() && !!(light() as SpotLight).gobo;
  // lil-gui reads a value as it makes the control, when the selected light may have no such property.
  const bind = <T>(property: LightProperty, when: () => boolean, absent: T): Binding<T> => ({
    get: () => (when() ? (viewer.state[lightKey(id(), property)] ?? readLight(light(), property)) as T : absent),
    set: (value) => viewer.update(editLight(id(), { [property]: value })),
    when,
  });
  const slider = (label: string, property: LightProperty, range: Range | (() => Range), when: () => boolean): void =>
    void bindings.slider(folder, label, range, bind(property, when, 0));

  // The range is set when a light is selected, and must not follow the value while that is dragged.
  const ceilings = new WeakMap<Light, number>();
  const intensityRange = (): Range => {
    if (!(ceilings.get(light())! >= light().intensity)) ceilings.set(light(), Number(Math.max(light().intensity * 4, 2).toPrecision(1)));
    const ceiling = ceilings.get(light())!;
    return [0, ceiling, ceiling > 500 ? 1 : 0.01];
  };

  inRow(...([['Add point', 'point'], ['Add spot', 'spot'], ['Add sun', 'directional']] as const).map(([label, type]) =>
    bindings.button(folder, label, () => {
      viewer.update(addLight(type, viewer.world!, viewer.view, viewer.state));
      onAdded();
    })));
  addLightChooser(context, folder, 'Light');
  bindings.toggle(folder, 'On', bind('visible', any, true));
  bindings.toggle(folder, 'Casts shadow', bind('castShadow', any, true));
  const color = bind<Color>('color', any, [1, 1, 1]);
  bindings.color(folder, 'Colour', { get: () => toHex(color.get()), set: (hex) => color.set(fromHex(hex)), when: any });
  slider('Intensity', 'intensity', intensityRange, any);
  slider('Radius', 'radius', [0, 1, 0.01], lamp);
  slider('Sun size', 'angularDiameter', [0, 12, 0.1], is('directional'));
  slider('Beam', 'beam', [0, 4, 0.05], () => lamp() && viewer.world!.demo.scene.haze > 0);
  slider('Outer cone', 'outerAngle', [1, 80, 0.5], spot);
  slider('Inner cone', 'innerAngle', () => [0, (light() as SpotLight).outerAngle, 0.5], spot);

  const gobo = bind<unknown>('gobo', spot, null);
  bindings.choice(folder, 'Gobo', GOBOS, {
    ...gobo,
    get: () => {
      const value = gobo.get() as SpotLight['gobo'] | string;
      return typeof value === 'string' ? value : value ? goboName(value) ?? 'Your picture' : 'none';
    },
  });
  const rotation = bind('goboRotation', hasGobo, 0);
  bindings.slider(folder, 'Gobo rotation', [0, 359, 1], { ...rotation, get: () => ((rotation.get() % 360) + 360) % 360 });
  slider('Gobo blur', 'goboBlur', [0, 1, 0.01], hasGobo);
  bindings.button(folder, 'Use your own picture…', () => files.choose('picture'), spot);

  const subject = (): Demo['subject'] => viewer.world!.demo.subject;
  ['X', 'Y', 'Z'].forEach((label, axis) => bindings.slider(folder, label, () => {
    const reach = Math.ceil(subject().size * 4);
    const centre = Math.round(subject().position[axis]);
    return [axis === 1 ? 0 : centre - reach, centre + reach, 0.05];
  }, {
    get: () => (lamp() ? round(light().position[axis], 2) : 0),
    set: (value) => {
      const position = light().position.with(axis, value) as [number, number, number];
      viewer.update(placeLight(id(), light(), position, spot() ? between(position, aimOf(light(), subject().size)) : directionOf(light())));
    },
    when: lamp,
  }));
  const aimed = is('directional', 'spot');
  ANGLES.forEach(([label, angle, limit]) => bindings.slider(folder, label, [-limit, limit, 1], {
    get: () => (aimed() ? Math.round(toAngles(directionOf(light()))[angle] / RADIANS) : 0),
    set: (degrees) => {
      const angles = toAngles(directionOf(light()));
      // Just short of vertical, where the pan would be lost.
      angles[angle] = (angle === 'pitch' ? clamp(degrees, -89.9, 89.9) : degrees) * RADIANS;
      viewer.update(turnLight(id(), light(), fromAngles(angles.yaw, angles.pitch), subject().position));
    },
    when: aimed,
  }));

  const edited = (): boolean => any() && viewer.world!.lights.own.has(id()) &&
    Object.keys(viewer.state).some((key) => splitLightKey(key)?.id === id());
  bindings.button(folder, 'Undo changes to this light', () => viewer.update(resetLight(id(), viewer.state)), edited);
  bindings.button(folder, 'Remove this light', () => viewer.update(removeLight(id(), viewer.world!, viewer.state)), any);
}
