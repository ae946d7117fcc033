// A property's name is shortened everywhere or nowhere, so that types which only look alike still agree. Each rule here can only
// take names off the list.
import ts from 'typescript';
import { hasModifier, resolveAlias } from '../api/program.js';
import { Crossings } from './crossings.js';
import { KeptMembers } from './kept-members.js';
import { addAll, tally } from './names.js';
import { Reach } from './reach.js';
import { eachNode, isMember, isOurs } from './typed-syntax.js';

export interface PropertyNames {
  /** The names that are safe to shorten, the most used first. */
  readonly safe: readonly string[];
  /** Their declarations, less those that keep the name. */
  readonly shortened: ReadonlySet<ts.Node>;
  /** For each of our types, the names of its members. */
  readonly together: readonly (readonly string[])[];
  /** Names that may meet any other on one object. */
  readonly loose: ReadonlySet<string>;
  /** Those that would be, if no code saw them as strings. The keys of a table of defines are among them. */
  readonly untyped: readonly string[];
  /** Those on objects that users hold, and on classes that they may extend. */
  readonly exposed: ReadonlySet<string>;
  /** Every property of ours or the platform's, and every word in a string. */
  readonly taken: ReadonlySet<string>;
  /** Every property of ours, and those that the source reads from untyped values. */
  readonly own: ReadonlySet<string>;
  /** Every property that the platform or a dependency declares. */
  readonly foreign: ReadonlySet<string>;
  /** How templates begin the names that they build, such as `AT_`. */
  readonly prefixes: readonly string[];
}

const isPrivate = ({ valueDeclaration }: ts.Symbol): boolean => hasModifier(valueDeclaration, ts.ModifierFlags.Private);

function memberName(node: ts.Node): string | undefined {
  return node.parent && isMember(node) && node.name && (ts.isIdentifier(node.name) || ts.isStringLiteral(node.name))
    ? node.name.text : undefined;
}

function publicApi(program: ts.Program, entryFiles: readonly string[]): Reach {
  const checker = program.getTypeChecker();
  const api = new Reach(checker, 'api');
  for (const name of entryFiles) {
    for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(name)!)!)) {
      const symbol = resolveAlias(checker, exported);
      if (symbol.flags & ts.SymbolFlags.Value) api.add(checker.getTypeOfSymbol(symbol));
      if (symbol.flags & ts.SymbolFlags.Type) api.add(checker.getDeclaredTypeOfSymbol(symbol));
    }
  }
  // Additions to global types, such as a custom element's tag.
  for (const addition of program.getSourceFiles().filter(isOurs).flatMap((file) => file.statements.filter(ts.isModuleDeclaration))) {
    eachNode(addition, (node) => {
      if (!memberName(node)) return;
      api.members.add(checker.getSymbolAtLocation((node as ts.NamedDeclaration).name!)!);
      api.add(checker.getTypeAtLocation(node));
    });
  }
  return api;
}

/** The language or the browser looks for these on any object, with no type to say so. */
const IMPLICIT = /^(then|next|return|throw|done|value|to(String|JSON)|valueOf|length|observedAttributes|formAssociated)$|Callback$/;

/** A name in quotes, or one in a type such as `Pick<Mesh, 'box'>` or `Mesh['box']`. */
function isWrittenKey(node: ts.Node): boolean {
  const { parent } = node;
  if (!ts.isLiteralTypeNode(parent)) return (parent as ts.NamedDeclaration).name === node || ts.isComputedPropertyName(parent);
  const holder = ts.isUnionTypeNode(parent.parent) ? parent.parent.parent : parent.parent;
  return ts.isIndexedAccessTypeNode(holder) || ts.isTypeReferenceNode(holder) || ts.isExpressionWithTypeArguments(holder);
}

