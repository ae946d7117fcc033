import { expect, it } from 'vitest';
import { withCarriedCodeMoved, withCarriersLoading } from './carried.js';

const load = (code: string) => import(/* @vite-ignore */ addressOf(code));
const addressOf = (code: string) => `data:text/javascript;base64,${Buffer.from(code).toString('base64')}`;

it('tagged functions and methods exist from the first carrier on, and constants from when its class is loaded', async () => {
  const parts = withCarriedCodeMoved(`
    /** Doubles. @carriedBy Lamp */
    export function twice(n) { return 2 * n; }
    export class Table {
      rows = 3;
      /** @carriedBy Lamp */
      more() { return twice(this.rows); }
      /** @carriedBy Lamp Texture */
      fewer() { return this.rows - 1; }
      same() { return this.rows; }
    }`);
  const constants = withCarriedCodeMoved("/** @carriedBy Lamp */\nexport const SHADER = 'lamp';");
  const [core, shaders] = [await load(parts), await load(constants)];
  const table = new core.Table();
  expect([shaders.SHADER, core.twice, table.more, table.fewer, table.same()]).toEqual([undefined, undefined, undefined, undefined, 3]);

  const { Lamp, Texture } = await load(withCarriersLoading(`
    class Light { constructor(power) { this.power = power; } }
    export class Lamp extends Light {}
    export class Texture { constructor() { this.width = 1 } }`, [
    { file: addressOf(parts), carriers: 'Lamp', constant: false },
    { file: addressOf(parts), carriers: 'Lamp Texture', constant: false },
    { file: addressOf(constants), carriers: 'Lamp', constant: true },
  ]));
  expect([shaders.SHADER, table.fewer]).toEqual(['lamp', undefined]);
  expect([new Texture().width, table.fewer(), table.more]).toEqual([1, 2, undefined]);
  expect([new Lamp(5).power, table.more()]).toEqual([5, 6]);
  const { more } = table;
  new Lamp(1);
  expect(table.more, 'after a second lamp').toBe(more);
});

it.each([
  'class A { /** @carriedBy Lamp */ get size() { return 1; } }',
  'class A { /** @carriedBy Lamp */ size = 1; }',
  'class A extends B { /** @carriedBy Lamp */ draw() { super.draw(); } }',
  'function outer() { /** @carriedBy Lamp */ function inner() {} }',
])('a tag that cannot be honoured is refused: %s', (code) => {
  expect(() => withCarriedCodeMoved(code)).toThrow('@carriedBy must');
});
