import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { type IesProfile, loadIes } from './index.js';

const RADIANS = Math.PI / 180;
const range = (from: number, to: number, step: number) =>
  Array.from({ length: Math.round((to - from) / step) + 1 }, (_, i) => +(from + i * step).toFixed(4));

function file({
  head = 'IESNA:LM-63-2002\n[MANUFAC] Société Lumière\nTILT=NONE', lamps = '1 1000', multiplier = 1, type = 1, size = '2 0 0 0',
  ballast = '1 1 12.5', vertical = range(0, 90, 22.5), horizontal = [0], candela = (v: number, _h: number) => 1000.5 - 10 * v,
} = {}) {
  return [
    head, `${lamps} ${multiplier} ${vertical.length} ${horizontal.length} ${type} ${size}`, ballast, vertical.join(' '),
    horizontal.join(' '), ...horizontal.map((h) => vertical.map((v) => candela(v, h)).join(' ')), '',
  ].join('\n');
}

/** Reads the shape as a GPU does: decoded, then blended. */
function candelaAt({ peak, shape: { width, height, data } }: IesProfile, polar: number, azimuth: number) {
  const texel = (x: number, y: number) => {
    const value = data[4 * (y * width + x)] / 255;
    return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
  };
  const [x, y] = [azimuth / 360 * (width - 1), polar / 180 * (height - 1)];
  const row = (at: number) => texel(Math.floor(x), at) * (1 - x % 1) + texel(Math.ceil(x), at) * (x % 1);
  return peak * (row(Math.floor(y)) * (1 - y % 1) + row(Math.ceil(y)) * (y % 1));
}

function towards(profile: IesProfile, [x, y, z]: number[]) {
  return candelaAt(profile, Math.acos(-z) / RADIANS, (Math.atan2(y, x) / RADIANS + 360) % 360);
}

const expectNear = (actual: number, expected: number, share = 0.01) => expect(Math.abs(actual / expected - 1)).toBeLessThan(share);
const failure = (source: unknown, options?: object) => loadIes(source as string, options).then(() => null, (error) => error);

describe('type C', () => {
  it('gives a round beam, its header and its flux', async () => {
    const profile = await loadIes(file({ vertical: range(0, 90, 2.5), candela: (v) => 100 * Math.cos(v * RADIANS) }));
    expect(profile).toMatchObject({ peak: 100, ratedLumens: 1000, watts: 12.5, spread: 89, keywords: { MANUFAC: 'Société Lumière' } });
    expectNear(profile.lumens, 100 * Math.PI, 0.001);
    expectNear(candelaAt(profile, 60, 123), 50);
    expect(candelaAt(profile, 91, 0)).toBe(0);
    expect([...profile.shape.data.subarray(0, 8)]).toEqual(Array(8).fill(255));
  });

  it.each([
    ['quadrants', range(0, 90, 30), { 30: 30, 150: 30, 210: 30, 330: 30, 270: 90, 105: 75 }],
    ['halves about 0-180', range(0, 180, 22.5), { 45: 45, 315: 45, 200: 160 }],
    ['halves about 90-270', range(90, 270, 45), { 135: 135, 45: 135, 0: 180, 300: 240 }],
    ['halves from -90', range(-90, 90, 45), { 45: 45, 135: 45, 315: -45, 225: -45 }],
    ['halves from 270 through 0', [270, 315, 0, 45, 90], { 45: 45, 135: 45, 315: 315, 225: 315 }],
    ['no symmetry', range(0, 360, 45), { 45: 45, 270: 270 }],
    ['no symmetry, and no 360', range(0, 270, 90), { 180: 180, 315: 135, 360: 0 }],
    ['uneven planes', [0, 5, 62.5, 71, 180], { 62.5: 62.5, 289: 71 }],
  ])('%s', async (_, horizontal, planes) => {
    const profile = await loadIes(file({ horizontal, candela: (_v, h) => 200 + h }));
    for (const [azimuth, plane] of Object.entries(planes)) expectNear(candelaAt(profile, 45, +azimuth), 200 + plane);
  });

  it('an uplight is dark below', async () => {
    const profile = await loadIes(file({ vertical: [90, 135, 180], candela: (v) => v - 90 }));
    expect([0, 45, 89].map((polar) => candelaAt(profile, polar, 0))).toEqual([0, 0, 0]);
    expectNear(candelaAt(profile, 180, 0), 90);
  });

  it('mid-zone angles leave no hole at the poles', async () => {
    expectNear((await loadIes(file({ vertical: range(5, 175, 10), candela: () => 10 }))).lumens, 40 * Math.PI, 1e-6);
  });

  it('keeps a beam one degree wide', async () => {
    const beam = (v: number) => 1e6 * 2 ** -((v / 0.5) ** 2);
    const profile = await loadIes(file({ vertical: [...range(0, 2, 0.1), 5, 90], candela: beam }));
    for (const polar of [0, 0.3, 0.5, 0.8]) expectNear(candelaAt(profile, polar, 0), beam(polar));
    expect(profile.shape.height).toBeLessThanOrEqual(2048);
  });
});

