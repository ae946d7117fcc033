import { codecFor, PARAMETERS, type State } from './parameters.js';

/** Sites add these to links that are shared through them. */
const TRACKING = /^(utm_\w+|\w*clid|ref|igshid|mc_\w+)$/;
const ORDER = Object.keys(PARAMETERS);

function shorten(text: string): string {
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

/** Reads what it can of a query string, and says what it could not. */
export function parseLink(query: string): { state: State; problems: string[] } {
  const state: Record<string, unknown> = {};
  const problems: string[] = [];
  for (const [key, text] of new URLSearchParams(query)) {
    const codec = codecFor(key);
    if (!codec) {
      const alike = ORDER.find((name) => name.toLowerCase() === key.toLowerCase());
      if (!TRACKING.test(key)) problems.push(`There is no parameter "${shorten(key)}".${alike ? ` Did you mean "${alike}"?` : ''}`);
      continue;
    }
    let clamped = false;
    const value = codec.parse(text, () => (clamped = true));
    if (value === undefined) problems.push(`${key}=${shorten(text)} was ignored: it must be ${codec.expected}.`);
    else state[key] = value;
    if (value !== undefined && clamped) problems.push(`${key}=${shorten(text)} is out of range, so ${codec.format(value)} is used.`);
  }
  return { state: state as State, problems };
}

/** The query string, without its "?". The same state always gives the same text. */
export function formatLink(state: State): string {
  const rank = (key: string): number => (ORDER.includes(key) ? ORDER.indexOf(key) : ORDER.length);
  return Object.entries(state)
    .sort(([a], [b]) => rank(a) - rank(b))
    .flatMap(([key, value]) => {
      const text = codecFor(key)?.format(value);
      return text === undefined ? [] : `${key}=${encodeURIComponent(text).replaceAll('%2C', ',').replaceAll('%3A', ':')}`;
    })
    .join('&');
}
