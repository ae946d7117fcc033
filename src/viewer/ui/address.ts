import type { Viewer } from '../app/viewer.js';
import { formatLink, parseLink } from '../state/link.js';
import { DEFAULTS, type State } from '../state/parameters.js';
import { throttle } from './dom.js';
import { dismiss, notify } from './notices.js';

/** Safari throws after a hundred changes of address in half a minute. */
const WRITE_MILLISECONDS = 400;

export function linkTo(state: State): string {
  const url = new URL(location.href);
  url.search = formatLink(state);
  return url.href;
}

export function prefersStillness(): boolean {
  return matchMedia('(prefers-reduced-motion: reduce)').matches;
}

/** Opens the state in the address, and from then on keeps the two in step. Each scene is a step in the history. */
export function followAddress(viewer: Viewer): void {
  let latest: State = {};
  let unread: string[] = [];
  const report = (problems: string[]): void => notify('link', 'warning', 'Part of this link could not be used', problems);

  function read(): void {
    const { state, problems } = parseLink(location.search);
    latest = state;
    unread = problems;
    if (problems.length) report(problems);
    else dismiss('link');
    void viewer.open(prefersStillness() ? { t: 0, ...state } : state).then(() => (unread = []));
  }

  function write(): void {
    if (linkTo(latest) !== location.href) history.replaceState(null, '', linkTo(latest));
  }
  const writeSoon = throttle(write, WRITE_MILLISECONDS);

  function follow(): void {
    if ((viewer.state.scene ?? DEFAULTS.scene) !== (latest.scene ?? DEFAULTS.scene)) {
      // The step being left must first get the changes that it is still owed.
      write();
      history.pushState(null, '', linkTo(viewer.state));
    }
    latest = viewer.state;
    writeSoon();
  }

  viewer.on('problems', (problems) => report([...unread, ...problems]));
  read();
  viewer.on('state', follow);
  addEventListener('popstate', read);
}
