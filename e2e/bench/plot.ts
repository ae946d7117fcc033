export interface Series {
  name: string;
  values: number[];
}

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [480, 240, 40, 380, 36, 196];
const COLOURS = ['#1b6ec2', '#c2571b', '#2e8540'];

/** An SVG of lines over evenly spaced labels, on a scale from 0. */
export function plot(title: string, across: string, labels: number[], series: Series[]) {
  const most = Math.ceil(Math.max(2, ...series.flatMap(({ values }) => values)));
  const x = (i: number) => +(LEFT + 12 + (RIGHT - LEFT - 24) * i / (labels.length - 1)).toFixed(1);
  const y = (value: number) => +(BOTTOM - (BOTTOM - TOP) * value / most).toFixed(1);
  const text = (left: number, top: number, words: string | number, anchor = 'middle', fill = '#333') =>
    `<text x="${left}" y="${top}" text-anchor="${anchor}" fill="${fill}">${words}</text>`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" font-family="sans-serif" font-size="12">`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    text(LEFT, 20, title, 'start'),
    text((LEFT + RIGHT) / 2, HEIGHT - 8, across),
    ...[0, most / 2, most].map((value) =>
      `<path d="M${LEFT} ${y(value)}H${RIGHT}" stroke="#ddd"/>${text(LEFT - 6, y(value) + 4, value, 'end')}`),
    ...labels.map((label, i) => text(x(i), BOTTOM + 16, label)),
    ...series.flatMap(({ name, values }, line) => [
      `<path d="M${values.map((value, i) => `${x(i)} ${y(value)}`).join('L')}" fill="none" stroke="${COLOURS[line]}" stroke-width="2"/>`,
      text(RIGHT + 10, TOP + 14 + 16 * line, name, 'start', COLOURS[line]),
    ]),
    '</svg>\n',
  ].join('\n');
}