describe('types A and B', () => {
  const flood = { vertical: range(-60, 80, 5), horizontal: range(-70, 70, 5), candela: (v: number, h: number) => 1000 + 8 * v + 3 * h };
  const [sin, cos] = [Math.sin, Math.cos].map((f) => (degrees: number) => f(degrees * RADIANS));
  const ways = {
    2: (v: number, h: number) => [sin(h), cos(h) * sin(v), -cos(h) * cos(v)],
    3: (v: number, h: number) => [cos(v) * sin(h), sin(v), -cos(v) * cos(h)],
  };

  it.each([2, 3] as const)('type %i has up along +Y and right along +X', async (type) => {
    const profile = await loadIes(file({ ...flood, type }));
    for (const [v, h] of [[0, 0], [50, 60], [-50, 60], [70, -45], [-20, -65]]) {
      expectNear(towards(profile, ways[type](v, h)), flood.candela(v, h));
    }
    expect([ways[type](-65, 0), ways[type](0, 75), [0, 0, 1]].map((way) => towards(profile, way))).toEqual([0, 0, 0]);
  });

  it.each([2, 3] as const)('type %i mirrors angles that begin at 0', async (type) => {
    const profile = await loadIes(file({ ...flood, type, vertical: range(0, 90, 10), horizontal: range(0, 90, 10) }));
    expectNear(towards(profile, ways[type](-40, -30)), flood.candela(40, 30));
    const even = await loadIes(file({ type, vertical: range(-90, 90, 10), horizontal: range(0, 90, 10), candela: () => 1 }));
    expectNear(even.lumens, 2 * Math.PI);
  });
});

describe('the header', () => {
  it.each([
    ['A lamp of 1986', 0.5], ['IESNA91', 0.5], ['IESNA:LM-63-1991', 0.5],
    ['IESNA:LM-63-1995', 1], ['IESNA: LM-63-2002', 1], ['IES:LM-63-2019', 1],
  ])('%s takes its factors', async (version, second) => {
    const text = file({ head: `${version}\nTILT=NONE`, multiplier: 3, ballast: '0.9 0.5 10', candela: () => 100 });
    expect((await loadIes(text)).peak).toBeCloseTo(270 * second);
  });

  it('reads absolute photometry, blank factors and noise', async () => {
    const profile = await loadIes(file({ lamps: '1 -1', ballast: '0 0 0', candela: (v) => 50 - v }));
    expect(profile).toMatchObject({ peak: 50, ratedLumens: null });
    expect(candelaAt(profile, 80, 0)).toBe(0);
  });

  it.each(['TILT=INCLUDE\n1\n3\n0 45 90\n1.0, 0.9, 0.8', 'TILT=lamp 2.tlt', ' tilt = none ', 'TILT=include.tlt'])('%j', async (head) => {
    expect((await loadIes(file({ head }))).shape).toEqual((await loadIes(file())).shape);
  });

  it('reads keywords in the code page that it is told', async () => {
    const bytes = Buffer.from(file({ head: '[MANUFAC] \xd1\xe2\xe5\xf2\nTILT=NONE' }), 'latin1');
    expect((await loadIes(bytes, { encoding: 'windows-1251' })).keywords.MANUFAC).toBe('Свет');
  });

  it('gathers keywords', async () => {
    const head = 'IESNA91\nA label\n[lamp]  One\n[MORE] and two\n[_X] TILT=3 <b>\n[LAMP] Three\n[TEST]\n[__proto__] x\nTILT=NONE';
    expect((await loadIes(file({ head }))).keywords)
      .toEqual({ OTHER: 'A label', LAMP: 'One and two\nThree', _X: 'TILT=3 <b>', __PROTO__: 'x' });
  });

  it.each([
    ['1 1 4 0.5', { width: 0.3048, length: 1.2192, height: 0.1524, round: false }],
    ['2 -.12 0 0', { width: 0.12, length: 0.12, height: 0, round: true }],
    ['2 -0.100-0.200 0', { width: 0.1, length: 0.2, height: 0, round: true }],
  ])('gives the opening %s in metres', async (size, opening) => {
    expect((await loadIes(file({ size }))).opening).toEqual(opening);
  });
});

