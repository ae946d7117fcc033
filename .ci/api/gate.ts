import { join } from 'node:path';
import ts from 'typescript';
import { root } from '../entries.js';
import { Comparison, type Flow, membersOf } from './compare.js';
import { isValue, programOf, resolveAlias } from './program.js';

/** Unions in which a new member counts as an addition, although programs read them. A dot names a property. */
const OPEN_UNIONS = ['ErrorCode', 'DegradationCode', 'GltfWarning.code', 'Verdict', 'Material', 'ToneMapping'];

const OPTIONS: ts.CompilerOptions = {
  strict: true, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.Preserve, lib: ['lib.es2023.d.ts', 'lib.dom.d.ts'], types: [],
};

/** What would break a program written against the API report `released` if it met `current`. Additions break nothing. */
export function breaks(released: string, current: string): string[] {
  const files = new Map([released, current].map((text, i) => [join(root, `report-${i}.d.ts`).replaceAll('\\', '/'), text]));
  const program = programOf([...files.keys()], OPTIONS, files);
  const checker = program.getTypeChecker();
  const reports = [...files.keys()].map((name) => program.getSourceFile(name)!);
  // A name that did not resolve would be `any`, and pass for anything.
  const [fault] = reports.flatMap((report) => [...program.getSyntacticDiagnostics(report), ...program.getSemanticDiagnostics(report)]);
  if (fault) throw new Error(`An API report does not compile: ${ts.flattenDiagnosticMessageText(fault.messageText, '\n')}`);

  const [olds, nows] = reports.map((report) => new Map(checker.getExportsOfModule(checker.getSymbolAtLocation(report)!).flatMap((entry) =>
    checker.getExportsOfModule(entry).map((symbol) => [`${entry.name.replace('_', '/')}: ${symbol.name}`, symbol]))));
  const is = (symbol: ts.Symbol, flags: ts.SymbolFlags): boolean => !!(resolveAlias(checker, symbol).flags & flags);
  const typeNamed = (symbol: ts.Symbol): ts.Type => checker.getDeclaredTypeOfSymbol(resolveAlias(checker, symbol));
  const comparison = new Comparison(checker, reports);
  for (const [name, property] of OPEN_UNIONS.map((path) => path.split('.'))) {
    const type = typeNamed(checker.resolveName(name, reports[0], ts.SymbolFlags.Type, true)!);
    comparison.openUnions.push(property ? checker.getTypeOfSymbol(type.getProperty(property)!) : type);
  }

  const problems: string[] = [];
  const kept: [name: string, old: ts.Symbol, now: ts.Symbol][] = [];
  for (const [name, old] of olds) {
    const now = nows.get(name);
    if (!now || (is(old, ts.SymbolFlags.Type) && !is(now, ts.SymbolFlags.Type))) problems.push(`${name} is gone`);
    else if (isValue(checker, old) && !isValue(checker, now)) problems.push(`${name} is now only a type`);
    else kept.push([name, old, now]);
  }
  for (const [, old, now] of kept) if (is(old, ts.SymbolFlags.Class)) comparison.twins.set(typeNamed(old), typeNamed(now));
  for (const [name, old, now] of kept) {
    if (is(old, ts.SymbolFlags.Class)) problems.push(...comparison.shapes(typeNamed(old), typeNamed(now), 'read', name));
    if (isValue(checker, old)) problems.push(...comparison.types(checker.getTypeOfSymbol(old), checker.getTypeOfSymbol(now), 'read', name));
  }
  // A named type is held to the way it is used, so that options may widen and results may gain fields.
  const flows: Flow[] = ['read', 'write'];
  const named = kept.filter(([, old]) => is(old, ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias)).map(([name, old, now]) => {
    const used = flows.filter((flow) => membersOf(typeNamed(old)).every((type) => comparison.met[flow].has(type)));
    return { name, old: typeNamed(old), now: typeNamed(now), used: used.length ? used : flows };
  });
  for (const { name, old, now, used } of named) problems.push(...used.flatMap((flow) => comparison.types(old, now, flow, name)));
  return [...new Set(problems)].map((problem) => problem.replace(/^new (\S+: )/, '$1new '));
}
