import ts from 'typescript';

export function eachNode(node: ts.Node, visit: (node: ts.Node) => void): void {
  visit(node);
  ts.forEachChild(node, (child) => eachNode(child, visit));
}

/** What a .d.ts file declares is someone else's, even in src/. */
export const isOurs = (node: ts.Node): boolean => !node.getSourceFile().isDeclarationFile;

export function isMember(node: ts.Node): node is ts.NamedDeclaration {
  return ts.isClassElement(node) || ts.isTypeElement(node) || ts.isObjectLiteralElement(node)
    || ts.isParameterPropertyDeclaration(node, node.parent);
}

/** A class or an interface of the platform's or a dependency's. */
export function isForeign({ symbol }: ts.Type): boolean {
  return !!(symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) && !symbol.declarations?.some(isOurs);
}

export function typeArgumentsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  const isReference = type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  return isReference ? checker.getTypeArguments(type as ts.TypeReference) : [];
}

export const signaturesOf = (type: ts.Type): ts.Signature[] => [...type.getCallSignatures(), ...type.getConstructSignatures()];

export function partsOf(type: ts.Type | undefined): ts.Type[] {
  if (type?.isUnionOrIntersection()) return type.types.flatMap(partsOf);
  return type?.isTypeParameter() ? partsOf(type.getConstraint()) : type ? [type] : [];
}

export function isDestructured(node: ts.Node): node is ts.BindingElement {
  return ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken;
}

export function destructuredBy(checker: ts.TypeChecker, { parent, propertyName, name }: ts.BindingElement): ts.Symbol | undefined {
  return checker.getApparentType(checker.getTypeAtLocation(parent).getNonNullableType()).getProperty((propertyName ?? name).getText());
}
