import { byId, element, messageOf } from './dom.js';

const INFO_MILLISECONDS = 5000;
const MOST_DETAILS = 8;
const shown = new Map<string, HTMLElement>();

/** A new notice replaces the last one on the same topic. */
function show(topic: string, notice: HTMLElement): void {
  dismiss(topic);
  shown.set(topic, byId('notices').appendChild(notice));
}

export function dismiss(topic: string): void {
  shown.get(topic)?.remove();
  shown.delete(topic);
}

/** Information goes away by itself; warnings and errors stay until they are closed. */
export function notify(topic: string, kind: 'info' | 'warning' | 'error', title: string, details: readonly (string | Node)[] = []): void {
  const lines = details.length > MOST_DETAILS ? [...details.slice(0, MOST_DETAILS), `And ${details.length - MOST_DETAILS} more.`] : details;
  const text = element('div', {}, element('strong', {}, title), ...lines.map((line) => element('p', {}, line)));
  const close = element('button', { className: 'close', ariaLabel: 'Dismiss', onclick: () => dismiss(topic) }, '×');
  const notice = element('div', { className: `notice card ${kind}`, role: kind === 'error' ? 'alert' : 'status' }, text, close);
  show(topic, notice);
  if (kind === 'info') setTimeout(() => notice.remove(), INFO_MILLISECONDS);
}

export function notifyError(topic: string, title: string, error: unknown): void {
  notify(topic, 'error', title, [messageOf(error)]);
}

/** Returns the function that moves the bar. Without a total, it only shows that work is going on. */
export function notifyProgress(topic: string, title: string, cancel: () => void): (loaded: number, total: number) => void {
  const bar = element('progress', { ariaLabel: title });
  const text = element('div', {}, element('strong', {}, title), bar);
  show(topic, element('div', { className: 'notice card', role: 'status' }, text, element('button', { onclick: cancel }, 'Cancel')));
  return (loaded, total) => {
    if (total > 0 && loaded < total) bar.value = loaded / total;
    else bar.removeAttribute('value');
  };
}

/** Covers the page, when there is no picture to show. */
export function showFailure(error: unknown): void {
  const noWebGl = (error as { code?: string } | null)?.code === 'NO_WEBGL2';
  byId('failure-title').textContent = noWebGl ? 'This browser is not offering WebGL2' : 'The viewer could not start';
  byId('failure-cause').textContent = messageOf(error);
  byId('failure-webgl').hidden = !noWebGl;
  byId('failure').hidden = false;
  byId('app').hidden = true;
  document.documentElement.dataset.state = 'failed';
}
