import ts from 'typescript';
import type { KeptMembers } from './kept-members.js';
import { Reach } from './reach.js';
import { destructuredBy, isDestructured, isForeign, isOurs, partsOf, signaturesOf, typeArgumentsOf } from './typed-syntax.js';

/** Declared by us, and not in a class. */
function isOfPlainObject({ declarations = [] }: ts.Symbol): boolean {
  return declarations.every((one) => isOurs(one) && !ts.isClassLike(one.parent) && !ts.isParameter(one));
}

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
  // A pattern with no type takes the value's own.
  if (ts.isVariableDeclaration(parent) && !parent.type) return false;
  if (ts.isArrowFunction(parent)) return parent.body === node && !ts.isBlock(node);
  return ts.isReturnStatement(parent) || ts.isArrayLiteralExpression(parent) || ts.isSpreadAssignment(parent)
    || ((parent as ts.HasInitializer).initializer === node && ts.isExpression(node));
}

/** `new Map()` is a map of `any`. */
const isEmptyCollection = (node: ts.Node): boolean => ts.isNewExpression(node) && node.getText() === 'new Map()';

/** The parts of an expression, any of which may be its value. */
function branchesOf(node: ts.Node): readonly ts.Node[] {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  return ts.isBinaryExpression(node) && /^(\?\?|\|\||&&)$/.test(node.operatorToken.getText()) ? [node.left, node.right] : [];
}

/**
 * Follows values from one type to another, and links the members that meet. Some cross between typed values and untyped ones:
 * parsed or saved JSON, messages, tables whose keys come from outside, and whatever `Object.entries`, `in` or `Reflect` sees.
 */
export class Crossings {
  /** The members of what becomes untyped, and of what is made from untyped values. */
  readonly outgoing: Reach;
  readonly incoming: Reach;
  /** Names that are read from untyped values, or seen as strings. */
  readonly names = new Set<string>();
  /** Names that may be read from, or copied onto, an object whose own type lacks them. */
  readonly loose = new Set<string>();
  private readonly compared = new Map<ts.Type, Set<ts.Type>>();
  private readonly merged = new Set<ts.Type>();

  constructor(private readonly checker: ts.TypeChecker, private readonly members: KeptMembers) {
    this.outgoing = new Reach(checker, 'data');
    this.incoming = new Reach(checker, 'data');
  }

