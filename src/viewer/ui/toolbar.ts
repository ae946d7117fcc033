import type { Viewer } from '../app/viewer.js';
import { LightHandles } from '../controls/light-handles.js';
import { listenToKeys } from '../controls/keyboard.js';
import { Navigation } from '../controls/navigation.js';
import { createPanel } from '../panel/panel.js';
import { byId } from './dom.js';
import { Files } from './files.js';
import { dismiss, notify } from './notices.js';
import { Probe } from './probe.js';
import { SCENE_NAMES, switchScene } from './scene-tabs.js';
import { copyLink, savePicture } from './share.js';

type Tool = 'lights' | 'probe' | null;

/** Where an open panel would leave too little of the picture. */
const SMALL_SCREEN = '(max-width: 799px), (max-height: 499px)';

/** Connects the toolbar, the pointer and the keys to what they do. */
export function createToolbar(viewer: Viewer): void {
  const { canvas } = viewer.screen;
  const root = document.documentElement;
  const navigation = new Navigation(viewer);
  const files = new Files(viewer);
  const probe = new Probe(viewer);
  const handles = new LightHandles(viewer, byId('handles'));
  const panel = createPanel(viewer, files, navigation, () => setTool('lights'));
  let tool: Tool = null;
  /** Not every browser's click says what made it. */
  let pointerType = '';

  function setTool(next: Tool): void {
    tool = next;
    for (const [name, layer] of [['lights', 'handles'], ['probe', 'probe']]) {
      byId(`${name}-button`).ariaPressed = String(tool === name);
      byId(layer).hidden = tool !== name;
    }
    root.dataset.tool = tool ?? '';
    if (tool === 'lights') panel.showLights();
    probe.inspect(null);
    handles.update();
  }

  function setPanel(open: boolean): void {
    root.dataset.panel = open ? 'open' : 'folded';
    byId('panel-button').ariaExpanded = String(open);
  }

  function onTap(event: MouseEvent): void {
    if (viewer.state.ui === false || document.pointerLockElement) return;
    if (tool === 'probe') probe.inspect([event.offsetX, event.offsetY]);
    // Where the pointer cannot be locked, as in a frame, dragging still looks around.
    else if (navigation.flying && pointerType === 'mouse') Promise.resolve(canvas.requestPointerLock?.()).catch(() => {});
  }

  const actions = {
    play: (): void => void (viewer.paused = !viewer.paused),
    open: (): void => files.choose('files'),
    lights: (): void => setTool(tool === 'lights' ? null : 'lights'),
    probe: (): void => setTool(tool === 'probe' ? null : 'probe'),
    picture: (): void => void savePicture(viewer),
    link: (): void => void copyLink(viewer),
    panel: (): void => setPanel(root.dataset.panel !== 'open'),
    help: (): void => byId<HTMLDialogElement>('help').showModal(),
  };
  for (const [name, action] of Object.entries(actions)) byId(`${name}-button`).addEventListener('click', action);
  byId('probe-close').addEventListener('click', () => setTool(null));

  canvas.addEventListener('pointerdown', (event) => (pointerType = event.pointerType));
  canvas.addEventListener('click', onTap);
  listenToKeys(viewer, navigation, {
    ' ': actions.play, p: actions.play, o: actions.open, l: actions.lights, c: actions.panel, '?': actions.help,
    i: () => {
      actions.probe();
      if (tool === 'probe') probe.inspect([canvas.clientWidth / 2, canvas.clientHeight / 2]);
    },
    f: () => viewer.update({ navigation: navigation.flying ? 'orbit' : 'fly' }),
    r: () => navigation.reset(),
    h: () => viewer.update({ ui: viewer.state.ui === false }),
    escape: () => (tool ? setTool(null) : viewer.update({ navigation: 'orbit' })),
    ...Object.fromEntries(SCENE_NAMES.map((name, i) => [i + 1, (): void => switchScene(viewer, name)])),
  });

  viewer.on('drawn', () => (byId<HTMLButtonElement>('play-button').disabled = !viewer.world!.moves(viewer.state)));
  viewer.on('applied', () => {
    const { background, backdrop, toneMapBackground } = viewer.world!.demo.scene;
    root.dataset.pale = String(!backdrop && (background ? !toneMapBackground && background[1] > 0.4 : !!viewer.state.alpha));
  });
  let wasFlying = false;
  viewer.on('state', () => {
    root.dataset.ui = viewer.state.ui === false ? 'hidden' : 'shown';
    root.dataset.alpha = String(!!viewer.state.alpha);
    root.dataset.map = String(!!viewer.state.showMap);
    root.dataset.paused = String(viewer.paused);
    byId('play-button').ariaLabel = byId('play-button').title = viewer.paused ? 'Play' : 'Pause';
    if (navigation.flying === wasFlying) return;
    wasFlying = navigation.flying;
    if (!wasFlying) {
      dismiss('fly');
      if (document.pointerLockElement) document.exitPointerLock();
    } else if (viewer.state.ui !== false) {
      notify('fly', 'info', 'Flying', ['WASD moves, E and Q rise and sink. Click or drag to look. F goes back to orbiting.']);
    }
  });
  setPanel(!matchMedia(SMALL_SCREEN).matches);
}
