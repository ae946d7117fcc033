import ts from 'typescript';
import { hasModifier } from './program.js';

/** Which way a value goes: programs `read` what the library gives them, and `write` what they give it. */
export type Flow = 'read' | 'write';

/** Each sequence is assignable to those of a higher rank. */
const SEQUENCE_RANKS: Record<string, number> = { Array: 0, ReadonlyArray: 1, ArrayLike: 2, Iterable: 2 };
const NULLISH = ts.TypeFlags.Null | ts.TypeFlags.Undefined;
const HIDDEN = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;

const reversed = (flow: Flow): Flow => (flow === 'read' ? 'write' : 'read');
const isObject = (type: ts.Type): boolean => !!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection));
const isRest = ({ valueDeclaration: node }: ts.Symbol): boolean => !!node && ts.isParameter(node) && !!node.dotDotDotToken;
const isPublic = ({ valueDeclaration }: ts.Symbol): boolean => !hasModifier(valueDeclaration, HIDDEN);

export const membersOf = (type: ts.Type): ts.Type[] => (type.isUnion() ? type.types : [type]);

function isWritable(property: ts.Symbol): boolean {
  if (property.flags & ts.SymbolFlags.Method) return false;
  if (property.flags & ts.SymbolFlags.Accessor) return !!(property.flags & ts.SymbolFlags.SetAccessor);
  // The compiler has no public way to ask this of a mapped type's property, such as one of Readonly<T>.
  const { getCheckFlags, CheckFlags } = ts as unknown as { getCheckFlags(of: ts.Symbol): number; CheckFlags: Record<string, number> };
  return !(getCheckFlags(property) & CheckFlags.Readonly) && !hasModifier(property.valueDeclaration, ts.ModifierFlags.Readonly);
}

/**
 * Compares a released type with today's, and lists what would break a program. The compiler's own test of assignability
 * will not do: it lets an option vanish and a method's parameter narrow, and takes a class with a new member for another class.
 */
export class Comparison {
  /** Today's class for each released one that is exported. Those are compared once, by `shapes`, and elsewhere by identity. */
  readonly twins = new Map<ts.Type, ts.Type>();
  /** The released unions that may gain members although programs read them. */
  readonly openUnions: ts.Type[] = [];
  /** The released types that have been met, by the way they flow. */
  readonly met = { read: new Set<ts.Type>(), write: new Set<ts.Type>() };
  private readonly underWay: [ts.Type, ts.Type, Flow][] = [];

  constructor(private readonly checker: ts.TypeChecker, private readonly reports: ts.SourceFile[]) {}

  types(old: ts.Type, now: ts.Type, flow: Flow, path: string): string[] {
    const [olds, nows] = [membersOf(old), membersOf(now)];
    for (const type of olds) this.met[flow].add(type);
    const table = olds.map((one) => nows.map((other) => this.members(one, other, flow, path)));
    const [oldObjects, nowObjects] = [olds, nows].map((types) => types.filter(isObject));
    // With one object on each side, what differs inside it says more than that it differs.
    if (oldObjects.length === 1 && nowObjects.length === 1) {
      const inside = table[olds.indexOf(oldObjects[0])][nows.indexOf(nowObjects[0])];
      if (inside.length) return inside;
    }
    const lost = olds.filter((one, i) => {
      if (flow === 'write' || isObject(one) || one.flags & ts.TypeFlags.TypeParameter) return table[i].every((problems) => problems.length);
      // A comparison with a literal that is gone no longer compiles.
      return !(one.flags & (NULLISH | ts.TypeFlags.Void | ts.TypeFlags.Unknown)) && !this.checker.isTypeAssignableTo(one, now);
    });
    const gained = flow === 'write' ? [] : nows.filter((one, j) => table.every((row) => row[j].length) && !this.mayJoin(olds, one));
    const list = (types: ts.Type[]): string => types.map((type) => this.checker.typeToString(type)).join(' | ');
    return [
      ...lost.length ? [`${path} narrows: it no longer ${flow === 'read' ? 'gives' : 'takes'} ${list(lost)}`] : [],
      ...gained.length ? [`${path} widens: programs that read it may now get ${list(gained)}`] : [],
    ];
  }

  /** Two objects, by their properties and signatures. */
  shapes(old: ts.Type, now: ts.Type, flow: Flow, path: string): string[] {
    if (this.underWay.some(([a, b, way]) => a === old && b === now && way === flow)) return [];
    this.underWay.push([old, now, flow]);
    const { checker } = this;
    const problems = [
      ...old.getProperties().filter((property) => isPublic(property) && !(property.flags & ts.SymbolFlags.Prototype))
        .flatMap((property) => this.properties(property, now.getProperty(property.name), flow, `${path}.${property.name}`)),
      ...now.getProperties().filter(({ name, flags }) => flow === 'write' && !(flags & ts.SymbolFlags.Optional) && !old.getProperty(name))
        .map(({ name }) => `${path}.${name} is newly required`),
      ...checker.getIndexInfosOfType(old).flatMap(({ keyType, type }) => {
        const twin = checker.getIndexInfosOfType(now).find((index) => index.keyType === keyType);
        return twin ? this.types(type, twin.type, flow, `${path}[]`) : [`${path}[] is gone`];
      }),
      ...this.overloads(old, now, ts.SignatureKind.Call, flow, path),
      ...this.overloads(old, now, ts.SignatureKind.Construct, flow, `new ${path}`),
    ];
    this.underWay.pop();
    return problems;
  }

