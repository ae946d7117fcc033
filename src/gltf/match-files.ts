import { segments, unescape } from './names.js';

/** macOS stores accents decomposed, and it and Windows ignore case. */
function fold(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

/**
 * The files that `uri`, written in the model at `modelPath`, most probably means. A file picker flattens folders and
 * exporters leave absolute paths, so short of an exact match, those whose paths end most alike win.
 */
export function matchFiles<T extends { path: string }>(files: readonly T[], modelPath: string, uri: string): T[] {
  const wanted = [unescape(uri), uri, unescape(uri.replace(/[?#].*/, ''))].map((name) => segments(`${modelPath}/../${name}`));
  const score = (path: string[], parts: string[], spelling: number): number => {
    let alike = 0;
    while (alike < Math.min(path.length, parts.length) && fold(path.at(-1 - alike)!) === fold(parts.at(-1 - alike)!)) alike++;
    if (!alike) return 0;
    const whole = alike === path.length && alike === parts.length;
    const sameCase = path.slice(-alike).join('/') === parts.slice(-alike).join('/');
    return (whole ? 1e6 : alike * 10) + (sameCase ? 5 : 0) - spelling;
  };
  const scores = files.map(({ path }) => Math.max(...wanted.map((parts, spelling) => score(segments(path), parts, spelling))));
  const best = scores.reduce((a, b) => Math.max(a, b), 1);
  return files.filter((_, i) => scores[i] === best);
}
