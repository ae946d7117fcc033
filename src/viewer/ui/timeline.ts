import type { UserModel } from '../app/model.js';
import type { Viewer } from '../app/viewer.js';
import { round } from '../state/codecs.js';
import { byId, element, setText } from './dom.js';

/** Seeks in the animation of the user's model, which runs on the scene's clock. */
export function createTimeline(viewer: Viewer): void {
  const clips = byId<HTMLSelectElement>('clip');
  const slider = byId<HTMLInputElement>('seek');
  let model: UserModel | null = null;

  clips.addEventListener('change', () => {
    const clip = model!.clips[clips.selectedIndex];
    model!.play(clip ? [clip] : model!.clips);
    viewer.redraw();
  });
  slider.addEventListener('input', () => viewer.update({ t: round(Math.floor(slider.valueAsNumber * model!.duration) / 1000, 3) }));

  viewer.on('drawn', () => {
    if (model !== viewer.model) {
      model = viewer.model;
      const names = model?.clips.map((clip, i) => clip.name || `Animation ${i + 1}`) ?? [];
      clips.replaceChildren(...[...names, 'All at once'].map((name) => element('option', {}, name)));
      clips.hidden = names.length < 2;
      byId('timeline').hidden = !names.length;
    }
    if (!model?.clips.length) return;
    const seconds = model.timeAt(viewer.time);
    slider.valueAsNumber = model.duration && Math.round((1000 * seconds) / model.duration);
    slider.ariaValueText = `${seconds.toFixed(2)} seconds`;
    setText(byId('seek-time'), `${seconds.toFixed(2)} / ${model.duration.toFixed(2)} s`);
  });
}