  visit(node: ts.Node): void {
    const { checker } = this;
    const typeOf = (at: ts.Node): ts.Type => checker.getTypeAtLocation(at);
    if (ts.isPropertyAccessExpression(node)) this.read(node.name.text, checker.getSymbolAtLocation(node.name));
    if (isDestructured(node)) this.read((node.propertyName ?? node.name).getText(), destructuredBy(checker, node));
    if (ts.isAsExpression(node)) this.convert(typeOf(node.expression), typeOf(node), true);
    if (ts.isSatisfiesExpression(node)) this.link(typeOf(node.expression), typeOf(node.type));
    if (ts.isTypePredicateNode(node) && node.type) this.incoming.add(typeOf(node.type));
    if (ts.isForInStatement(node)) this.list(typeOf(node.expression));
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InKeyword) {
      this.useAsKey(typeOf(node.left));
      if (!ts.isStringLiteral(node.left)) this.list(typeOf(node.right));
    }
    if (ts.isElementAccessExpression(node) && !(typeOf(node.argumentExpression).flags & ts.TypeFlags.NumberLike)) {
      this.useAsKey(typeOf(node.argumentExpression));
      this.list(typeOf(node.expression));
    }
    if (ts.isCallOrNewExpression(node) && this.mayTakeKeys(node)) node.arguments?.forEach((argument) => this.useAsKey(typeOf(argument)));
    if (ts.isCallExpression(node)) this.merge(typeOf(node));
    if (ts.isSpreadAssignment(node)) this.spread(typeOf(node.expression), node.parent);
    if (ts.isHeritageClause(node)) for (const base of node.types) this.inherit(node.parent, typeOf(base), typeOf(base.expression));
    for (const branch of branchesOf(node)) this.convert(typeOf(branch), typeOf(node));
    if (isHandedOver(node) && !isEmptyCollection(node) && !this.isThisOfCallback(node)) {
      const { parent } = node;
      this.convert(typeOf(node), this.destinationOf(node));
      if (ts.isCallOrNewExpression(parent)) this.link(typeOf(node), checker.getContextualType(node));
      if (ts.isArrayLiteralExpression(parent)) this.link(typeOf(node), typeOf(parent).getNumberIndexType());
    }
  }

  /** A generic function's body does not show which strings it is given. */
  private mayTakeKeys(call: ts.CallExpression | ts.NewExpression): boolean {
    const declaration = this.checker.getResolvedSignature(call)?.declaration;
    if (!declaration || !isOurs(declaration)) return /^(Reflect|Object)\./.test(call.expression.getText());
    return !!declaration.typeParameters || (ts.isClassLike(declaration.parent) && !!declaration.parent.typeParameters);
  }

  private useAsKey(type: ts.Type): void {
    if (this.checker.isArrayLikeType(type) && type.getNumberIndexType()) type = type.getNumberIndexType()!;
    for (const part of partsOf(this.checker.getBaseConstraintOfType(type) ?? type)) if (part.isStringLiteral()) this.names.add(part.value);
  }

  /** As in `forEach(this.method, this)`. */
  private isThisOfCallback(node: ts.Expression): boolean {
    if (node.kind !== ts.SyntaxKind.ThisKeyword || !ts.isCallExpression(node.parent)) return false;
    return this.checker.getResolvedSignature(node.parent)?.parameters[node.parent.arguments.indexOf(node)]?.name === 'thisArg';
  }

  /** Joins the members of two types that have the same name. */
  private link(one: ts.Type, other: ts.Type | undefined): void {
    for (const [a, b] of partsOf(one).flatMap((part) => partsOf(other).map((otherPart) => [part, otherPart]))) {
      if (a === b || !(a.flags & b.flags & ts.TypeFlags.Object) || (isForeign(a) && isForeign(b))) continue;
      for (const member of a.getProperties()) if (b.getProperty(member.name)) this.members.link(member, b.getProperty(member.name));
    }
  }

  /** `Object.assign` gives an intersection. */
  private merge(type: ts.Type): void {
    if (!type.isIntersection() || this.merged.has(type)) return;
    this.merged.add(type);
    this.link(type, type);
    for (const { name } of type.getProperties()) this.loose.add(name);
  }

  private spread(type: ts.Type, literal: ts.ObjectLiteralExpression): void {
    const { checker } = this;
    for (const part of partsOf(checker.getTypeAtLocation(literal))) for (const { name } of part.getProperties()) this.loose.add(name);
    for (const other of literal.properties) {
      if (ts.isSpreadAssignment(other)) this.link(type, checker.getTypeAtLocation(other.expression));
      const own = other.name && checker.getSymbolAtLocation(other.name);
      if (own) this.members.link(own, ...partsOf(type).map((part) => part.getProperty(own.name)));
    }
  }

  private inherit(heir: ts.ClassLikeDeclaration | ts.InterfaceDeclaration, base: ts.Type, statics: ts.Type): void {
    const { symbol } = this.checker.getTypeAtLocation(heir);
    this.convert(this.checker.getDeclaredTypeOfSymbol(symbol), base);
    // What an interface adds to a foreign type describes someone else's objects.
    if (ts.isInterfaceDeclaration(heir) && isForeign(base)) this.incoming.add(this.checker.getDeclaredTypeOfSymbol(symbol));
    if (ts.isClassLike(heir)) this.link(this.checker.getTypeOfSymbol(symbol), statics);
  }

  /** What has no declaration is read from `any` or a table. */
  private read(name: string, symbol?: ts.Symbol): void {
    if (!symbol?.declarations?.length) this.names.add(name);
    if (symbol && symbol.flags & ts.SymbolFlags.Optional) this.loose.add(name);
    this.members.link(symbol);
  }

  /** Its own keys are seen as strings. Those that reach a class's members are in the API, or in the type of the key. */
  private list(type: ts.Type): void {
    if (type.isUnion()) return type.types.forEach((part) => this.list(part));
    for (const member of type.getProperties()) if (isOfPlainObject(member)) this.names.add(member.name);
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

  private boundOf(type: ts.Type): ts.Type | undefined {
    const bound = this.checker.getBaseConstraintOfType(type);
    return bound && !isOpaque(bound) ? bound : undefined;
  }

  /** Follows a value of one type into another, part by part. */
  private convert(from: ts.Type | undefined, to: ts.Type | undefined, isCast = false): void {
    const { checker, compared } = this;
    if (!from || !to || from === to || (!isCast && compared.get(from)?.has(to))) return;
    compared.set(from, (compared.get(from) ?? new Set()).add(to));
    if (isOpaque(to)) return this.outgoing.add(from);
    if (isOpaque(from)) return this.incoming.add(to);
    if (from.flags & ts.TypeFlags.Instantiable) return this.convert(this.boundOf(from), to, isCast);
    if (to.flags & ts.TypeFlags.Instantiable) return this.convert(from, this.boundOf(to), isCast);
    if (from.isUnion()) return from.types.forEach((part) => to.isUnion() && to.types.includes(part) || this.convert(part, to, isCast));
    if (to.isUnion()) return to.types.forEach((part) => this.convert(from, part, isCast));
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
      if (source) {
        this.members.link(source, member);
        this.convert(checker.getTypeOfSymbol(source), checker.getTypeOfSymbol(member));
      } else if (isOfPlainObject(member)) {
        // The object may have it all the same, and who knows under which declaration.
        if (isCast || member.flags & ts.SymbolFlags.Optional) this.loose.add(member.name);
        if (partsOf(from).some(isForeign)) {
          this.names.add(member.name);
          this.incoming.add(checker.getTypeOfSymbol(member));
        } else if (!(from.symbol?.flags & ts.SymbolFlags.ObjectLiteral)) {
          this.members.unsure.add(member.name);
        }
      }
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
