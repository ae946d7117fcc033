import MagicString from 'magic-string';
import ts from 'typescript';
import { eachNode } from './typed-syntax.js';

function isPlainPath(node: ts.Expression): boolean {
  if (ts.isPropertyAccessExpression(node)) return !node.questionDotToken && isPlainPath(node.expression);
  return ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword;
}

/** Writes the number in place of each constant such as `gl.TEXTURE_2D` or `UNIT.ATLAS`: a property in capitals whose type is one number. */
export function withConstantsInPlace(checker: ts.TypeChecker, file: ts.SourceFile): string {
  const text = new MagicString(file.text);
  eachNode(file, (node) => {
    if (!ts.isPropertyAccessExpression(node) || !/^[A-Z][A-Z\d_x]*$/.test(node.name.text) || !isPlainPath(node)) return;
    const symbol = checker.getSymbolAtLocation(node.name);
    const type = symbol && checker.getTypeOfSymbol(symbol);
    if (type?.isNumberLiteral()) text.update(node.getStart(), node.end, `(${type.value})`);
  });
  return text.toString();
}
