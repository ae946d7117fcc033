// A property's name is shortened everywhere or nowhere, so that types which only look alike still agree. Each rule here can only
// take names off the list.
import ts from 'typescript';
import { hasModifier, resolveAlias } from '../api/program.js';
import { addAll, tally } from './names.js';
import { Reach } from './reach.js';
import { eachNode, isMember, isOurs } from './typed-syntax.js';
import { untypedNames } from './untyped-names.js';

export interface PropertyNames {
  /** The names that are safe to shorten, the most used first. */
  readonly safe: readonly string[];
  /** Those that would be, if no code saw them as strings. The keys of a table of defines are among them. */
  readonly untyped: readonly string[];
  /** Those on objects that users hold, and on classes that they may extend. */
  readonly exposed: ReadonlySet<string>;
  /** Every property of ours or the platform's, and every word in a string. */
  readonly taken: ReadonlySet<string>;
  /** How templates begin the names that they build, such as `AT_`. */
  readonly prefixes: readonly string[];
}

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
      api.names.add(memberName(node)!);
      api.add(checker.getTypeAtLocation(node));
    });
  }
  return api;
}

/** The browser calls these on a custom element, but the DOM's types do not declare them. */
const ELEMENT_HOOK = /^(observedAttributes|formAssociated|disabledFeatures)$|Callback$/;

export function propertyNames(program: ts.Program, entryFiles: readonly string[]): PropertyNames {
  // Making the checker also gives each node its parent.
  const checker = program.getTypeChecker();
  const api = publicApi(program, entryFiles);
  const kept = new Set(api.names);
  const [declared, written, prefixes] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const uses: string[] = [];
  for (const file of program.getSourceFiles()) {
    eachNode(file, (node) => {
      const name = memberName(node);
      if (name) (file.isDeclarationFile ? kept : declared).add(name);
      if (file.isDeclarationFile) return;
      // What the source only reads must be written by someone else.
      if (name && !ts.isTypeElement(node) && !hasModifier(node as ts.Declaration, ts.ModifierFlags.Ambient)) written.add(name);
      if (ts.isIdentifier(node) && (node.parent as ts.NamedDeclaration).name === node) uses.push(node.text);
      if (!(ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)) || ts.isImportDeclaration(node.parent)) return;
      addAll(kept, node.text.match(/[\w$]+/g) ?? []);
      if (ts.isTemplateHead(node) || ts.isTemplateMiddle(node)) addAll(prefixes, node.text.match(/\w{2,}$/) ?? []);
    });
  }
  const untyped = untypedNames(checker, program.getSourceFiles().filter(isOurs));
  const counts = tally(uses);
  const own = [...written].filter((name) => counts.has(name) && !kept.has(name) && !ELEMENT_HOOK.test(name))
    .sort((a, b) => counts.get(b)! - counts.get(a)! || (a < b ? -1 : 1));
  return {
    safe: own.filter((name) => !untyped.has(name)),
    untyped: own.filter((name) => untyped.has(name)),
    exposed: api.hidden,
    taken: new Set([...kept, ...declared, ...untyped]),
    prefixes: [...prefixes],
  };
}
