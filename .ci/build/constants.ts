import type MagicString from 'magic-string';
import ts from 'typescript';
import { resolveAlias } from '../api/program.js';
import { eachNode, isOurs } from './typed-syntax.js';

/** A longer number costs more than its name. */
const MOST_DIGITS = 6;

function isPlainPath(node: ts.Expression): boolean {
  if (ts.isPropertyAccessExpression(node)) return !node.questionDotToken && isPlainPath(node.expression);
  return ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword;
}

const OPERATIONS: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => a * b, '/': (a, b) => a / b, '<<': (a, b) => a << b, '|': (a, b) => a | b,
};

/** What a top-level `const` of ours is given, as in `const A = 1` or `const [A, B] = [1, 2]`. */
function initialValueOf(declaration?: ts.Declaration): ts.Expression | undefined {
  const variable = declaration && ts.isBindingElement(declaration) ? declaration.parent.parent : declaration;
  if (!variable || !ts.isVariableDeclaration(variable) || !isOurs(variable)) return undefined;
  if (!(variable.parent.flags & ts.NodeFlags.Const) || !ts.isSourceFile(variable.parent.parent.parent)) return undefined;
  const { name, initializer } = variable;
  if (variable === declaration) return initializer;
  if (!ts.isArrayBindingPattern(name) || !initializer || !ts.isArrayLiteralExpression(initializer)) return undefined;
  const element = declaration as ts.BindingElement;
  const { elements } = initializer;
  return element.dotDotDotToken || elements.some(ts.isSpreadElement) ? undefined : elements[name.elements.indexOf(element)];
}

/** NaN if it is not a constant. */
function valueOf(checker: ts.TypeChecker, node?: ts.Node): number {
  if (!node) return NaN;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isParenthesizedExpression(node)) return valueOf(checker, node.expression);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) return -valueOf(checker, node.operand);
  if (ts.isBinaryExpression(node)) {
    const [a, b] = [valueOf(checker, node.left), valueOf(checker, node.right)];
    return Number.isNaN(a + b) ? NaN : OPERATIONS[node.operatorToken.getText()]?.(a, b) ?? NaN;
  }
  if (ts.isPropertyAccessExpression(node) && /^[A-Z][A-Z\d_x]*$/.test(node.name.text) && isPlainPath(node)) {
    const symbol = checker.getSymbolAtLocation(node.name);
    const type = symbol && checker.getTypeOfSymbol(symbol);
    return type?.isNumberLiteral() ? type.value : NaN;
  }
  const symbol = ts.isIdentifier(node) && /^[A-Z][A-Z\d_]*$/.test(node.text) ? checker.getSymbolAtLocation(node) : undefined;
  return valueOf(checker, symbol && initialValueOf(resolveAlias(checker, symbol).valueDeclaration));
}

function isRead(node: ts.Node): boolean {
  const { parent } = node;
  return (parent as ts.NamedDeclaration).name !== node && !ts.isImportOrExportSpecifier(parent) && !ts.isTypeNode(parent);
}

/** Writes the number in place of each constant in capitals, such as `MAX_LIGHTS`, `gl.TEXTURE_2D` or `UNIT.ATLAS`. */
export function writeConstantsInPlace(checker: ts.TypeChecker, file: ts.SourceFile, text: MagicString): void {
  eachNode(file, (node) => {
    if (!ts.isPropertyAccessExpression(node) && !(ts.isIdentifier(node) && isRead(node))) return;
    const value = valueOf(checker, node);
    if (!Number.isFinite(value) || Object.is(value, -0) || (ts.isIdentifier(node) && String(value).length > MOST_DIGITS)) return;
    text.overwrite(node.getStart(), node.end, `(${value})`);
  });
}
