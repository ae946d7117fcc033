import MagicString from 'magic-string';
import ts from 'typescript';
import { destructuredBy, eachNode, isDestructured, isMember } from './typed-syntax.js';

export const MARK = '$$';

/** Puts MARK after every mention of these members. The result is still TypeScript, and has no errors if none was missed. */
export function withMarks(checker: ts.TypeChecker, file: ts.SourceFile, members: ReadonlySet<ts.Node>): MagicString {
  const text = new MagicString(file.text);
  const isMarked = (symbol?: ts.Symbol): boolean => !!symbol?.declarations?.some((declaration) => members.has(declaration));
  // A constructor's `readonly name` is a variable too.
  const parameters = new Set<string>();
  const spell = (node: ts.Identifier, property: boolean, variable: boolean): void => {
    if (property || variable) text.appendLeft(node.end, `${property ? MARK : ''}: ${node.text}${variable ? MARK : ''}`);
  };
  eachNode(file, (node) => {
    if (ts.isConstructorDeclaration(node)) for (const one of node.parameters) if (members.has(one)) parameters.add(one.name.getText());
    if (!ts.isIdentifier(node)) return;
    const { parent } = node;
    if (ts.isShorthandPropertyAssignment(parent) && parent.name === node) {
      spell(node, members.has(parent), isMarked(checker.getShorthandAssignmentValueSymbol(parent)));
    } else if (isDestructured(parent) && (parent.propertyName ?? parent.name) === node) {
      if (!isMarked(destructuredBy(checker, parent))) return;
      if (parent.propertyName) text.appendLeft(node.end, MARK);
      else spell(node, true, false);
    } else if (isMember(parent) && parent.name === node) {
      if (members.has(parent)) text.appendLeft(node.end, MARK);
    } else if (ts.isPropertyAccessExpression(parent) || ts.isQualifiedName(parent) || parameters.has(node.text)) {
      if (isMarked(checker.getSymbolAtLocation(node))) text.appendLeft(node.end, MARK);
    }
  });
  return text;
}
