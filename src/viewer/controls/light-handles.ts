import type { Light, Vec2, Vec3 } from 'shadecast';
import { project } from 'shadecast/controls';
import { directionOf, positionOf } from '../app/pose.js';
import type { Viewer } from '../app/viewer.js';
import { toHex } from '../panel/colors.js';
import { clamp } from '../state/codecs.js';
import type { State } from '../state/parameters.js';
import { byId, element } from '../ui/dom.js';
import { ARROWS } from './keyboard.js';
import { aimOf, placeLight, removeLight, turnLight } from './light-edits.js';
import { along, between, dragOffset, slideOnSphere, unit } from './view.js';

/** Handles stay this many CSS pixels inside the picture and clear of the toolbar, so that a light out of sight can still be reached. */
const MARGIN = 24;
const KEY_STEP = 12;
const LOWEST = 0.05;

type Part = 'light' | 'aim';

/** Buttons over the picture that select and drag lights. A spot has a second one, for the point it aims at. */
export class LightHandles {
  private readonly viewer: Viewer;
  private readonly layer: HTMLElement;
  private readonly handles = new Map<string, HTMLButtonElement>();

  constructor(viewer: Viewer, layer: HTMLElement) {
    this.viewer = viewer;
    this.layer = layer;
    viewer.on('drawn', () => this.update());
  }

  update(): void {
    const { world, state, screen: { canvas } } = this.viewer;
    if (!world || this.layer.hidden) return;
    const { clientWidth: width, clientHeight: height } = canvas;
    const bottom = byId('middle').getBoundingClientRect().bottom;
    const selected = world.selected(state)?.[0];
    const unused = new Set(this.handles.keys());
    for (const [id, light] of world.lights.present) {
      for (const part of id === selected && light.type === 'spot' ? (['light', 'aim'] as const) : (['light'] as const)) {
        const handle = this.handles.get(`${part} ${id}`) ?? this.create(id, part);
        const { x: left, y: top, depth } = project(this.anchor(light, part), world.camera, { width, height });
        unused.delete(`${part} ${id}`);
        handle.hidden = !(depth > 0);
        handle.ariaLabel = part === 'aim' ? `Aim of ${light.name}` : light.name;
        handle.ariaPressed = String(id === selected);
        handle.classList.toggle('off', !light.visible);
        handle.dataset.edge = left < 3 * MARGIN ? 'left' : left > width - 3 * MARGIN ? 'right' : '';
        handle.style.color = toHex(light.color);
        handle.style.translate = `${clamp(left, MARGIN, width - MARGIN)}px ${clamp(top, MARGIN, bottom - MARGIN / 2)}px`;
      }
    }
    for (const key of unused) {
      this.handles.get(key)!.remove();
      this.handles.delete(key);
    }
  }

  /** A sun has no place, so its handle rides on a dome over the subject. */
  private anchor(light: Light, part: Part): Vec3 {
    const { position, size } = this.viewer.world!.subject;
    if (light.type === 'directional') return along(position, directionOf(light), -size);
    return part === 'aim' ? aimOf(light, size) : positionOf(light);
  }

  /** Returns the edit for a drag of so many pixels from where the light is now. */
  private grab(id: string, part: Part): (pixels: Vec2) => State {
    const { view, screen: { canvas } } = this.viewer;
    const { lights, subject, demo: { camera } } = this.viewer.world!;
    const light = lights.get(id)!;
    const position = positionOf(light);
    const [start, aim, direction] = [this.anchor(light, part), aimOf(light, subject.size), directionOf(light)];
    const { fov } = camera;
    const { depth } = project(start, camera, canvas);
    return ([dx, dy]) => {
      const point = along(start, dragOffset(view, fov, depth, [dx / canvas.clientHeight, dy / canvas.clientHeight]), 1);
      const aboveFloor = ([x, y, z]: Vec3): Vec3 => [x, Math.max(y, Math.min(LOWEST, start[1])), z];
      if (light.type === 'directional') {
        const onDome = aboveFloor(slideOnSphere(view, subject.position, start, point));
        return turnLight(id, light, between(onDome, subject.position), subject.position);
      }
      const moved = aboveFloor(point);
      if (part === 'light') return placeLight(id, light, moved, light.type === 'spot' ? between(moved, aim) : direction);
      // An aim that is on the floor slides over it, as far as the pointer stays on it.
      const ray = unit(between(view.position, point));
      const toFloor = -view.position[1] / ray[1];
      const onFloor = Math.abs(start[1]) < 1e-6 && toFloor > 0 && toFloor < depth * 4;
      const next = onFloor ? along(view.position, ray, toFloor) : slideOnSphere(view, position, start, point);
      return placeLight(id, light, position, between(position, next));
    };
  }

  private create(id: string, part: Part): HTMLButtonElement {
    const { viewer } = this;
    const handle = element('button', { className: `handle ${part}` });
    let drag: { from: Vec2; edit: (pixels: Vec2) => State; moved: boolean } | null = null;
    const select = (): void => viewer.update({ select: id });
    handle.addEventListener('click', select);
    handle.addEventListener('pointerdown', (event) => {
      handle.setPointerCapture(event.pointerId);
      drag = { from: [event.clientX, event.clientY], edit: this.grab(id, part), moved: false };
      select();
    });
    handle.addEventListener('pointermove', (event) => {
      if (!drag) return;
      const pixels: Vec2 = [event.clientX - drag.from[0], event.clientY - drag.from[1]];
      // A camera that moves by itself stops, or the light would slide from under the pointer.
      if (!drag.moved && Math.hypot(...pixels) > 3) {
        drag.moved = true;
        if (viewer.world!.demo.cameraAt && !viewer.state.camera) viewer.view = { ...viewer.view };
      }
      if (drag.moved) viewer.update(drag.edit(pixels));
    });
    handle.addEventListener('lostpointercapture', () => (drag = null));
    handle.addEventListener('keydown', (event) => {
      const arrow = ARROWS[event.code];
      if (arrow) viewer.update({ ...this.grab(id, part)([arrow[0] * KEY_STEP, arrow[1] * KEY_STEP]), select: id });
      else if (event.key === 'Delete' || event.key === 'Backspace') viewer.update(removeLight(id, viewer.world!, viewer.state));
      else return;
      event.preventDefault();
    });
    this.handles.set(`${part} ${id}`, handle);
    return this.layer.appendChild(handle);
  }
}
