import { type Controller, GUI } from 'lil-gui';
import type { Light } from 'shadecast';
import type { Viewer } from '../app/viewer.js';
import type { World } from '../app/world.js';
import type { Navigation } from '../controls/navigation.js';
import { clearing, merge, PARAMETERS, splitLightKey } from '../state/parameters.js';
import { byId, throttle } from '../ui/dom.js';
import type { Files } from '../ui/files.js';
import { saveSetupFile } from '../ui/share.js';
import { Bindings, inRow } from './bindings.js';
import { addCompareControls } from './compare.js';
import { addLightChooser, addLightControls } from './lights.js';
import { addSetting, type PanelContext } from './setting-controls.js';
import { settingOf } from './settings.js';
import { addSkyChooser, addSkyControls } from './sky.js';
import { createRedrawnList, createStats } from './stats.js';

/** Puts a scene's own sliders at the very top. */
function addSceneSliders({ viewer, bindings }: PanelContext, gui: GUI, world: World): Controller[] {
  // They move the scene's suns, which an earlier drag of one would override.
  const takesOver = (key: string): boolean => {
    const { id = '', property = '' } = splitLightKey(key) ?? {};
    return world.lights.own.get(id)?.type === 'directional' && ['position', 'rotation'].includes(property);
  };
  const { controls = [] } = world.demo;
  const sliders = controls.map(({ key, label, min, max, step, initial }) => bindings.slider(gui, label, [min, max, step], {
    get: () => viewer.state[`scene.${key}`] ?? initial,
    set: (value) => viewer.update({ ...clearing(viewer.state, takesOver), [`scene.${key}`]: value === initial ? undefined : value }),
  }));
  gui.$children.prepend(...sliders.map(({ domElement }) => domElement));
  return sliders;
}

function anyLight(viewer: Viewer, test: (light: Light) => boolean): () => boolean {
  return () => [...viewer.world!.lights.present.values()].some(test);
}

function addFirstControls(context: PanelContext, gui: GUI): void {
  const { viewer } = context;
  const manual = (): boolean => settingOf(viewer, 'bias') === 'manual';
  const hasLight = anyLight(viewer, () => true);
  addSkyChooser(context, gui, () => !!viewer.world!.demo.sky);
  addSetting(context, gui, 'lightSize', hasLight);
  addSetting(context, gui, 'haze', anyLight(viewer, (light) => light.type !== 'directional' || light.beam > 0));
  addSetting(context, gui, 'shadowFilter', hasLight);
  addSetting(context, gui, 'bias', hasLight);
  for (const key of ['biasConstant', 'biasSlope', 'biasFactor', 'biasUnits'] as const) {
    addSetting(context, gui, key, manual).domElement.classList.add('nested');
  }
  addSetting(context, gui, 'quality');
}

function addFolders(context: PanelContext, gui: GUI, files: Files, navigation: Navigation): void {
  const { viewer, bindings } = context;
  addSkyControls(context, gui.addFolder('Sky and background'), files);
  const maps = gui.addFolder('Shadow maps');
  for (const key of ['mapSize', 'shadowCullFace'] as const) addSetting(context, maps, key, anyLight(viewer, () => true));
  addSetting(context, maps, 'shadowCubes', anyLight(viewer, (light) => light.type === 'point'));
  addSetting(context, maps, 'frustumCulling');

  const picture = gui.addFolder('Picture');
  const ownExposure = (): number => viewer.world!.options.exposure ?? 1;
  bindings.slider(picture, 'Exposure', () => [0, 4 * ownExposure(), Math.min(0.01, 10 ** Math.floor(Math.log10(ownExposure()) - 1))], {
    get: () => settingOf(viewer, 'exposure') as number,
    set: (exposure) => viewer.update({ exposure }),
    accepts: PARAMETERS.exposure,
  });
  for (const key of ['toneMapping', 'bloom'] as const) addSetting(context, picture, key);
  for (const key of ['bloomStrength', 'bloomThreshold'] as const) addSetting(context, picture, key, () => !!settingOf(viewer, 'bloom'));
  for (const key of ['antialias', 'targetFrameRate'] as const) addSetting(context, picture, key);

  const inspect = gui.addFolder('Inspect and compare');
  addSetting(context, inspect, 'view');
  addLightChooser(context, inspect, 'Of light', () => !viewer.state.showMap);
  addSetting(context, inspect, 'inspectSky', () => !!viewer.world!.demo.scene.environment && anyLight(viewer, () => true)());
  for (const key of ['showMap', 'showFrusta'] as const) addSetting(context, inspect, key);
  addCompareControls(context, inspect);
  createRedrawnList(viewer, inspect.$children);

  const camera = gui.addFolder('Camera and time');
  for (const key of ['navigation', 'fov'] as const) addSetting(context, camera, key);
  bindings.toggle(camera, 'Paused', { get: () => viewer.paused, set: (paused) => (viewer.paused = paused) });
  bindings.button(camera, 'Reset the view', () => navigation.reset());

  const file = gui.addFolder('Files');
  inRow(
    bindings.button(file, 'Open files…', () => files.choose('files')),
    bindings.button(file, 'Open a folder…', () => files.choose('folder')),
  );
  bindings.button(file, 'Save the set-up', () => void saveSetupFile(viewer));
  bindings.button(file, 'Remove your model', () => void viewer.setModel(null), () => !!viewer.model);
  bindings.button(file, 'Reset the scene', () => {
    void viewer.open(merge(viewer.state, clearing(viewer.state, (key) => key !== 'scene' && key !== 't')));
  });
}

/** The controls read the scene, so they are made when the first one has loaded. */
export function createPanel(viewer: Viewer, files: Files, navigation: Navigation, onLightAdded: () => void): { showLights(): void } {
  const context = { viewer, bindings: new Bindings() };
  const gui = new GUI({ container: byId('gui'), closeFolders: true });
  let lights: GUI | undefined;
  let sliders: Controller[] = [];
  let shown: World | null = null;
  createStats(viewer, byId('stats'));

  viewer.on('applied', () => {
    if (!lights) {
      addFirstControls(context, gui);
      lights = gui.addFolder('Lights');
      addLightControls(context, lights, files, onLightAdded);
      addFolders(context, gui, files, navigation);
    }
    if (viewer.world !== shown) {
      shown = viewer.world;
      for (const slider of sliders) context.bindings.remove(slider);
      sliders = addSceneSliders(context, gui, shown!);
    }
    context.bindings.refresh();
  });
  // The scene's animation changes some of the values. A list that is rewritten while it is open loses its place.
  viewer.on('drawn', throttle(() => {
    if (!viewer.moving || !document.activeElement?.matches('#gui select')) context.bindings.refresh();
  }, 200));

  return {
    showLights(): void {
      lights?.open();
      lights?.domElement.scrollIntoView({ block: 'nearest' });
    },
  };
}
