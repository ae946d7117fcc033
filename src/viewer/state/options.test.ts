import { expect, it } from 'vitest';
import { resolveOptions } from './options.js';

it('lays the scene, the preset and the user over the defaults', () => {
  const options = resolveOptions({ exposure: 1, toneMapping: 'aces' }, { exposure: 5, shadowFilter: '3x3' }, 'phone', { quality: 'high' });
  expect(options).toMatchObject({ exposure: 5, toneMapping: 'aces', shadowFilter: '5x5', antialias: true });
  expect(resolveOptions({}, {}, 'phone', { shadowFilter: 'off' })).toMatchObject({ shadowFilter: 'off', antialias: 'fxaa' });
});

it('lets a preset take bloom away, but only the user add it', () => {
  expect(resolveOptions({}, { bloom: true }, 'low', {}).bloom).toBe(false);
  expect(resolveOptions({}, { bloom: false }, 'high', {}).bloom).toBe(false);
  expect(resolveOptions({}, { bloom: false }, 'low', { bloom: true }).bloom).toBe(true);
});
