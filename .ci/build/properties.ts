import MagicString from 'magic-string';
import { type Node, parse, walk } from './syntax.js';

/** Renames properties in JavaScript, wherever they are written without quotes. */
export function renameProperties(code: string, names: ReadonlyMap<string, string>): string {
  const text = new MagicString(code);
  walk(parse('module.js', code), (node) => {
    if (!('computed' in node) || node.computed) return;
    const key = 'key' in node ? node.key : node.property;
    const name = key.type === 'Identifier' && names.get(key.name);
    if (!name) return;
    if ('shorthand' in node && node.shorthand) text.appendLeft(key.start, `${name}: `);
    else text.update(key.start, key.end, name);
  });
  return text.toString();
}

/** The name that a statement such as `this.name = name` sets. */
function copiedBy(statement: Node): string | undefined {
  const assignment = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  if (assignment?.type !== 'AssignmentExpression' || assignment.operator !== '=') return undefined;
  const { left, right } = assignment;
  if (right.type !== 'Identifier') return undefined;
  const isField = left.type === 'MemberExpression' && !left.computed && left.object.type === 'ThisExpression';
  return isField && left.property.type === 'Identifier' ? left.property.name : undefined;
}

/** A constructor's `readonly name` compiles to an empty field as well as an assignment. This drops the field. */
export function withoutEmptyFields(code: string): string {
  const text = new MagicString(code);
  walk(parse('module.js', code), (node) => {
    if (node.type !== 'ClassBody') return;
    const statements = node.body.flatMap((member) =>
      (member.type === 'MethodDefinition' && member.kind === 'constructor' ? member.value.body!.body : []));
    const isSuper = ({ start }: Node): boolean => code.startsWith('super(', start);
    const firstOther = statements.findIndex((statement) => !copiedBy(statement) && !isSuper(statement));
    const copied = (firstOther < 0 ? statements : statements.slice(0, firstOther)).map(copiedBy);
    for (const member of node.body) {
      const isEmpty = member.type === 'PropertyDefinition' && !member.value && !member.static && !member.computed;
      if (isEmpty && member.key.type === 'Identifier' && copied.includes(member.key.name)) text.remove(member.start, member.end);
    }
  });
  return text.toString();
}
