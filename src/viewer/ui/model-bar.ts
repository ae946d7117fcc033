import type { UserModel } from '../app/model.js';
import type { Viewer } from '../app/viewer.js';
import { round } from '../state/codecs.js';
import type { State } from '../state/parameters.js';
import { byId, element, setText } from './dom.js';

type Choice = [label: string, changes: State];

function viewsOf(model: UserModel): Choice[] {
  const view = (label: string, modelView: State['modelView']): Choice =>
    [label, { modelView, camera: undefined, target: undefined, fov: undefined }];
  const cameras = model.cameras.map((camera, i) => view(model.nameOf(camera) || `Camera ${i + 1}`, i + 1));
  return [...cameras, ...(model.inside ? [view('Inside', 'inside')] : []), view('Whole model', 'outside')];
}

function clipsOf({ clips, together }: UserModel): Choice[] {
  const single = clips.map(({ name }, i): Choice => [name || `Animation ${i + 1}`, { clip: i + 1 }]);
  if (together.length < 2) return single;
  return [[together.length < clips.length ? `${together.length} clips together` : 'All clips', { clip: undefined }], ...single];
}

function variantsOf({ variants }: UserModel): Choice[] {
  return [['Default materials', { variant: undefined }], ...variants.map((variant): Choice => [variant, { variant }])];
}

/** Offers the cameras, clips and material variants of the user's model, and seeks in its animation, which runs on the scene's clock. */
export function createModelBar(viewer: Viewer): void {
  const slider = byId<HTMLInputElement>('seek');
  const lists = ([['modelView', viewsOf], ['clip', clipsOf], ['variant', variantsOf]] as const).map(([key, choicesOf]) => {
    const list = { key, choicesOf, select: byId<HTMLSelectElement>(key), choices: [] as Choice[] };
    list.select.addEventListener('change', () => viewer.update(list.choices[list.select.selectedIndex][1]));
    return list;
  });
  let model: UserModel | null = null;
  slider.addEventListener('input', () => viewer.update({ t: round(Math.floor(slider.valueAsNumber * model!.duration) / 1000, 3) }));

  viewer.on('applied', () => {
    const { staging } = viewer.world!;
    const isNew = model !== viewer.world!.model;
    ({ model } = viewer.world!);
    for (const list of lists) {
      if (isNew) list.choices = model ? list.choicesOf(model) : [];
      if (isNew) list.select.replaceChildren(...list.choices.map(([label]) => element('option', {}, label)));
      const value = list.key === 'modelView' ? staging?.viewName(viewer.state) : viewer.state[list.key];
      list.select.selectedIndex = Math.max(list.choices.findIndex(([, changes]) => changes[list.key] === value), 0);
      list.select.hidden = list.choices.length < 2;
    }
    byId('timeline').hidden = !model?.clips.length;
    byId('model-bar').hidden = byId('timeline').hidden && lists.every(({ select }) => select.hidden);
  });
  viewer.on('drawn', () => {
    if (!model?.clips.length) return;
    const seconds = model.timeAt(viewer.time);
    slider.valueAsNumber = model.duration && Math.round((1000 * seconds) / model.duration);
    slider.ariaValueText = `${seconds.toFixed(2)} seconds`;
    setText(byId('seek-time'), `${seconds.toFixed(2)} / ${model.duration.toFixed(2)} s`);
  });
}
