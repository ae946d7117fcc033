export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K, properties: Partial<HTMLElementTagNameMap[K]> = {}, ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** Writes only what has changed, which keeps a selection and spares screen readers. */
export function setText(target: Element, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs at once, then at most once in each interval, and always once after the last call. */
export function throttle(action: () => void, milliseconds: number): () => void {
  let resting = false;
  let owed = false;
  return function call(): void {
    owed = resting;
    if (resting) return;
    resting = true;
    action();
    setTimeout(() => {
      resting = false;
      if (owed) call();
    }, milliseconds);
  };
}
