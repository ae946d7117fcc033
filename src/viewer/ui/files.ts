import { loadGltf } from 'shadecast/gltf';
import { UserModel } from '../app/model.js';
import { goboFromFile } from '../app/pictures.js';
import { openViewerSetup } from '../app/setup-file.js';
import type { Viewer } from '../app/viewer.js';
import { editLight } from '../controls/light-edits.js';
import { element } from './dom.js';
import { dismiss, notify, notifyError, notifyProgress } from './notices.js';

const PICTURE = /\.(png|jpe?g|webp|gif|avif|bmp|svg)$/i;
const MODEL = /\.(glb|gltf|zip)$/i;

/** Set-ups and glTF can both be called .json, and a set-up can have lost its ending, so the content decides. */
async function isSetup(file: File): Promise<boolean> {
  if (MODEL.test(file.name)) return false;
  // A dropped folder is a file that cannot be read. Dropping the zero bytes lets this see through UTF-16.
  const start = (await file.slice(0, 4096).text().catch(() => '')).replaceAll('\0', '');
  return start.includes('"shadecast-setup"') || (/\.json$/i.test(file.name) && !/"(asset|accessors|meshes|nodes)"/.test(start));
}

/** Opens what the user chooses or drops: a model, a set-up, or a picture for a gobo. */
export class Files {
  private readonly viewer: Viewer;
  private current: AbortController | null = null;

  constructor(viewer: Viewer) {
    this.viewer = viewer;
    const highlight = (on: boolean): boolean => document.documentElement.classList.toggle('dropping', on);
    const hasFiles = (event: DragEvent): boolean => !!event.dataTransfer?.types.includes('Files');
    addEventListener('dragover', (event) => {
      if (highlight(hasFiles(event))) event.preventDefault();
    });
    addEventListener('dragleave', (event) => highlight(!!event.relatedTarget && hasFiles(event)));
    addEventListener('drop', (event) => {
      highlight(false);
      if (!hasFiles(event)) return;
      event.preventDefault();
      this.open([...event.dataTransfer!.files], event.dataTransfer!);
    });
  }

  /** A model's picker has no filter: phones grey out every ending that they do not know, .glb among them. */
  choose(kind: 'files' | 'folder' | 'picture'): void {
    const input = element('input', { type: 'file', multiple: kind === 'files', webkitdirectory: kind === 'folder', hidden: true });
    if (kind === 'picture') input.accept = 'image/*';
    input.addEventListener('cancel', () => input.remove());
    input.addEventListener('change', () => {
      const files = [...input.files!];
      input.remove();
      if (kind === 'picture' && files.length) this.run(files[0].name, () => this.openPicture(files[0]));
      else if (files.length) this.open(files);
    });
    document.body.appendChild(input).click();
  }

  private open(files: File[], drop?: DataTransfer): void {
    const name = (files.find((file) => MODEL.test(file.name)) ?? files[0])?.name ?? 'the dropped files';
    if (files.length === 1 && PICTURE.test(name)) return this.run(name, () => this.openPicture(files[0]));
    // A drop gives up its folders only during the event, so the loader has to be handed it before anything is awaited.
    const hasFolder = [...(drop?.items ?? [])].some((item) => item.webkitGetAsEntry()?.isDirectory);
    if (hasFolder) return this.run(name, (signal, progress) => this.openModel(name, drop!, signal, progress));
    this.run(name, async (signal, progress) => {
      const verdicts = await Promise.all(files.map(isSetup));
      const setup = files[verdicts.indexOf(true)];
      const rest = files.filter((_, i) => !verdicts[i]);
      const warnings = !setup || rest.some((file) => MODEL.test(file.name)) ? await this.openModel(name, rest, signal, progress) : [];
      return setup ? [...warnings, ...(await openViewerSetup(this.viewer, setup, signal))] : warnings;
    });
  }

  /** Shows the progress, warnings or error of one job. A new job cancels the last. */
  private run(name: string, job: (signal: AbortSignal, progress: (loaded: number, total: number) => void) => Promise<string[]>): void {
    this.current?.abort();
    const controller = (this.current = new AbortController());
    const progress = notifyProgress('file', `Opening ${name}`, () => {
      controller.abort();
      dismiss('file');
    });
    void this.viewer.track(job(controller.signal, progress).then((warnings) => {
      if (controller.signal.aborted) return;
      if (warnings.length) notify('file', 'warning', `Opened ${name}, with warnings`, warnings);
      else notify('file', 'info', `Opened ${name}`);
    }, (error) => {
      if (!controller.signal.aborted) notifyError('file', `Could not open ${name}`, error);
    }));
  }

  private async openModel(
    name: string, source: File[] | DataTransfer, signal: AbortSignal, progress: (loaded: number, total: number) => void,
  ): Promise<string[]> {
    const loaded = await loadGltf(source, { signal, onProgress: ({ loaded: bytes, total }) => progress(bytes, total) });
    if (signal.aborted) loaded.dispose();
    signal.throwIfAborted();
    const warnings = loaded.warnings.map(({ message }) => message);
    // Scaled with the model and added to the scene's, its own lights would only wash the picture out.
    for (const light of loaded.lights) light.intensity = 0;
    if (loaded.lights.length) warnings.push("Its own lights are left off, as the scene's light it. Add more under Lights.");
    await this.viewer.setModel(new UserModel(name, loaded), signal);
    return warnings;
  }

  private async openPicture(file: File): Promise<string[]> {
    const gobo = await goboFromFile(file);
    const { world, state } = this.viewer;
    const [id] = [world?.selected(state), ...(world?.lights.present ?? [])].find((entry) => entry?.[1].type === 'spot') ?? [];
    if (!id) throw new Error('A picture becomes the gobo of a spot, and this scene has none. Add a spot under Lights, then try again.');
    this.viewer.update({ ...editLight(id, { gobo }), select: id });
    return [];
  }
}
