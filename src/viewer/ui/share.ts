import { saveViewerSetup } from '../app/setup-file.js';
import type { Viewer } from '../app/viewer.js';
import { codecFor } from '../state/parameters.js';
import { linkTo } from './address.js';
import { copyText } from './clipboard.js';
import { element } from './dom.js';
import { notify, notifyError } from './notices.js';

function download(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export async function copyLink({ state, model, moving }: Viewer): Promise<void> {
  const link = linkTo(state);
  const ownFiles = Object.entries(state).some(([key, value]) => codecFor(key)?.format(value) === undefined);
  const notes = [
    model && `${model.name} stays on this device: send it along with the link.`,
    ownFiles && 'Your own gobos, profiles and skies are not in the link. A saved set-up does hold them.',
    moving && 'It opens playing. Pause first to share one moment.',
  ].filter((note) => typeof note === 'string');
  if (await copyText(link)) return notify('share', 'info', 'Link copied', notes);
  const field = element('input', { value: link, readOnly: true, ariaLabel: 'Link' });
  notify('share', 'warning', 'Copy the link from here', [field, ...notes]);
  field.select();
}

export async function savePicture(viewer: Viewer): Promise<void> {
  try {
    if (viewer.screen.renderer.stats.contextLost) throw new Error('The browser has paused the graphics. Try again in a moment.');
    const blob = await new Promise<Blob | null>((resolve) => viewer.snapshot().toBlob(resolve));
    if (!blob) throw new Error('The browser could not encode it. Try a smaller window.');
    download(blob, `shadecast-${viewer.world!.name}.png`);
  } catch (error) {
    notifyError('share', 'The picture was not saved', error);
  }
}

export async function saveSetupFile(viewer: Viewer): Promise<void> {
  try {
    download(new Blob([await saveViewerSetup(viewer)], { type: 'application/json' }), `shadecast-${viewer.world!.name}.json`);
  } catch (error) {
    notifyError('share', 'The set-up was not saved', error);
  }
}
