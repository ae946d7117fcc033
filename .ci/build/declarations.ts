import { join, posix } from 'node:path';
import ts from 'typescript';
import { entries, root } from '../entries.js';
import { slashed } from './syntax.js';

export function libraryProgram(): ts.Program {
  const { config } = ts.readConfigFile(join(root, '.ci/tsconfig.lib.json'), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, join(root, '.ci'));
  // Errors are for `npm run lint` to find.
  options.noCheck = true;
  const host = { ...ts.createCompilerHost(options), jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  return ts.createProgram(fileNames, options, host);
}

/** Writes the entries' .d.ts files, and those that they import. */
export function writeDeclarations(program: ts.Program): void {
  const wanted = new Set(entries.map(({ source }) => slashed(source)));
  for (const source of wanted) {
    const { diagnostics } = program.emit(program.getSourceFile(source)!, (name, text) => {
      ts.sys.writeFile(name, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (fileName.startsWith('.')) wanted.add(posix.join(posix.dirname(source), fileName).replace(/\.js$/, '.ts'));
      }
    });
    if (diagnostics.length) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  }
}
