import type { Page } from '@playwright/test';
import type { LightType } from '../kit/props.js';
import type { PeerName } from '../support/peers/names.js';
import type { Score } from './judge.js';
import type { penumbra, Trial } from './oracle.page.js';
import type * as tinted from './tinted.page.js';

export const LAYOUTS = ['solids', 'low-light', 'sheets', 'two-sided', 'slope', 'hills', 'pergola', 'tiny', 'huge', 'far-off'] as const;
export const CASTER_HEIGHTS = [1, 2, 4];
export const TINT_LAYOUTS = ['panes', 'stained', 'solids', 'shelves', 'tiny', 'far-off'] as const;
export const TINT_LIGHTS = {
  'Sun': { type: 'directional' }, 'Spot': { type: 'spot' },
  'Point in a cube': { type: 'point' }, 'Point in the atlas': { type: 'point', atlas: true },
} as const;

export function score(lab: Page, trial: Trial): Promise<Score> {
  return lab.evaluate(async (trial) => (await load('oracle')).score(trial), trial);
}

export function scorePeer(lab: Page, peer: PeerName, trial: Trial): Promise<{ tuned: number; untuned: number }> {
  return lab.evaluate(async ({ peer, trial }) => (await load('oracle')).scorePeer(peer, trial), { peer, trial });
}

export function measurePenumbra(lab: Page, type: LightType, height: number): Promise<ReturnType<typeof penumbra>> {
  return lab.evaluate(async ({ type, height }) => (await load('oracle')).penumbra(type, height), { type, height });
}

export function scoreTints(lab: Page, trial: tinted.TintTrial): Promise<ReturnType<typeof tinted.scoreTints>> {
  return lab.evaluate(async (trial) => (await load('tinted')).scoreTints(trial), trial);
}
