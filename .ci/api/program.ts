import ts from 'typescript';

const parsed = new Map<string, ts.SourceFile>();

/** A program over files in memory, and on disk beneath them. Unchanged files, the large standard ones above all, are parsed once. */
export function programOf(rootNames: string[], options: ts.CompilerOptions, files = new Map<string, string>()): ts.Program {
  const host = ts.createCompilerHost(options);
  host.readFile = (name): string | undefined => files.get(name) ?? ts.sys.readFile(name);
  host.fileExists = (name): boolean => files.has(name) || ts.sys.fileExists(name);
  host.directoryExists = undefined;
  host.getSourceFile = (name, version): ts.SourceFile | undefined => {
    const text = (!files.has(name) && parsed.get(name)?.text) || host.readFile(name);
    if (text === undefined) return undefined;
    if (files.has(name)) return ts.createSourceFile(name, text, version, true);
    if (!parsed.has(name)) parsed.set(name, ts.createSourceFile(name, text, version, true));
    return parsed.get(name);
  };
  return ts.createProgram(rootNames, options, host);
}

export function resolveAlias(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** Whether an export exists when the program runs, which a class behind `export type` does not. */
export function isValue(checker: ts.TypeChecker, symbol: ts.Symbol): boolean {
  if (!(symbol.flags & ts.SymbolFlags.Alias)) return !!(symbol.flags & ts.SymbolFlags.Value);
  const next = checker.getImmediateAliasedSymbol(symbol);
  return !!next && !symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration) && isValue(checker, next);
}

export function hasModifier(node: ts.Declaration | undefined, flags: ts.ModifierFlags): boolean {
  return !!node && !!(ts.getCombinedModifierFlags(node) & flags);
}
