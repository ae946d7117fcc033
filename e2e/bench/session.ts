import { chromium, expect } from '@playwright/test';
import { type Driver, launchOptions } from '../support/browser.js';
import { watchProblems } from '../support/problems.js';
import { openLab } from '../support/test.js';
import type * as benchPage from './bench.page.js';

type Api = typeof benchPage;
export type Session = Parameters<Parameters<typeof inBrowser>[1]>[0];

export type Times = Record<'frameMs' | 'scriptMs' | 'draws' | 'shadowTriangles', number>;

export const ROUNDS = Number(process.env.ROUNDS ?? 5);
export const FRAMES = 4;
export const [WIDTH, HEIGHT] = (process.env.SIZE ?? '960x540').split('x').map(Number);

export const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
export const median = (values: number[]) => {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[sorted.length >> 1] + sorted[sorted.length - 1 >> 1]) / 2;
};

/** A browser of its own for each measurement, so that none inherits another's heap or compiled code. */
export async function inBrowser<T>(driver: Driver, measure: (session: Awaited<ReturnType<typeof open>>) => Promise<T>) {
  const browser = await chromium.launch(launchOptions(driver));
  try {
    const session = await open(await browser.newPage());
    const result = await measure(session);
    expect(await session.takeProblems()).toEqual([]);
    return result;
  } finally {
    await browser.close();
  }
}

async function open(page: Parameters<typeof openLab>[0]) {
  const takeProblems = await watchProblems(page);
  await openLab(page, '?isolated');
  const call = <K extends keyof Api>(name: K, ...args: Parameters<Api[K]>): Promise<Awaited<ReturnType<Api[K]>>> =>
    page.evaluate(async ({ name, args }) => (await load('bench'))[name](...args), { name, args });
  return { call, takeProblems, devtools: await page.context().newCDPSession(page) };
}

/**
 * Times runners in turns, so that a change in the machine's load falls on all alike. A figure is the median over the
 * rounds of the round's mean, which keeps the cost of the occasional frame that refills a cache.
 */
export async function race({ call }: Session, ids: number[], frames = FRAMES) {
  const rounds = ids.map(() => [] as ReturnType<Api['timeFrames']>[]);
  for (const id of ids) await call('timeFrames', id, frames);
  for (let i = 0; i < ROUNDS; i++) for (const [at, id] of ids.entries()) rounds[at].push(await call('timeFrames', id, frames));
  return rounds.map((own) => {
    const typical = (key: keyof (typeof own)[0][0]) => median(own.map((timed) => mean(timed.map((frame) => frame[key]))));
    return Object.fromEntries((['frameMs', 'scriptMs', 'draws', 'shadowTriangles'] as const).map((key) => [key, typical(key)])) as Times;
  });
}
