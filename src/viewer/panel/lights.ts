import type { GUI } from 'lil-gui';
import type { Color, Light, SpotLight } from 'shadecast';
import { readLight } from '../app/light-list.js';
import { directionOf, positionOf } from '../app/pose.js';
import type { World } from '../app/world.js';
import { addLight, aimOf, editLight, placeLight, removeLight, resetLight, turnLight } from '../controls/light-edits.js';
import { between, fromAngles, RADIANS, toAngles } from '../controls/view.js';
import { clamp, number, round } from '../state/codecs.js';
import { LIGHT_PARAMETERS, lightKey, type LightProperty, splitLightKey } from '../state/parameters.js';
import type { Files } from '../ui/files.js';
import { type Binding, type Choices, inRow, type Range } from './bindings.js';
import { fromHex, toHex } from './colors.js';
import { addPatternControls } from './light-patterns.js';
import type { PanelContext } from './setting-controls.js';

const ANGLES = [['Pan', 'yaw', 180], ['Tilt', 'pitch', 90]] as const;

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
  // lil-gui reads a value as it makes the control, when the selected light may have no such property.
  const bind = <T>(property: LightProperty, when: () => boolean, absent: T): Binding<T> => ({
    get: () => (when() ? (viewer.state[lightKey(id(), property)] ?? readLight(light(), property)) as T : absent),
    set: (value) => viewer.update(editLight(id(), { [property]: value })),
    when,
    accepts: LIGHT_PARAMETERS[property],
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
  slider('Beam', 'beam', [0, 4, 0.05], () => any() && viewer.world!.demo.scene.haze > 0);
  slider('Outer cone', 'outerAngle', [1, 80, 0.5], spot);
  slider('Inner cone', 'innerAngle', () => [0, (light() as SpotLight).outerAngle, 0.5], spot);

  addPatternControls(context, folder, files, { id, light, isLamp: lamp, isSpot: spot, bind });

  const subject = (): World['subject'] => viewer.world!.subject;
  ['X', 'Y', 'Z'].forEach((label, axis) => bindings.slider(folder, label, () => {
    const reach = Math.ceil(subject().size * 4);
    const centre = Math.round(subject().position[axis]);
    return [axis === 1 ? 0 : centre - reach, centre + reach, 0.05];
  }, {
    get: () => (lamp() ? round(positionOf(light())[axis], 3) : 0),
    set: (value) => {
      const position = positionOf(light()).with(axis, value) as [number, number, number];
      viewer.update(placeLight(id(), light(), position, spot() ? between(position, aimOf(light(), subject().size)) : directionOf(light())));
    },
    when: lamp,
    accepts: number(-1e9, 1e9),
  }));
  const aimed = (): boolean =>
    is('directional', 'spot')() || (lamp() && !!((light() as SpotLight).gobo ?? (light() as SpotLight).profile));
  ANGLES.forEach(([label, angle, limit]) => bindings.slider(folder, label, [-limit, limit, 1], {
    get: () => (aimed() ? round(toAngles(directionOf(light()))[angle] / RADIANS, 1) : 0),
    set: (degrees) => {
      const angles = toAngles(directionOf(light()));
      // Just short of vertical, where the pan would be lost.
      angles[angle] = (angle === 'pitch' ? clamp(degrees, -89.96, 89.96) : degrees) * RADIANS;
      viewer.update(turnLight(id(), light(), fromAngles(angles.yaw, angles.pitch), subject().position));
    },
    when: aimed,
  }));

  const edited = (): boolean => any() && viewer.world!.lights.own.has(id()) &&
    Object.keys(viewer.state).some((key) => splitLightKey(key)?.id === id());
  bindings.button(folder, 'Undo changes to this light', () => viewer.update(resetLight(id(), viewer.state)), edited);
  bindings.button(folder, 'Remove this light', () => viewer.update(removeLight(id(), viewer.world!, viewer.state)), any);
}