  /** A newcomer to an open union must be of the others' kind, and have what programs could use on all of them. */
  private mayJoin(olds: ts.Type[], newcomer: ts.Type): boolean {
    const union = this.openUnions.find((open) => membersOf(open).every((type) => olds.includes(type)));
    if (!union) return false;
    if (!membersOf(union).some(isObject)) return !!(newcomer.flags & (ts.TypeFlags.StringLiteral | ts.TypeFlags.TemplateLiteral));
    return union.getProperties().every(({ name }) => newcomer.getProperty(name));
  }

  /** Whether the package spells the type out, as it does not Blob or Promise. */
  private isOwn(type: ts.Type): boolean {
    if (!isObject(type)) return false;
    if (type.isIntersection() || (type as ts.ObjectType).objectFlags & (ts.ObjectFlags.Mapped | ts.ObjectFlags.Anonymous)) return true;
    return !!type.getSymbol()?.declarations?.some((node) => this.reports.includes(node.getSourceFile()));
  }

  /** Two types that are not unions. */
  private members(old: ts.Type, now: ts.Type, flow: Flow, path: string): string[] {
    const { checker } = this;
    if (old === now || (flow === 'read' && old.flags & ts.TypeFlags.Void)) return [];
    if (old.isTypeParameter() && now.isTypeParameter()) {
      const [before, after] = [old, now].map((type) => checker.getBaseConstraintOfType(type) ?? checker.getUnknownType());
      return this.types(before, after, flow, path);
    }
    const twin = this.twins.get(old);
    // Only the library makes instances of a class, so they are read even where programs hand them back.
    if (!twin && this.isOwn(old) && this.isOwn(now)) return this.shapes(old, now, old.isClass() ? 'read' : flow, path);
    const [from, to] = flow === 'read' ? [now, twin ?? old] : [twin ?? old, now];
    const [oldArguments, nowArguments] = [old, now].map((type) => (isObject(type) && (type as ts.TypeReference).target
      ? checker.getTypeArguments(type as ts.TypeReference) : []));
    if (!twin && oldArguments.length && nowArguments.length) {
      const isSame = (old as ts.TypeReference).target === (now as ts.TypeReference).target;
      if (isSame || SEQUENCE_RANKS[from.symbol?.name] < SEQUENCE_RANKS[to.symbol?.name]) {
        return oldArguments.slice(0, isSame ? undefined : 1).flatMap((type, i) => this.types(type, nowArguments[i], flow, `${path}[]`));
      }
    }
    if (!(from.flags & ts.TypeFlags.Any) && checker.isTypeAssignableTo(from, to)) return [];
    return [`${path} ${flow === 'read' ? 'widens' : 'narrows'} from ${checker.typeToString(old)} to ${checker.typeToString(now)}`];
  }

  private properties(old: ts.Symbol, now: ts.Symbol | undefined, flow: Flow, path: string): string[] {
    if (!now || !isPublic(now)) return [`${path} is gone`];
    const problems = this.types(this.checker.getTypeOfSymbol(old), this.checker.getTypeOfSymbol(now), flow, path);
    if (!isWritable(old)) return problems;
    if (!isWritable(now)) return [...problems, `${path} can no longer be set`];
    return flow === 'write' ? problems : [...problems, ...this.types(this.setterType(old), this.setterType(now), 'write', path)];
  }

  private setterType(property: ts.Symbol): ts.Type {
    const setter = property.flags & ts.SymbolFlags.SetAccessor && property.declarations!.find(ts.isSetAccessor);
    return setter ? this.checker.getTypeAtLocation(setter.parameters[0]) : this.checker.getTypeOfSymbol(property);
  }

  private overloads(old: ts.Type, now: ts.Type, kind: ts.SignatureKind, flow: Flow, path: string): string[] {
    const [olds, nows] = [old, now].map((type) => {
      const isAbstract = kind === ts.SignatureKind.Construct && hasModifier(type.symbol?.valueDeclaration, ts.ModifierFlags.Abstract);
      return this.checker.getSignaturesOfType(type, kind).filter(({ declaration }) => !isAbstract && !hasModifier(declaration, HIDDEN));
    });
    return olds.flatMap((signature) => {
      const attempts = nows.map((candidate) => this.signatures(signature, candidate, flow, path));
      return attempts.sort((a, b) => a.length - b.length)[0] ?? [`${path}() is gone`];
    });
  }

  /** `flow` is that of the function itself: a method is read, and a callback written. Its arguments go the other way. */
  private signatures(old: ts.Signature, now: ts.Signature, flow: Flow, path: string): string[] {
    const isRequired = (parameter: ts.Symbol): boolean =>
      !isRest(parameter) && !this.checker.isOptionalParameter(parameter.valueDeclaration as ts.ParameterDeclaration);
    const rest = now.parameters.find(isRest);
    return [
      ...old.parameters.flatMap((parameter, i) => {
        const [twin, label] = [now.parameters[i] ?? rest, `${path}(${parameter.name})`];
        if (!twin || (isRest(parameter) && !rest)) return [`${label} is gone`];
        return this.types(old.getTypeParameterAtPosition(i), now.getTypeParameterAtPosition(i), reversed(flow), label);
      }),
      ...now.parameters.filter((one, i) => flow === 'read' && isRequired(one) && !(old.parameters[i] && isRequired(old.parameters[i])))
        .map(({ name }) => `${path}(${name}) is newly required`),
      ...this.types(old.getReturnType(), now.getReturnType(), flow, `${path}()`),
    ];
  }
}
