import type { Fail } from './source.js';

/** The measured intensities. Angles are in degrees, in rising order. */
export interface Web {
  readonly type: 'C' | 'B' | 'A';
  readonly vertical: readonly number[];
  readonly horizontal: readonly number[];
  /** In candela, with every factor applied: all the vertical angles of the first horizontal one, then those of the next. */
  readonly candela: readonly number[];
}

/** What the header says. */
export interface IesHeader {
  /** The header's `[KEYWORD]` lines, by their names in capitals. Lines with no keyword are under `OTHER`. */
  readonly keywords: Readonly<Record<string, string>>;
  /** What all the bare lamps are rated at, or null if the photometry is absolute, as it is for LEDs. */
  readonly ratedLumens: number | null;
  /** The power drawn, or 0 if the file does not say. */
  readonly watts: number;
  /** The size of the part that shines, in metres; all 0 for a point. */
  readonly opening: { readonly width: number; readonly length: number; readonly height: number; readonly round: boolean };
}

const METRES_PER_FOOT = 0.3048;
const OTHER_FORMATS: [RegExp, string][] = [
  [/^\s*$/, 'it is empty'],
  [/^PK\W/, 'it is a zip archive. Unpack it first'],
  [/<(!doctype html|html|head|body)\b/i, 'it is an HTML page, not an IES file. Check the address'],
  [/^\s*[<{]/, 'it is XML or JSON, such as TM-33, and not LM-63. Ask the manufacturer for the .ies file'],
  [/^.*[\r\n]+ *[0-3] *[\r\n]+ *[0-4] *[\r\n]+ *\d+ *[\r\n]/, 'it is a EULUMDAT (.ldt) file. Ask the manufacturer for the .ies file'],
];

function readKeywords(header: string): Record<string, string> {
  const keywords: Record<string, string> = {};
  let name = 'OTHER';
  for (const line of header.split(/[\r\n]+/)) {
    const [, keyword = 'OTHER', rest] = /^\s*(?:\[([^\]]*)])?([^]*)/.exec(line)!;
    const isMore = /^more$/i.test(keyword);
    if (!isMore) name = keyword.trim().toUpperCase();
    const text = rest.trim();
    if (text) keywords[name] = keywords[name] ? `${keywords[name]}${isMore ? ' ' : '\n'}${text}` : text;
  }
  return keywords;
}

