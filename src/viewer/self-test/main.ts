import { version } from '../../../package.json';
import { copyText } from '../ui/clipboard.js';
import { byId, element, messageOf } from '../ui/dom.js';
import { Bench, SIZE } from './bench.js';
import { type Check, CHECKS, type Outcome } from './checks.js';
import { describeDevice } from './device.js';

type Result = Omit<Outcome, 'picture'> & Partial<Outcome>;

const canvas = byId<HTMLCanvasElement>('bench');
const report = byId<HTMLTextAreaElement>('report');
const lines: string[] = [];

function record(name: string, { passed, detail, picture }: Result): void {
  const thumbnail = element('canvas', { width: SIZE, height: SIZE });
  if (picture) thumbnail.getContext('2d')!.putImageData(picture.image, 0, 0);
  const text = element('div', {}, element('strong', {}, name), element('p', {}, detail));
  const verdict = element('b', {}, passed ? 'Pass' : 'Fail');
  byId('results').append(element('li', { className: passed ? 'pass' : 'fail' }, thumbnail, text, verdict));
  lines.push(`${passed ? 'pass' : 'FAIL'}  ${name}: ${detail}`);
}

async function attempt(check: Check, bench: Bench, gl: WebGL2RenderingContext): Promise<Result> {
  try {
    const outcome = await check.run(bench);
    const error = gl.getError();
    return error ? { ...outcome, passed: false, detail: `GL error 0x${error.toString(16)}; ${outcome.detail}` } : outcome;
  } catch (error) {
    return { passed: false, detail: messageOf(error) };
  }
}

/** Returns the lines that describe the device. */
async function runChecks(): Promise<string[]> {
  let bench: Bench;
  try {
    bench = new Bench(canvas);
  } catch (error) {
    record('Starting the renderer', { passed: false, detail: messageOf(error) });
    return describeDevice(canvas.getContext('webgl2'));
  }
  const gl = canvas.getContext('webgl2')!;
  const device = describeDevice(gl);
  for (const [i, check] of CHECKS.entries()) {
    byId('summary').textContent = `Running check ${i + 1} of ${CHECKS.length}…`;
    await new Promise((resolve) => setTimeout(resolve));
    record(check.name, await attempt(check, bench, gl));
  }
  bench.renderer.dispose();
  return [...device, ...[...bench.degradations].map(([code, message]) => `Degraded, ${code}: ${message}`)];
}

void runChecks().then((device) => {
  const failures = lines.filter((line) => line.startsWith('FAIL')).length;
  const summary = failures ? `${failures} of ${lines.length} checks failed.` : `All ${lines.length} checks passed.`;
  Object.assign(byId('summary'), { textContent: summary, className: failures ? 'fail' : 'pass' });
  report.value = [`Shadecast ${version} self-test. ${summary}`, '', ...lines, '', ...device].join('\n');
  byId('report-section').hidden = false;
  Object.assign(document.documentElement.dataset, { state: 'ready', result: failures ? 'fail' : 'pass' });
});

byId('copy').addEventListener('click', async () => {
  const copied = await copyText(report.value);
  byId('copied').textContent = copied ? 'Copied.' : 'The browser refused. The report is selected below: copy it from there.';
  if (!copied) report.select();
});
