import type { Controller, GUI } from 'lil-gui';
import { type Codec, number } from '../state/codecs.js';
import { dismiss, notify } from '../ui/notices.js';

export type Range = readonly [min: number, max: number, step: number];
/** A list of pairs, as an object would put labels such as "512" first. */
export type Choices = readonly (readonly [label: string, value: unknown])[];

export interface Binding<T> {
  get(): T;
  set(value: T): void;
  /** The control is hidden while this is false, so that every control in sight does something. */
  when?(): boolean;
  /** What may be typed beside a slider, if not just its range. */
  accepts?: Codec<unknown>;
}

export function titled(name: string): string {
  return name.replace(/^.|\b.$/g, (letter) => letter.toUpperCase()).replaceAll('-', ' ');
}

/** lil-gui would clamp and round what is typed, without a word. Here it is taken as it is, or refused with the reason. */
function takeTyping({ domElement }: Controller, label: string, { get, set }: Binding<number>, accepts: () => Codec<unknown>): void {
  const input = domElement.querySelector('input')!;
  /** The first keys of a number that ends up refused may have been taken already. */
  let before: number | undefined;
  input.addEventListener('blur', () => (before = undefined));
  const read = (): number | undefined => {
    let isClamped = false;
    const value = accepts().parse(input.value, () => (isClamped = true));
    return typeof value === 'number' && !isClamped ? value : undefined;
  };
  domElement.addEventListener('input', (event) => {
    event.stopPropagation();
    if (read() === undefined) return;
    before ??= get();
    set(read()!);
  }, { capture: true });
  input.addEventListener('change', () => {
    if (read() !== undefined) return dismiss('typed');
    if (before !== undefined) set(before);
    notify('typed', 'warning', `${label} was not changed`, [`It must be ${accepts().expected}, but is "${input.value.slice(0, 40)}".`]);
  });
}

function accessor<T>({ get, set }: Binding<T>): { value: T } {
  return Object.defineProperty({} as { value: T }, 'value', { get, set });
}

/** Makes lil-gui controls that hold no values of their own, and refreshes them on demand: `listen()` would poll for ever. */
export class Bindings {
  private readonly refreshers = new Map<Controller, () => void>();

  toggle(folder: GUI, label: string, binding: Binding<boolean>): Controller {
    return this.keep(folder.add(accessor(binding), 'value'), label, binding.when);
  }

  color(folder: GUI, label: string, binding: Binding<string>): Controller {
    return this.keep(folder.addColor(accessor(binding), 'value'), label, binding.when);
  }

  slider(folder: GUI, label: string, range: Range | (() => Range), binding: Binding<number>): Controller {
    const current = (): Range => (typeof range === 'function' ? range() : range);
    const controller = folder.add(accessor({ ...binding, get: () => Number(binding.get().toPrecision(7)) }), 'value');
    takeTyping(controller, label, binding, () => binding.accepts ?? number(current()[0], current()[1]));
    return this.keep(controller, label, binding.when, () => {
      const [min, max, step] = current();
      controller.min(min).max(max).step(step);
    });
  }

  /** A value that is not among the choices, as a link may give, is shown as it is. */
  choice(folder: GUI, label: string, choices: Choices | (() => Choices), binding: Binding<unknown>): Controller {
    const current = (): Choices => (typeof choices === 'function' ? choices() : choices);
    const controller = folder.add(accessor<string>({
      get: () => current().find(([, value]) => value === binding.get())?.[0] ?? String(binding.get()),
      set: (name) => binding.set(current().find(([each]) => each === name)![1]),
    }), 'value', []);
    let shown = '';
    return this.keep(controller, label, binding.when, () => {
      const labels = current().map(([name]) => name);
      if (labels.join('\n') !== shown) controller.options(labels);
      shown = labels.join('\n');
    });
  }

  button(folder: GUI, label: string, action: () => void, when?: () => boolean): Controller {
    return this.keep(folder.add({ action }, 'action'), label, when);
  }

  remove(controller: Controller): void {
    this.refreshers.delete(controller);
    controller.destroy();
  }

  refresh(): void {
    for (const refresh of this.refreshers.values()) refresh();
  }

  private keep(controller: Controller, label: string, when?: () => boolean, prepare?: () => void): Controller {
    this.refreshers.set(controller, () => {
      const shown = when?.() ?? true;
      controller.show(shown);
      if (!shown) return;
      prepare?.();
      controller.updateDisplay();
    });
    return controller.name(label);
  }
}

/** Puts controls side by side. */
export function inRow(...controllers: Controller[]): void {
  for (const { domElement } of controllers) domElement.classList.add(`one-of-${controllers.length}`);
}
