export function unescape(uri: string): string {
  return uri.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

/** A path's parts, with either kind of slash and with `.` and `..` resolved. */
export function segments(path: string): string[] {
  const parts: string[] = [];
  for (const part of path.split(/[\\/]/)) {
    if (part === '..') parts.pop();
    else if (part && part !== '.') parts.push(part);
  }
  return parts;
}

export function baseName(path: string): string {
  return segments(path).pop() ?? '';
}

/** The addresses to try for `uri`, in order. A server cannot be searched, so these are the usual slips alone. */
export function candidateUrls(uri: string, base: string): string[] {
  const path = uri.replaceAll('\\', '/');
  const escape = (name: string): string => name.split('/').map(encodeURIComponent).join('/');
  const name = unescape(path);
  const respelt = [name.normalize('NFC'), name.toLowerCase()].filter((other) => other !== name);
  const guesses = /^([a-z]:|file:)/i.test(path)
    ? [escape(baseName(name))]
    : [path, ...(/[%#?]/.test(path) ? [escape(path)] : []), ...respelt.map(escape)];
  return [...new Set(guesses.map((guess) => new URL(guess, base).href))];
}
