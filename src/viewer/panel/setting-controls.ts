import type { Controller, GUI } from 'lil-gui';
import type { Viewer } from '../app/viewer.js';
import { PARAMETERS } from '../state/parameters.js';
import type { Binding, Bindings } from './bindings.js';
import { changeSetting, settingOf, type WidgetKey, WIDGETS } from './settings.js';

export interface PanelContext {
  viewer: Viewer;
  bindings: Bindings;
}

/** Adds the kind of control that suits a setting, bound to anything. */
export function addWidget(bindings: Bindings, folder: GUI, key: WidgetKey, label: string, binding: Binding<unknown>): Controller {
  const widget = WIDGETS[key];
  if ('choices' in widget) return bindings.choice(folder, label, widget.choices, binding);
  if ('range' in widget) return bindings.slider(folder, label, widget.range, { ...binding as Binding<number>, accepts: PARAMETERS[key] });
  return bindings.toggle(folder, label, binding as Binding<boolean>);
}

export function addSetting({ viewer, bindings }: PanelContext, folder: GUI, key: WidgetKey, when?: () => boolean): Controller {
  return addWidget(bindings, folder, key, WIDGETS[key].label, {
    get: () => settingOf(viewer, key),
    set: (value) => changeSetting(viewer, key, value),
    when,
  });
}
