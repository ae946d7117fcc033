import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { root } from '../entries.js';
import { lintShader } from './rules.js';
import { functionsOf, readShader } from './source.js';

const folder = join(root, 'glsl');
const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.glsl'));

it.each(files)('glsl/%s suits Direct3D, Metal and Adreno', (file) => {
  const code = readShader(join(folder, file));
  expect(lintShader(code)).toEqual([]);
  if (/\.(vert|frag)\./.test(file)) expect([...functionsOf(code).keys()]).toContain('main');
});

const SHADOW = 'uniform highp sampler2DShadow near, far;\n';
const TAP = 'float tap(vec2 at) { return texture(map, at).r; }\n';
const FETCH = 'const int SIDE = 9;\nfloat row(int y) { for (int x = 0; x < SIDE; x++) sum += texelFetch(map, ivec2(x, y), 0).r; }\n';
const main = (body: string) => `void main() {\n${body}\n}`;

it.each([
  [SHADOW + main('lit = textureLod(far, at, 0.0);'), 'textureLod reads the shadow sampler far'],
  [SHADOW + main('lit = texture(near, at);'), 'texture reads the shadow sampler near'],
  [SHADOW + main('lit = textureGrad(near, at, dx, vec2(0.0));'), 'zero gradients'],
  ['float lit(highp sampler2DShadow map, vec3 at) { return textureProj(map, at.xyzz); }', 'shadow sampler map'],
  [main('for (int i = 0; i < count; i++) sum += texture(map, at);'), 'a loop in main takes a gradient'],
  [main('while (more) if (odd) { a++; } else { sum += dFdx(at); }'), 'takes a gradient'],
  [`${TAP}#define TAP(x) tap(vec2(x))\n${main('if (more) do { sum += TAP(i); } while (++i < count);')}`, 'takes a gradient'],
  [FETCH + main('for (int y = -4; y <= 4; y++) row(y);'), 'nested loops in main'],
  [FETCH + main('do { row(y); } while (++y < ROWS);'), 'nested loops in main'],
  [FETCH + main('for (int y = 0; y < 15; y += 2) row(y);'), 'nested loops in main'],
  [FETCH + main('while (y < ROWS) { row(y); y += 1; }'), 'nested loops in main'],
  ['struct Lamp { vec3 place; };', 'struct Lamp'],
  ['void fill(int n, inout float weights[4]) {}', 'writes an array back'],
  ['layout(std140) uniform Sky { vec4 a; vec3 up; };', '"vec3 up" in the block Sky'],
  ['uniform Sky { vec4 a; };', 'needs layout(std140)'],
  ['uniform sampler2D sceneDepth;', 'sceneDepth holds depth or data'],
  ['float tap(mediump samplerCube cube) { return 0.0; }', 'declare it highp'],
])('the lint refuses %j', (code, objection) => {
  expect(lintShader(code)).toEqual([expect.stringContaining(objection)]);
});

it.each([
  SHADOW + main('do { lit += textureGrad(near, vec3(at, z), vec2(0.0), vec2(0.0)); } while (++i < count);'),
  TAP + main('do { i++; } while (i < count);\nfor (;;) { i--; }\nsum = tap(at);'),
  FETCH + main('for (int y = 0; y < 7; y++) row(y);'),
  FETCH + main('for (int y = 0; y < 14; y += 2) row(y);'),
  FETCH + main('do { match = row(y); } while (match < 0.2);'),
  FETCH + main('for (int y = 0; y < rows; y++) row(y);'),
  'layout(std140) uniform Sky { mat4 a; vec4 b[9]; };',
])('the lint allows %j', (code) => {
  expect(lintShader(code)).toEqual([]);
});
