export type Row = Record<string, string | number>;

/** Three significant digits, with commas between thousands. */
export const figure = (value: number) => value.toLocaleString('en', { maximumSignificantDigits: 3 });

/** Prints rows as a Markdown table, under a line that says where it belongs. The first row's keys are the headings. */
export function printTable(caption: string, rows: Row[]) {
  if (!rows.length) return;
  const headings = Object.keys(rows[0]);
  const line = (cells: (string | number)[]) => `| ${cells.map((cell) => (typeof cell === 'number' ? figure(cell) : cell)).join(' | ')} |`;
  const body = rows.map((row) => line(headings.map((heading) => row[heading])));
  console.log(['', caption, '', line(headings), `${'|---'.repeat(headings.length)}|`, ...body, ''].join('\n'));
}
