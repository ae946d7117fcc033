import { element } from './dom.js';

/** False if the browser refused. `navigator.clipboard` is missing over plain http, as when a phone opens a dev server. */
export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    const focused = document.activeElement as HTMLElement | null;
    const field = element('textarea', { value: text, readOnly: true });
    field.style.cssText = 'position: fixed; top: 0; opacity: 0';
    document.body.append(field);
    field.select();
    field.setSelectionRange(0, text.length);
    const copied = document.execCommand?.('copy') ?? false;
    field.remove();
    focused?.focus();
    return copied;
  }
}
