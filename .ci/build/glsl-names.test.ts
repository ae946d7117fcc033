import { expect, it } from 'vitest';
import { GlslNames } from './glsl-names.js';
import { print, simplify, tokenize } from './glsl-tokens.js';

const minified = (source: string) => print(simplify(tokenize(source)));

it.each([
  ['float a = b - -c; // why', 'float a=b- -c;\n'],
  ['a = b++ + +c;', 'a=b+++ +c;\n'],
  ['vec3(1.0, 0.50, 1.0 / 2.0) * 1000.0', 'vec3(1,.5,1./2.)*1e3\n'],
  ['x;\n#define A (1)\n#define B(x) x\ny;', 'x;\n#define A (1)\n#define B(x)x\ny;\n'],
])('%j loses only what the compiler does not need', (source, expected) => {
  expect(tokenize(minified(source))).toEqual(tokenize(expected));
  expect(minified(source).length).toBeLessThanOrEqual(expected.length);
});

it('a name changes alike in every file, unless the script or the driver knows it', () => {
  const files = [
    'uniform float gain; const float LIMIT = 2.0; float louder(float level) { return min(level * gain, LIMIT); }',
    'out vec4 color; void main() {\n#ifdef SOFT\nfloat level = louder(TAPS);\ncolor = vec4(level).xyzw;\n#endif\n}',
  ].map(tokenize);
  const names = new GlslNames(files, []);
  const [library, shader] = files.map((tokens) => print(names.shorten(tokens)));
  const shape = /^uniform float gain;const float (\w\w?)=2\.0;float (\w\w?)\(float (\w)\){return min\(\3\*gain,\1\);}\n$/;
  const louder = shape.exec(library)![2];
  expect(shader).toMatch(new RegExp(`void main\\(\\){\\n#ifdef SOFT\\nfloat (\\w)=${louder}\\(TAPS\\);\\w\\w?=vec4\\(\\1\\)\\.xyzw;`));
});
