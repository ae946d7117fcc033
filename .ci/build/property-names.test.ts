import ts from 'typescript';
import { expect, it } from 'vitest';
import { programOf } from '../api/program.js';
import { propertyNames } from './property-names.js';
import { shortProperties } from './short-names.js';

const FILES = new Map(Object.entries({
  '/app/foreign.d.ts': `
    export class Thing { theirs: number; shared: number; }
    export function take(options: { wanted?: number }): void;`,
  '/app/index.ts': `
    import { take, type Thing } from './foreign.js';
    class Inner { shared = 1; inside = 2; byKey = 3; byGeneric = 4; tested = 5; }
    class Other { elsewhere = 1; }
    interface Like { theirs: number; undeclared?: number; }
    interface More extends Thing { added: { nested: number }; }
    const own = { nested: 1 };
    export const peek = (thing: Thing) => (thing as More).added.nested + own.nested;
    const pick = <K extends string>(from: Record<K, number>, key: K) => from[key];
    export class Outer {
      shown = 1;
      private secret = new Inner();
      run(thing: Thing, text: string) {
        const like: Like = thing;
        const made: Like = { theirs: 1, undeclared: 2 };
        const options = { wanted: 1, unwanted: 2 };
        take(options);
        const { parsed } = JSON.parse(text) as { parsed: number };
        const maybe: { sometimes?: number } = text ? { sometimes: 1 } : {};
        const { secret } = this;
        return JSON.stringify({ saved: 1 }) + Object.keys({ listed: 1 }) + (like.undeclared ?? made.theirs) + { parsed }.parsed
          + thing.shared + secret.shared + secret.inside + secret['byKey'] + pick(secret, 'byGeneric') + ('tested' in secret)
          + maybe.sometimes + new Other().elsewhere;
      }
    }`,
}));

const program = programOf(['/app/index.ts'], { strict: true, target: ts.ScriptTarget.ES2022, lib: ['lib.es2022.d.ts'], types: [] }, FILES);
const found = propertyNames(program, ['/app/index.ts']);
const short = shortProperties(found);

it.each([
  'shown', 'run', 'theirs', 'undeclared', 'wanted', 'saved', 'listed', 'byKey', 'byGeneric', 'tested',
])('%s keeps its name', (name) => {
  expect(found.safe).not.toContain(name);
});

it('a name is shortened where only the library sees it, although a foreign type has it too', () => {
  expect(found.safe).toEqual(expect.arrayContaining(['shared', 'inside', 'secret', 'elsewhere', 'sometimes']));
});

it('what describes a foreign object keeps its name, however deep', () => {
  const owners = [...found.shortened].filter((node) => node.getText().startsWith('nested')).map((node) => node.getText());
  expect(owners).toEqual(['nested: 1']);
});

it('short names differ on one object, are shared between objects, and are marked on those that users hold', () => {
  expect(short.get('shared')).not.toBe(short.get('inside'));
  expect([short.get('shared'), short.get('inside')]).toContain(short.get('elsewhere'));
  expect([...short.values()].filter((name) => name === short.get('sometimes')), 'one that may be missing').toHaveLength(1);
  expect(short.get('secret')).toMatch(/^\$\w$/);
});
