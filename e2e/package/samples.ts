import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../support/server.js';

const docs = readdirSync(join(projectRoot, 'docs')).filter((name) => name.endsWith('.md'));

export const MANUAL = ['README.md', ...docs.map((name) => `docs/${name}`)];

/** A page's fenced blocks in these languages, with the lines on which they begin. */
export function blocksIn(page: string, ...languages: string[]) {
  const text = readFileSync(join(projectRoot, page), 'utf8');
  return [...text.matchAll(/^ *```(\w*)\r?\n([^]*?)^ *```/gm)].filter(([, language]) => languages.includes(language))
    .map(({ 2: code, index }) => ({ page, code, line: text.slice(0, index).split('\n').length }));
}

export const samplesIn = (page: string) => blocksIn(page, 'ts', 'typescript', 'js', 'javascript');

export const firstProgram = () => samplesIn('README.md')[0].code;
