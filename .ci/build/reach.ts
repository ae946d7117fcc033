import ts from 'typescript';
import { hasModifier } from '../api/program.js';
import { addAll } from './names.js';
import { isForeign, isOurs, signaturesOf, typeArgumentsOf } from './typed-syntax.js';

function isHidden(declaration: ts.Declaration): boolean {
  const { text } = declaration.getSourceFile();
  const comments = ts.getLeadingCommentRanges(text, declaration.pos) ?? [];
  return hasModifier(declaration, ts.ModifierFlags.Private) || comments.some(({ pos, end }) => text.slice(pos, end).includes('@internal'));
}

/** The members of all our types that can be reached from some types. */
export class Reach {
  readonly members = new Set<ts.Symbol>();
  /** Private and `@internal` members of those types, through which nothing is reached. */
  readonly hidden = new Set<string>();
  /** For `'data'`, the members of the classes that were met. */
  readonly ofClasses = new Set<ts.Symbol>();
  private readonly seen = new Set<ts.Type>();

  /** For `'data'`, our classes are left out, since neither JSON nor other people's code makes their instances. */
  constructor(private readonly checker: ts.TypeChecker, private readonly purpose: 'api' | 'data') {}

  add(type: ts.Type | undefined): void {
    const { checker } = this;
    if (!type || this.seen.has(type)) return;
    this.seen.add(type);
    if (type.isUnionOrIntersection()) return type.types.forEach((part) => this.add(part));
    if (type.flags & ts.TypeFlags.Instantiable) return this.add(checker.getBaseConstraintOfType(type));
    if (!(type.flags & ts.TypeFlags.Object)) return;
    for (const argument of typeArgumentsOf(checker, type)) this.add(argument);
    if (isForeign(type)) return;
    if (this.purpose === 'data' && type.symbol?.flags & ts.SymbolFlags.Class) return addAll(this.ofClasses, type.getProperties());
    for (const index of checker.getIndexInfosOfType(type)) this.add(index.type);
    for (const member of type.getProperties()) this.addMember(member);
    for (const signature of signaturesOf(type)) {
      if (signature.declaration && isHidden(signature.declaration)) continue;
      for (const parameter of signature.parameters) this.add(checker.getTypeOfSymbol(parameter));
      this.add(signature.getReturnType());
    }
  }

  private addMember(member: ts.Symbol): void {
    const { name, declarations = [] } = member;
    if (declarations.length && !declarations.some(isOurs)) return;
    if (this.purpose === 'api' && declarations.length && declarations.every(isHidden)) return void this.hidden.add(name);
    this.members.add(member);
    this.add(this.checker.getTypeOfSymbol(member));
    for (const setter of declarations.filter(ts.isSetAccessor)) this.add(this.checker.getTypeAtLocation(setter.parameters[0]));
  }
}
