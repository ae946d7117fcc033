import type { Light } from 'shadecast';
import { loadGltf } from 'shadecast/gltf';
import { UserModel } from '../app/model.js';
import { goboFromFile } from '../app/pictures.js';
import { openViewerSetup } from '../app/setup-file.js';
import type { Viewer } from '../app/viewer.js';
import { editLight, giveProfile } from '../controls/light-edits.js';
import { element } from './dom.js';
import { dismiss, notify, notifyError, notifyProgress } from './notices.js';
import { openingState } from './scene-tabs.js';

type Progress = (loaded: number, total: number) => void;

const SKY = /\.(hdr|exr|pic|rgbe)$/i;
const PROFILE = /\.(ies|ldt)$/i;
const PICTURE = /\.(png|jpe?g|webp|gif|avif|bmp|svg)$/i;
const MODEL = /\.(glb|gltf|zip)$/i;

function noLamp(use: string): never {
  throw new Error(`${use} of a spot or a point, and this scene has none. Add one under Lights, then try again.`);
}

/** Set-ups and glTF can both be called .json, and a set-up can have lost its ending, so the content decides. */
async function isSetup(file: File): Promise<boolean> {
  if (MODEL.test(file.name)) return false;
  // A dropped folder is a file that cannot be read. Dropping the zero bytes lets this see through UTF-16.
  const start = (await file.slice(0, 4096).text().catch(() => '')).replaceAll('\0', '');
  return start.includes('"shadecast-setup"') || (/\.json$/i.test(file.name) && !/"(asset|accessors|meshes|nodes)"/.test(start));
}

/** Opens what the user chooses or drops: a model, a set-up, a sky, a profile, or a picture for a gobo. */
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
  choose(kind: 'files' | 'folder' | 'picture' | 'sky'): void {
    const input = element('input', { type: 'file', multiple: kind === 'files', webkitdirectory: kind === 'folder', hidden: true });
    if (kind === 'picture') input.accept = 'image/*';
    input.addEventListener('cancel', () => input.remove());
    input.addEventListener('change', () => {
      const files = [...input.files!];
      input.remove();
      if (kind === 'picture' && files.length) this.run(files[0].name, () => this.openPicture(files[0]));
      else if (kind === 'sky' && files.length) this.run(files[0].name, (signal, progress) => this.openSky(files[0], signal, progress));
      else if (files.length) this.open(files);
    });
    document.body.appendChild(input).click();
  }

  private open(files: File[], drop?: DataTransfer): void {
    const name = (files.find((file) => MODEL.test(file.name)) ?? files[0])?.name ?? 'the dropped files';
    if (files.length === 1 && PICTURE.test(name)) {
      return this.run(name, (signal, progress) => this.openPicture(files[0], () => this.openSky(files[0], signal, progress)));
    }
    // A drop gives up its folders only during the event, so the loader has to be handed it before anything is awaited.
    const hasFolder = [...(drop?.items ?? [])].some((item) => item.webkitGetAsEntry()?.isDirectory);
    if (hasFolder) return this.run(name, (signal, progress) => this.openModel(name, drop!, signal, progress));
    this.run(name, async (signal, progress) => {
      const verdicts = await Promise.all(files.map(isSetup));
      const setup = files[verdicts.indexOf(true)];
      const [sky, profile] = [SKY, PROFILE].map((ending) => files.find((file) => ending.test(file.name)));
      const rest = files.filter((file, i) => !verdicts[i] && file !== sky && file !== profile);
      const hasModel = !(setup ?? sky ?? profile) || rest.some((file) => MODEL.test(file.name));
      const warnings = hasModel ? await this.openModel(name, rest, signal, progress) : [];
      if (setup) warnings.push(...await openViewerSetup(this.viewer, setup, signal));
      if (sky) await this.openSky(sky, signal, progress);
      if (profile) await this.openProfile(profile, signal);
      return warnings;
    });
  }

  /** Shows the progress, warnings or error of one job. A new job cancels the last. */
  private run(name: string, job: (signal: AbortSignal, progress: Progress) => Promise<string[]>): void {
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

  private async openModel(name: string, source: File[] | DataTransfer, signal: AbortSignal, progress: Progress): Promise<string[]> {
    const loaded = await loadGltf(source, { signal, onProgress: ({ loaded: bytes, total }) => progress(bytes, total) });
    if (signal.aborted) loaded.dispose();
    signal.throwIfAborted();
    const { viewer } = this;
    const warnings = loaded.warnings.map(({ message }) => message);
    const model = new UserModel(name, loaded);
    // A plain model joins the scene that the user has chosen or lit. Otherwise the studio shows it as it is.
    const isChosen = Object.keys(viewer.state).some((key) => key === 'scene' || key.startsWith('light.'));
    const stays = viewer.state.scene === 'studio' || (isChosen && !model.isScene);
    const from = stays ? viewer.state : openingState(viewer, 'studio');
    // An exposure and a sky that suited the last model would not suit one that brings its own lights.
    const isRelit = viewer.state.scene === 'studio' && !!viewer.model && (model.lights.length > 0 || viewer.model.lights.length > 0);
    await viewer.setModel(model, signal, isRelit ? openingState(viewer, 'studio') : from);
    return warnings;
  }

  private async openSky(file: File, signal: AbortSignal, progress: Progress): Promise<string[]> {
    const { loadEnvironment } = await import('shadecast/environment');
    const environment = await loadEnvironment(file, { signal, onProgress: ({ loaded, total }) => progress(loaded, total) });
    const { viewer } = this;
    const from = viewer.state.scene || viewer.model ? viewer.state : openingState(viewer, 'studio');
    await viewer.open({ ...from, environment });
    return [];
  }

  /** The selected lamp, or else the first spot, or else the first point. */
  private findLamp(): [id: string, light: Light] | undefined {
    const { world, state } = this.viewer;
    const lamps = [...(world?.lights.present ?? [])].filter(([, light]) => light.type !== 'directional');
    return lamps.find(([id]) => id === state.select) ?? lamps.find(([, light]) => light.type === 'spot') ?? lamps[0];
  }

  private async openProfile(file: File, signal: AbortSignal): Promise<string[]> {
    const profile = await (await import('shadecast/ies')).loadIes(file, { signal });
    const [id, light] = this.findLamp() ?? noLamp('An IES file becomes the profile');
    this.viewer.update({ ...giveProfile(id, light, profile), select: id });
    return [];
  }

  /** `asSky` opens it as a panorama, which one of that shape is where the sky is the only light. */
  private async openPicture(file: File, asSky?: () => Promise<string[]>): Promise<string[]> {
    const gobo = await goboFromFile(file);
    const lamp = this.findLamp();
    if (asSky && Math.abs(gobo.width / gobo.height - 2) < 0.02 && (!lamp || this.viewer.world?.demo.sky)) return asSky();
    const [id, { type }] = lamp ?? noLamp('A picture becomes the gobo');
    const goboFit = type === 'spot' && gobo.width !== gobo.height ? 'contain' : undefined;
    this.viewer.update({ ...editLight(id, { gobo, goboFit }), select: id });
    return [];
  }
}
