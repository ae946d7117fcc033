import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { demos } from '../scenes/index.js';
import { formatLink, parseLink } from './link.js';
import { LIGHT_PARAMETERS, PARAMETERS } from './parameters.js';

describe('links', () => {
  it('reads each kind of value', () => {
    const query = '?scene=gobo&t=2.5&ui=0&antialias=fxaa&camera=1,-2,3e1&targetFrameRate=off&compare=shadowFilter:5x5&scene.hour=9'
      + '&light.head-1.range=infinite&light.head-1.shadow.bias=0.001,0.002,2,4&light.x.name=Caf%C3%A9+%26+bar';
    expect(parseLink(query)).toEqual({
      problems: [],
      state: {
        'scene': 'gobo', 't': 2.5, 'ui': false, 'antialias': 'fxaa', 'camera': [1, -2, 30], 'targetFrameRate': null, 'scene.hour': 9,
        'compare': { key: 'shadowFilter', value: '5x5' },
        'light.head-1.range': Infinity,
        'light.head-1.shadow.bias': { constant: 0.001, slope: 0.002, polygonOffset: [2, 4] },
        'light.x.name': 'Café & bar',
      },
    });
  });

  it('reads skies, fog, profiles and the six gobos of a point, and writes them as they were', () => {
    const query = 'scene=studio&alpha=1&fog=smooth:0.5,0.6,0.7,2,30&background=none&environment=daylight:1,2,3,0.5,0.2,0.2,0.2'
      + '&backdrop=.%2Fsky.hdr&modelView=2&light.a.gobo=dots,star,dots,star,rings,rings&light.a.profile=batwing';
    const { state, problems } = parseLink(query);
    expect([problems, state.background, state.fog]).toEqual([[], null, { color: [0.5, 0.6, 0.7], curve: 'smooth', near: 2, far: 30 }]);
    expect(formatLink(state)).toBe(query);
  });

  it.each([
    'fog=1,1,1', 'fog=1,1,1,9,2', 'environment=night', 'environment=javascript:1', 'environment=daylight:0,0,0,0,0,0,0',
    'light.a.gobo=dots,star', 'light.a.profile=lamp',
    't=abc', 't=', 't=NaN', 't=Infinity', 't=0x10', 'exposure=1,5', 'scene=nowhere', 'bloom=maybe', 'camera=1,2', 'camera=1,,3',
    'compare=scene:gobo', 'compare=haze', 'compare=constructor:1', 'light.a.rotation=0,0,0,0', 'light.a.falloff=0,0,0',
    'light.a.shadow.splits=5,2', 'light.a.gobo=../x',
  ])('ignores %s, says why, and keeps the rest', (parameter) => {
    const { state, problems } = parseLink(`${parameter}&haze=0.1`);
    expect(state).toEqual({ haze: 0.1 });
    expect(problems).toEqual([expect.stringContaining(`${parameter} was ignored: it must be`)]);
  });

  it('clamps numbers, and says so', () => {
    expect(parseLink('mapSize=1e999&exposure=-1')).toEqual({
      state: { mapSize: 16384, exposure: 0 },
      problems: ['mapSize=1e999 is out of range, so 16384 is used.', 'exposure=-1 is out of range, so 0 is used.'],
    });
  });

  it('names unknown parameters, but not those that sharing sites add', () => {
    expect(parseLink('mapsize=512&__proto__=1&light.a.toString=1&utm_source=x&fbclid=y').problems).toEqual([
      'There is no parameter "mapsize". Did you mean "mapSize"?',
      'There is no parameter "__proto__".',
      'There is no parameter "light.a.toString".',
    ]);
  });

  it("leaves the user's own picture out", () => {
    expect(formatLink({ 'light.a.gobo': { width: 1, height: 1, data: [0, 0, 0, 0] }, 't': 1, 'scene': 'gobo' })).toBe('scene=gobo&t=1');
  });

  it('accepts every scene', () => {
    for (const scene of Object.keys(demos)) expect(parseLink(`scene=${scene}`).state).toEqual({ scene });
  });

  it('writes whatever it has read so that it reads the same again, without complaint', () => {
    const key = fc.constantFrom(...Object.keys(PARAMETERS), ...Object.keys(LIGHT_PARAMETERS).map((name) => `light.a.${name}`));
    const words = fc.constantFrom('auto', 'off', 'infinite', '1', 'spot', 'bias:off', 'haze:1e30', 'window', '3x3');
    const numbers = fc.array(fc.double({ noNaN: true }).map((n) => n + 0), { minLength: 1, maxLength: 4 }).map(String);
    fc.assert(fc.property(fc.array(fc.tuple(key, fc.oneof(words, numbers, fc.string({ unit: 'grapheme' })))), (pairs) => {
      const { state } = parseLink(new URLSearchParams(pairs).toString());
      expect(parseLink(formatLink(state))).toEqual({ state, problems: [] });
    }), { seed: 1, numRuns: 500 });
  });
});
