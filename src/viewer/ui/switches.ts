import { project } from 'shadecast/controls';
import { positionOf } from '../app/pose.js';
import type { Viewer } from '../app/viewer.js';
import { editLight } from '../controls/light-edits.js';
import { byId, element } from './dom.js';

/** In a scene that asks for them, a switch over each lamp. */
export function createSwitches(viewer: Viewer): void {
  const layer = byId('switches');
  const switches = new Map<string, HTMLButtonElement>();

  function create(id: string): HTMLButtonElement {
    const button = element('button', { className: 'switch', role: 'switch' });
    button.addEventListener('click', () => {
      const { lights, overlay } = viewer.world!;
      const visible = !lights.get(id)!.visible;
      viewer.update(editLight(id, { visible: visible === overlay.original(lights.get(id)!, 'visible') ? undefined : visible }));
    });
    switches.set(id, button);
    return layer.appendChild(button);
  }

  viewer.on('drawn', () => {
    const { demo, lights, camera } = viewer.world!;
    const { clientWidth: width, clientHeight: height } = viewer.screen.canvas;
    const lamps = new Map(demo.switches ? [...lights.present].filter(([, light]) => light.type !== 'directional') : []);
    for (const [id, button] of switches) if (!lamps.has(id) && switches.delete(id)) button.remove();
    for (const [id, lamp] of lamps) {
      const button = switches.get(id) ?? create(id);
      const { x, y, depth } = project(positionOf(lamp), camera, { width, height });
      button.hidden = !(depth > 0 && x >= 0 && x <= width && y >= 0 && y <= height);
      button.ariaLabel = button.title = lamp.name;
      button.ariaChecked = String(lamp.visible);
      button.style.translate = `${x}px ${y}px`;
    }
  });
}
