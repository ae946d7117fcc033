import type { Viewer } from '../app/viewer.js';
import { ARROWS } from '../controls/keyboard.js';
import { describeSetting, settingOf } from '../panel/settings.js';
import { clamp, round } from '../state/codecs.js';
import { DEFAULTS } from '../state/parameters.js';
import { byId, setText } from './dom.js';

/** The divider between the two sides of a comparison. */
export function createWipe(viewer: Viewer): void {
  const [stage, divider] = [byId('stage'), byId('wipe')];
  const position = (): number => viewer.state.wipe ?? DEFAULTS.wipe;
  const moveTo = (fraction: number): void => viewer.update({ wipe: round(clamp(fraction, 0, 1), 3) });

  divider.addEventListener('pointerdown', (event) => divider.setPointerCapture(event.pointerId));
  divider.addEventListener('pointermove', (event) => {
    const { left, width } = stage.getBoundingClientRect();
    if (divider.hasPointerCapture(event.pointerId)) moveTo((event.clientX - left) / width);
  });
  divider.addEventListener('keydown', (event) => {
    const [step] = ARROWS[event.code] ?? [];
    if (!step) return;
    event.preventDefault();
    moveTo(position() + step * 0.02);
  });

  viewer.on('state', () => {
    stage.style.setProperty('--wipe', `${position() * 100}%`);
    divider.ariaValueNow = String(Math.round(position() * 100));
  });
  viewer.on('applied', () => {
    const { compare } = viewer.state;
    divider.hidden = !compare;
    if (!compare) return;
    setText(byId('wipe-left'), describeSetting(compare.key, compare.value));
    setText(byId('wipe-right'), describeSetting(compare.key, settingOf(viewer, compare.key)));
  });
}
