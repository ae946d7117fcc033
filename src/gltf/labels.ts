import type { Extras } from '../scene/tracked.js';

/** What an author wrote on one of a file's objects. */
export interface GltfLabels {
  readonly name: string;
  readonly extras: Extras;
}

/** The names and extras of what a node holds, which the file keeps apart from the node's own. */
export type GltfContents = Readonly<Partial<Record<'mesh' | 'primitive' | 'skin' | 'light' | 'camera', GltfLabels>>>;

export function labelsOf({ name, extras }: { name?: string; extras?: unknown }): GltfLabels {
  return { name: name ?? '', extras: (extras ?? {}) as Extras };
}
