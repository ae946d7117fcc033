import ts from 'typescript';
import { expect, it } from 'vitest';
import { programOf } from '../api/program.js';
import { entries } from '../entries.js';
import { libraryProgram } from './declarations.js';
import { withMarks } from './marks.js';
import { propertyNames } from './property-names.js';
import { isOurs } from './typed-syntax.js';

it('the library has no type errors once the members to be shortened are renamed', { timeout: 180_000 }, () => {
  const program = libraryProgram();
  const { shortened } = propertyNames(program, entries.map(({ source }) => source));
  expect(shortened.size).toBeGreaterThan(1000);
  const files = new Map(program.getSourceFiles().filter(isOurs)
    .map((file) => [file.fileName, withMarks(program.getTypeChecker(), file, shortened).toString()]));
  const renamed = programOf([...program.getRootFileNames()], { ...program.getCompilerOptions(), noCheck: false }, files);
  const errors = [...files.keys()].map((name) => renamed.getSourceFile(name))
    .flatMap((file) => [...renamed.getSyntacticDiagnostics(file), ...renamed.getSemanticDiagnostics(file)]);
  expect(ts.formatDiagnostics(errors, ts.createCompilerHost({}))).toBe('');
});