describe('as it is saved', () => {
  const text = file({ horizontal: [0, 90] });
  const inNumbers = (change: (numbers: string) => string) => text.replace(/(?<=NONE\n)[^]*/, change);
  it.each(Object.entries({
    'CRLF': text.replaceAll('\n', '\r\n'),
    'CR': text.replaceAll('\n', '\r'),
    'CR CR LF': text.replaceAll('\n', '\r\r\n'),
    'commas': inNumbers((numbers) => numbers.replaceAll(' ', ',')),
    'commas and spaces': inNumbers((numbers) => numbers.replaceAll(' ', ', ')),
    'decimal commas': inNumbers((numbers) => numbers.replaceAll('.', ',')),
    'decimal commas and semicolons': inNumbers((numbers) => numbers.replaceAll('.', ',').replaceAll(' ', ';')),
    'thousands': inNumbers((numbers) => numbers.replaceAll('1000', '1,000')),
    'exponents': inNumbers((numbers) => numbers.replaceAll('1000.5', '1.0005E+003')),
    'a number a line': inNumbers((numbers) => numbers.replaceAll(' ', '\n\t')),
    'junk at the end': `${text}END\n1,5 [BLOCK]\x1a\0\0`,
    'no last line break': text.trim(),
    'a mark in text': `\ufeff${text}`,
    'UTF-8 with a mark': Buffer.from(`\ufeff${text}`),
    'UTF-16': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'UTF-16, big-endian, with no mark': Buffer.from(text, 'utf16le').swap16(),
    'Windows-1252': Buffer.from(text, 'latin1'),
    'a file': new File([text], 'a.txt'),
    'a buffer': new TextEncoder().encode(text).buffer,
  }))('%s', async (_, source) => {
    expect(await loadIes(source)).toEqual(await loadIes(text));
  });
});

describe('faults', () => {
  it.each([
    ['', 'WRONG_FORMAT', 'empty'],
    ['<!DOCTYPE html>\n<p>Not found', 'WRONG_FORMAT', 'HTML'],
    ['Maker\r\n1\r\n1\r\n24\r\n15\r\n', 'WRONG_FORMAT', 'EULUMDAT'],
    [Buffer.from('PK\x03\x04'), 'WRONG_FORMAT', 'zip'],
    [file().slice(0, 30), 'TRUNCATED', 'TILT'],
    [file().replace(/ \S+\n$/, ''), 'TRUNCATED', '4 of its 5 intensities'],
    [file().replace(' 5 1 1 ', ' 2000000000 1 1 '), 'TRUNCATED', '2000000000 vertical'],
    [file().replace('775.5', 'n/a'), 'INVALID', 'line 8 has "n/a"'],
    [file().replace('1000.5 ', '1000.5'), 'INVALID', '"1000.5775.5"'],
    [file({ type: 4 }), 'INVALID', 'type is 4'],
    [file({ vertical: [0, 50, 40] }), 'INVALID', 'number 3 is 40'],
    [file({ vertical: [] }), 'INVALID', '0 vertical'],
    [file({ candela: () => 0 }), 'INVALID', 'no light'],
    [file({ multiplier: 1e308 }), 'INVALID', 'multiplier'],
    [new Uint8Array(2 ** 24 + 1), 'TOO_LARGE', '16777216'],
  ])('%#', async (source, code, words) => {
    expect(await failure(source)).toMatchObject({ code: `IES_${code}`, message: expect.stringContaining(words) });
  });

  it('names the file, and refuses wrong arguments', async () => {
    expect((await failure(new File(['x'], 'wall.ies'))).message).toMatch(/^wall\.ies: /);
    const errors = await Promise.all([failure(null), failure(7), failure(file(), { singal: 1 }), failure(file(), { encoding: 'x' })]);
    expect(errors.map(({ code }) => code)).toEqual(Array(4).fill('INVALID_VALUE'));
  });

  it('any damage gives a sound profile or a coded error', async () => {
    const text = file({ horizontal: [0, 90, 180] });
    const edit = fc.tuple(fc.nat(text.length), fc.nat(4), fc.constantFrom('', '-', ',', ' 0 ', '9e9', '.', '\n', '1e999'));
    await fc.assert(fc.asyncProperty(edit, async ([at, cut, added]) => {
      const result = await loadIes(text.slice(0, at) + added + text.slice(at + cut)).catch((error) => error);
      if (result instanceof Error) expect(result).toMatchObject({ code: expect.stringMatching(/^IES_/) });
      else expect([result.peak, result.lumens].every(Number.isFinite)).toBe(true);
    }), { seed: 3, numRuns: 300 });
  });
});

describe('from a server', () => {
  const server = createServer(({ url }, response) => {
    if (url === '/lamp.ies') response.end(file());
    else if (url === '/huge.ies') response.writeHead(200, { 'content-length': 1e9 }).write('I');
    else if (url === '/endless.ies') response.write(Buffer.alloc(2 ** 24 + 1));
    else if (url === '/slow.ies') response.write('I');
    else response.writeHead(404).end();
  });
  const at = (name: string) => `http://127.0.0.1:${(server.address() as AddressInfo).port}/${name}.ies`;
  beforeAll(() => new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve)));
  afterAll(() => server.close().closeAllConnections());

  it('loads, and says why it cannot', async () => {
    expect((await loadIes(new URL(at('lamp')))).peak).toBe(1000.5);
    expect(await failure(at('gone'))).toMatchObject({ code: 'IES_FETCH_FAILED', message: expect.stringMatching(/gone\.ies.*404/) });
    for (const name of ['huge', 'endless']) expect((await failure(at(name))).code).toBe('IES_TOO_LARGE');
  });

  it('is cancelled', async () => {
    expect((await failure(at('slow'), { signal: AbortSignal.timeout(20) })).name).toBe('TimeoutError');
    expect(await failure(file(), { signal: AbortSignal.abort('why') })).toBe('why');
  });
});
