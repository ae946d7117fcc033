import { ShadecastError } from 'shadecast';

/** Something in a three.js program that is drawn otherwise, or not at all. */
export interface ThreeWarning {
  readonly code: 'THREE_SHADER' | 'THREE_MATERIAL' | 'THREE_TEXTURE' | 'THREE_LIGHT' | 'THREE_ENVIRONMENT' | 'THREE_RENDER_TARGET'
    | 'THREE_RENDERER' | 'THREE_XR' | 'THREE_INVALID';
  readonly message: string;
}

interface Named {
  readonly name?: string;
  readonly type?: string;
}

/** A program that makes objects without end must not fill the console, or memory. */
const MAX_WARNINGS = 100;

export const nameOf = ({ type, name }: Named): string => (name ? `${type} "${name}"` : `${type}`);

/** Says each thing once. */
export class Warnings {
  readonly list: ThreeWarning[] = [];
  /** What is being mirrored, and so is named. */
  subject: Named = {};

  add(code: ThreeWarning['code'], problem: string, subject: Named = this.subject): void {
    const message = `${nameOf(subject)}: ${problem}`;
    if (this.list.length === MAX_WARNINGS || this.list.some((known) => known.message === message)) return;
    this.list.push({ code, message });
    console.warn(`Shadecast ${code}: ${message}`);
  }

  /** For a value that Shadecast refused. Any other error is the program's own, and is thrown on. */
  refused(error: unknown, subject?: Named): void {
    if (!(error instanceof ShadecastError)) throw error;
    this.add('THREE_INVALID', `it is left out. ${error.message}`, subject);
  }
}
