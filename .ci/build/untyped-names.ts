import ts from 'typescript';
import { Reach } from './reach.js';
import { eachNode, isForeign, isMember, isOurs, signaturesOf, typeArgumentsOf } from './typed-syntax.js';

const isOfClass = (declaration: ts.Node): boolean => ts.isClassLike(declaration.parent) || ts.isParameter(declaration);

/** `any`, `unknown`, `object` and `{}`. */
function isOpaque(type: ts.Type): boolean {
  if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive)) return true;
  return !!(type.flags & ts.TypeFlags.Object) && !(type.symbol?.flags & ts.SymbolFlags.ObjectLiteral)
    && !type.getProperties().length && !signaturesOf(type).length && !type.getStringIndexType();
}

/** An argument, an initial or assigned value, a result, or a part of an array or object. */
function isHandedOver(node: ts.Node): node is ts.Expression {
  const { parent } = node;
  if (!parent || ts.isLiteralExpression(node)) return false;
  if (ts.isCallOrNewExpression(parent)) return !!parent.arguments?.includes(node as ts.Expression);
  if (ts.isBinaryExpression(parent)) return parent.right === node && /^(\?\?|\|\||&&)?=$/.test(parent.operatorToken.getText());
  if (ts.isArrowFunction(parent)) return parent.body === node && !ts.isBlock(node);
  return ts.isReturnStatement(parent) || ts.isArrayLiteralExpression(parent) || ts.isSpreadAssignment(parent)
    || ((parent as ts.HasInitializer).initializer === node && ts.isExpression(node));
}

/**
 * Finds the names that cross between typed values and untyped ones: parsed or saved JSON, messages, the options of foreign code,
 * tables whose keys come from outside, and whatever `Object.entries`, `in` or `Reflect` sees.
 */
class Crossings {
  private readonly data: Reach;
  private readonly compared = new Map<ts.Type, Set<ts.Type>>();

  constructor(private readonly checker: ts.TypeChecker) {
    this.data = new Reach(checker, 'data');
  }

  get names(): Set<string> {
    return this.data.names;
  }

  visit(node: ts.Node): void {
    const { checker } = this;
    const typeOf = (at: ts.Node): ts.Type => checker.getTypeAtLocation(at);
    if (ts.isPropertyAccessExpression(node)) this.read(node.name.text, checker.getSymbolAtLocation(node.name));
    if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken) {
      const name = (node.propertyName ?? node.name).getText();
      this.read(name, checker.getApparentType(typeOf(node.parent).getNonNullableType()).getProperty(name));
    }
    if (ts.isAsExpression(node)) this.convert(typeOf(node.expression), typeOf(node));
    if (ts.isTypePredicateNode(node) && node.type) this.data.add(typeOf(node.type));
    if (ts.isForInStatement(node)) this.list(typeOf(node.expression));
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InKeyword && !ts.isStringLiteral(node.left)) {
      this.list(typeOf(node.right));
    }
    if (ts.isElementAccessExpression(node) && !(typeOf(node.argumentExpression).flags & ts.TypeFlags.NumberLike)) {
      this.list(typeOf(node.expression));
    }
    if (isHandedOver(node)) this.convert(typeOf(node), this.destinationOf(node));
  }

  /** What is no declared member is read from `any`, a table or a module. */
  private read(name: string, symbol?: ts.Symbol): void {
    if (!symbol?.declarations?.every(isMember)) this.names.add(name);
  }

  /** Its own keys are seen as strings. Those that reach a class's members are in the source or the API, and so are kept already. */
  private list(type: ts.Type): void {
    if (type.isUnion()) return type.types.forEach((part) => this.list(part));
    for (const { name, declarations } of type.getProperties()) if (!declarations?.some(isOfClass)) this.names.add(name);
  }

  /** For a generic function of ours, this is what its body can count on. */
  private destinationOf(node: ts.Expression): ts.Type | undefined {
    const { parent } = node;
    if (ts.isCallOrNewExpression(parent)) {
      const declaration = this.checker.getResolvedSignature(parent)?.declaration;
      const parameter = declaration && isOurs(declaration) ? declaration.parameters[parent.arguments!.indexOf(node)] : undefined;
      const declared = parameter && this.checker.getTypeAtLocation(parameter);
      if (declared?.isTypeParameter() && declared.getConstraint()) return declared.getConstraint();
    }
    return this.checker.getContextualType(node);
  }

  /** Follows a value of one type into another, part by part. */
  private convert(from: ts.Type | undefined, to: ts.Type | undefined): void {
    const { checker, compared } = this;
    if (!from || !to || from === to || compared.get(from)?.has(to)) return;
    compared.set(from, (compared.get(from) ?? new Set()).add(to));
    if (isOpaque(to)) return this.data.add(from);
    if (isOpaque(from)) return this.data.add(to);
    if (from.isUnion()) return from.types.forEach((part) => to.isUnion() && to.types.includes(part) || this.convert(part, to));
    if (to.isUnion()) return to.types.forEach((part) => this.convert(from, part));
    if (!(from.flags & to.flags & ts.TypeFlags.Object) && !from.isIntersection() && !to.isIntersection()) return;

    const [given, taken] = [from, to].map((type) => typeArgumentsOf(checker, type));
    if (checker.isArrayLikeType(from) && checker.isArrayLikeType(to)) {
      return this.convert(from.getNumberIndexType(), to.getNumberIndexType());
    }
    if (isForeign(from) && isForeign(to)) return given.forEach((argument, i) => this.convert(argument, taken[i]));
    for (const [table, other] of [[from, to], [to, from]]) {
      const values = table.getStringIndexType();
      if (!values || isForeign(other) || other.symbol?.flags & ts.SymbolFlags.Class) continue;
      this.list(other);
      for (const member of other.getProperties()) this.convert(checker.getTypeOfSymbol(member), values);
      this.convert(other.getStringIndexType(), values);
    }
    for (const member of to.getProperties()) {
      const source = from.getProperty(member.name);
      if (source) this.convert(checker.getTypeOfSymbol(source), checker.getTypeOfSymbol(member));
      else if (isForeign(from) && !member.declarations?.some(isOfClass)) this.names.add(member.name);
    }
    const [[called], [expected]] = [from, to].map(signaturesOf);
    if (!called || !expected) return;
    called.parameters.forEach((parameter, i) => {
      if (expected.parameters[i]) this.convert(checker.getTypeOfSymbol(expected.parameters[i]), checker.getTypeOfSymbol(parameter));
    });
    // A callback's result is often `unknown` just because it is not looked at.
    if (!(expected.getReturnType().flags & ts.TypeFlags.Unknown)) this.convert(called.getReturnType(), expected.getReturnType());
  }
}

export function untypedNames(checker: ts.TypeChecker, files: readonly ts.SourceFile[]): Set<string> {
  const crossings = new Crossings(checker);
  for (const file of files) eachNode(file, (node) => crossings.visit(node));
  return crossings.names;
}
