import ts from 'typescript';
import { isMember, isOurs } from './typed-syntax.js';

/** Which members must keep their names. That spreads along links, which join the declarations that one object may answer to. */
export class KeptMembers {
  /** Names that are kept wherever they stand. */
  readonly names = new Set<string>();
  /** Names whose links may be incomplete. */
  readonly unsure = new Set<string>();
  private readonly links = new Map<ts.Node, Set<ts.Node>>();
  private readonly kept = new Set<ts.Node>();

  keep({ name, declarations }: ts.Symbol): void {
    if (!declarations?.length) this.names.add(name);
    declarations?.forEach((declaration) => this.spread(declaration));
  }

  link(...members: (ts.Symbol | undefined)[]): void {
    const all = members.flatMap((member) => member?.declarations ?? []);
    for (const member of members) if (member && !member.declarations?.length) this.keep(member);
    for (const [one, other] of all.slice(1).flatMap((next) => [[all[0], next], [next, all[0]]])) {
      this.links.set(one, (this.links.get(one) ?? new Set()).add(other));
    }
    if (all.some((declaration) => this.kept.has(declaration) || !isOurs(declaration) || !isMember(declaration))) {
      all.forEach((one) => this.spread(one));
    }
  }

  has(name: string, declaration: ts.Node): boolean {
    return this.names.has(name) || this.kept.has(declaration) || !isOurs(declaration);
  }

  private spread(declaration: ts.Node): void {
    const waiting = new Set([declaration]);
    for (const next of waiting) {
      if (this.kept.has(next)) continue;
      this.kept.add(next);
      this.links.get(next)?.forEach((linked) => waiting.add(linked));
    }
  }
}
