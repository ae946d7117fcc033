import { join, relative } from 'node:path';
import ts from 'typescript';
import { entries, root } from '../entries.js';
import { hasModifier, isValue, programOf, resolveAlias } from './program.js';

export const RELEASED_REPORT = join(root, '.ci/api/released.d.ts');

const slashed = (path: string): string => path.replaceAll('\\', '/');

/** The declaration files that the build would write, without writing them. */
function emitDeclarations(edits: Record<string, string>): { files: Map<string, string>; options: ts.CompilerOptions } {
  const { config } = ts.readConfigFile(join(root, '.ci/tsconfig.lib.json'), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, join(root, '.ci'));
  const sources = new Map(Object.entries(edits).map(([name, text]) => [slashed(join(root, name)), text]));
  const files = new Map<string, string>();
  programOf(fileNames, { ...options, noCheck: true }, sources).emit(undefined, (name, text) => files.set(name, text));
  return { files, options };
}

/** Prints declarations, and all that they mention, as one file: each under a name of its own, with no private members. */
class RollUp {
  private readonly names = new Map<ts.Symbol, string>();
  private readonly imports = new Set<string>();
  private readonly printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

  constructor(private readonly checker: ts.TypeChecker, private readonly files: Map<string, string>) {}

  /** Undefined for what is not at the top level of one of the package's files. */
  nameOf(alias: ts.Symbol): string | undefined {
    const symbol = resolveAlias(this.checker, alias);
    if (!this.statementsOf(symbol).length) return undefined;
    if (!this.names.has(symbol)) {
      let name = symbol.name;
      while ([...this.names.values()].includes(name)) name += '_';
      this.names.set(symbol, name);
    }
    return this.names.get(symbol);
  }

  print(): string {
    const texts: [name: string, text: string][] = [];
    // Printing one declaration adds those that it mentions to the map.
    for (const [symbol, name] of this.names) {
      texts.push([name, this.statementsOf(symbol).map((statement) => this.printStatement(statement)).join('\n')]);
    }
    return [...this.imports, ...texts.sort(([a], [b]) => a.localeCompare(b, 'en')).map(([, text]) => text)].join('\n\n');
  }

  private statementsOf({ declarations = [] }: ts.Symbol): ts.Node[] {
    return declarations.map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
      .filter(({ parent }) => parent && ts.isSourceFile(parent) && this.files.has(parent.fileName));
  }

  private rename(node: ts.Identifier): ts.Identifier {
    const symbol = this.checker.getSymbolAtLocation(node);
    const name = symbol && this.nameOf(symbol);
    const foreignImport = !name && ts.findAncestor(symbol?.declarations?.[0], ts.isImportDeclaration);
    if (foreignImport) this.imports.add(foreignImport.getText());
    return name ? ts.factory.createIdentifier(name) : node;
  }

  private printStatement(statement: ts.Node): string {
    const visit = (node: ts.Node): ts.Node | undefined => {
      if (node.kind === ts.SyntaxKind.ExportKeyword) return undefined;
      if (ts.isClassElement(node) && !ts.isConstructorDeclaration(node) && hasModifier(node, ts.ModifierFlags.Private)) return undefined;
      if (ts.isIdentifier(node)) return this.rename(node);
      if (ts.isImportTypeNode(node) && node.qualifier && ts.isIdentifier(node.qualifier)) {
        const name = this.rename(node.qualifier);
        const create = node.isTypeOf ? ts.factory.createTypeQueryNode : ts.factory.createTypeReferenceNode;
        if (name !== node.qualifier) return create(name, node.typeArguments?.map((argument) => visit(argument) as ts.TypeNode));
      }
      return ts.visitEachChild(node, visit, undefined);
    };
    return this.printer.printNode(ts.EmitHint.Unspecified, visit(statement)!, statement.getSourceFile());
  }
}

/**
 * The package's API as one declaration file, which exports a namespace for each entry.
 * `edits` replaces source files, by their path from the project's root.
 */
export function apiReport(edits: Record<string, string> = {}): string {
  const { files, options } = emitDeclarations(edits);
  const roots = entries.map(({ source }) => slashed(join(options.outDir!, relative(options.rootDir!, source))).replace(/ts$/, 'd.ts'));
  const paths = Object.fromEntries(entries.map(({ specifier }, i) => [specifier, [roots[i]]]));
  const program = programOf(roots, { ...options, paths, types: [] }, files);
  const checker = program.getTypeChecker();
  const rollUp = new RollUp(checker, files);
  const namespaces = entries.map(({ specifier }, i) => {
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(roots[i])!)!);
    const lines = exported.sort((a, b) => a.name.localeCompare(b.name, 'en')).map((symbol) => {
      const name = rollUp.nameOf(symbol);
      if (!name) throw new Error(`${specifier} exports ${symbol.name}, which the package's own types do not declare.`);
      return `    export ${isValue(checker, symbol) ? '' : 'type '}{ ${name}${name === symbol.name ? '' : ` as ${symbol.name}`} };\n`;
    });
    return `export declare namespace ${specifier.replace(/\W/g, '_')} {\n${lines.join('')}}`;
  });
  return `${[...namespaces, rollUp.print(), 'export {};'].join('\n\n')}\n`;
}