/** The names that the members of one type have, its inherited ones included. */
function namesTogether(checker: ts.TypeChecker, node: ts.Node): string[][] {
  if (!ts.isClassLike(node) && !ts.isInterfaceDeclaration(node) && !ts.isObjectLiteralExpression(node) && !ts.isTypeLiteralNode(node)
    && !ts.isIntersectionTypeNode(node)) return [];
  const type = checker.getTypeAtLocation(node);
  const types = ts.isClassLike(node) ? [checker.getDeclaredTypeOfSymbol(type.symbol), checker.getTypeOfSymbol(type.symbol)] : [type];
  return types.flatMap((one) => (one.isUnion() ? one.types : [one])).map((one) => one.getProperties().map(({ name }) => name));
}

export function propertyNames(program: ts.Program, entryFiles: readonly string[]): PropertyNames {
  // Making the checker also gives each node its parent.
  const checker = program.getTypeChecker();
  const api = publicApi(program, entryFiles);
  const members = new KeptMembers();
  const crossings = new Crossings(checker, members);
  const [foreign, words, written, prefixes] = [new Set<string>(), new Set<string>(), new Set<string>(), new Set<string>()];
  const declarations: [string, ts.Node][] = [];
  const uses: string[] = [];
  const together: string[][] = [];
  for (const file of program.getSourceFiles()) {
    eachNode(file, (node) => {
      const name = memberName(node);
      if (file.isDeclarationFile) return void (name && foreign.add(name));
      crossings.visit(node);
      together.push(...namesTogether(checker, node));
      if (name) {
        declarations.push([name, node]);
        // A getter and its setter, or a method's overloads.
        members.link(checker.getSymbolAtLocation((node as ts.NamedDeclaration).name!));
        // What the source only reads must be written by someone else.
        if (!ts.isTypeElement(node)) written.add(name);
        // A `declare`d member is defined by its name at run time.
        if (IMPLICIT.test(name) || hasModifier(node as ts.Declaration, ts.ModifierFlags.Ambient)) members.names.add(name);
      }
      if (ts.isIdentifier(node) && (node.parent as ts.NamedDeclaration).name === node) uses.push(node.text);
      if (!(ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)) || ts.isImportDeclaration(node.parent)) return;
      addAll(words, node.text.match(/[\w$]+/g) ?? []);
      if (isWrittenKey(node)) members.names.add(node.text);
      if (ts.isTemplateHead(node) || ts.isTemplateMiddle(node)) addAll(prefixes, node.text.match(/\w{2,}$/) ?? []);
    });
  }
  const { incoming, outgoing } = crossings;
  const namesOf = ({ members: reached }: Reach): string[] => [...reached].map(({ name }) => name);
  const shown = new Set([...foreign, ...words, ...members.names, ...namesOf(api)]);
  const untyped = new Set([...crossings.names, ...namesOf(incoming), ...namesOf(outgoing)]);
  addAll(members.names, crossings.names);
  for (const reach of [api, incoming, outgoing]) for (const member of reach.members) members.keep(member);
  // An instance that became untyped may come back as an interface.
  const expected = new Set(namesOf(incoming));
  for (const member of outgoing.ofClasses) if (expected.has(member.name) && !isPrivate(member)) members.keep(member);
  const partlyKept = new Set([...foreign, ...declarations.filter(([name, node]) => members.has(name, node)).map(([name]) => name)]);
  addAll(members.names, [...members.unsure].filter((name) => partlyKept.has(name)));
  for (const [name] of declarations) if (!written.has(name) || (/^[A-Z\d_]+$/.test(name) && shown.has(name))) members.names.add(name);
  const counts = tally(uses);
  const byUse = (names: Iterable<string>): string[] =>
    [...new Set(names)].filter((name) => counts.has(name)).sort((a, b) => counts.get(b)! - counts.get(a)! || (a < b ? -1 : 1));
  const short = declarations.filter(([name, node]) => !members.has(name, node));
  return {
    safe: byUse(short.map(([name]) => name)),
    shortened: new Set(short.map(([, node]) => node)),
    untyped: byUse([...written].filter((name) => untyped.has(name) && !shown.has(name))),
    exposed: api.hidden,
    together,
    loose: crossings.loose,
    taken: new Set([...shown, ...untyped, ...declarations.map(([name]) => name)]),
    own: new Set([...untyped, ...declarations.map(([name]) => name)]),
    foreign,
    prefixes: [...prefixes],
  };
}