/** Reads numbers one after another, whatever lines they are on. What follows the last one that is asked for is never seen. */
function numberReader(text: string, start: number, fail: Fail): (count: number, what: string) => number[] {
  // A sign also separates numbers: in files with fixed columns, a wide negative one touches its neighbour.
  const pattern = /[\s,;]*([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)(?![\d.])/iy;
  let at = start;
  return (count, what) => {
    const numbers: number[] = [];
    for (pattern.lastIndex = at; numbers.length < count; at = pattern.lastIndex) {
      const value = Number(pattern.exec(text)?.[1]);
      if (!Number.isFinite(value)) {
        const found = /[^\s,;]{1,20}/.exec(text.slice(at));
        if (!found || /^(END|[^ -~]+)$/i.test(found[0])) {
          fail('TRUNCATED', `it ends after ${numbers.length} of its ${count} ${what}. Download it again`);
        }
        const line = text.slice(0, at + found.index).split(/\r*\n|\r/).length;
        fail('INVALID', `line ${line} has "${found[0]}" where one of its ${what} should be`);
      }
      numbers.push(value);
    }
    return numbers;
  };
}

function checkAngles(angles: number[], kind: string, low: number, high: number, fail: Fail): void {
  // Angles that were summed in single precision may overshoot their end.
  const wrong = angles.findIndex((angle, i) => angle < (i ? angles[i - 1] : low - 0.01) || angle > high + 0.01);
  if (wrong < 0) return;
  fail('INVALID', `its ${kind} angles must rise from ${low} to ${high} at most, but number ${wrong + 1} is ${angles[wrong]}`);
}

function readNumbers(text: string, start: number, hasTilt: boolean, year: number, fail: Fail): Omit<IesHeader, 'keywords'> & { web: Web } {
  const read = numberReader(text, start, fail);
  // These say how a discharge lamp dims when it is tilted from the pose in which it was measured.
  if (hasTilt) read(2 * read(2, 'tilt values')[1], 'tilt values');
  const [lamps, lumensEach, multiplier, rows, columns, typeNumber, unit, width, length, height, ballast, ballastLamp, watts]
    = read(13, 'header values');
  const type = (['C', 'B', 'A'] as const)[typeNumber - 1] ?? fail('INVALID', `its photometric type is ${typeNumber}, not 1, 2 or 3`);
  if (![rows, columns].every((count) => Number.isInteger(count) && count > 0)) {
    fail('INVALID', `it declares ${rows} vertical and ${columns} horizontal angles, and needs a whole number of each, 1 or more`);
  }
  const vertical = read(rows, 'vertical angles');
  const listed = read(columns, 'horizontal angles');
  // Files converted from EULUMDAT run from 270 through 0 to 90.
  const horizontal = listed.map((angle) => (type === 'C' && listed[0] >= 180 && angle < listed[0] ? angle + 360 : angle));
  checkAngles(vertical, 'vertical', type === 'C' ? 0 : -180, 180, fail);
  const first = type === 'C' ? horizontal[0] : -180;
  checkAngles(horizontal, 'horizontal', first, first + 360, fail);
  // Exporters write 0 for a factor that was left blank. Since 1995 the second ballast field has had other uses.
  const factor = (multiplier || 1) * (ballast || 1) * (year < 1995 && ballastLamp || 1);
  // A meter's noise makes small negative values.
  const candela = read(rows * columns, 'intensities').map((value) => Math.max(0, value * factor));
  const metres = (size: number): number => Math.abs(size) * (unit === 1 ? METRES_PER_FOOT : 1);
  return {
    web: { type, vertical, horizontal, candela },
    ratedLumens: lumensEach > 0 ? lumensEach * Math.max(lamps, 1) : null,
    watts: Math.max(watts, 0),
    // Until 2002 a circle had only its width given, as a negative number.
    opening: { width: metres(width), length: metres(length || Math.min(width, 0)), height: metres(height), round: width < 0 || length < 0 },
  };
}

export function parseIes(text: string, fail: Fail): IesHeader & { web: Web } {
  const tilt = /^[ \t\ufeff]*TILT[ \t]*=[ \t]*(INCLUDE[ \t]*$)?.*/im.exec(text);
  const version = /^[\sï»¿]*IES(?:NA)?[: ]*(?:LM-?63-?)?(\d\d(?:\d\d)?)\b.*/i.exec(text);
  if (!tilt) {
    if (version) fail('TRUNCATED', 'it has no TILT line, and so no measurements. Download it again');
    const problem = OTHER_FORMATS.find(([pattern]) => pattern.test(text.slice(0, 2048)))?.[1];
    return fail('WRONG_FORMAT', problem ?? 'it is not an IES (LM-63) file: it has no TILT line');
  }
  const year = Number(version?.[1].padStart(4, '19') ?? 1986);
  const keywords = readKeywords(text.slice(version?.[0].length, tilt.index));
  const start = tilt.index + tilt[0].length;
  const read = (numbers: string): ReturnType<typeof parseIes> => ({ keywords, ...readNumbers(numbers, start, !!tilt[1], year, fail) });

  // The standard lets commas separate numbers, but some exporters write "2,5" or "1,234.5". Either way the numbers are fewer,
  // so if they still fill the table, that is what the commas meant.
  const data = text.slice(start);
  const inner = data.match(/[\s;]-?\d+,\d+(?:\.\d+)?(?![\d.,])/g);
  if (!inner) return read(text);
  const areThousands = /\d\.\d/.test(data) && inner.every((number) => /\D[1-9]\d{0,2},\d{3}\b/.test(number));
  try {
    return read(text.slice(0, start) + data.replace(/(\d),(?=\d)/g, areThousands ? '$1' : '$1.'));
  } catch (error) {
    // With no other commas, the first reading is the likelier, and so is its complaint.
    try {
      return read(text);
    } catch (second) {
      throw inner.length === data.split(',').length - 1 ? error : second;
    }
  }
}
