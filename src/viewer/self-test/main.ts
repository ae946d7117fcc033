import { version } from '../../../package.json';
import { copyText } from '../ui/clipboard.js';
import { byId, element, messageOf } from '../ui/dom.js';
import { Bench, type Check, type Outcome, SIZE } from './bench.js';
import { CONTENT_CHECKS } from './content-checks.js';
import { describeDevice } from './device.js';
import { DRIVER_CHECKS } from './driver-checks.js';
import { LIGHT_CHECKS } from './light-checks.js';

const only = new URLSearchParams(location.search).get('only')?.toLowerCase() ?? '';
const checks = [...LIGHT_CHECKS, ...CONTENT_CHECKS, ...DRIVER_CHECKS].filter(({ name }) => name.toLowerCase().includes(only));

const canvas = byId<HTMLCanvasElement>('bench');
const report = byId<HTMLTextAreaElement>('report');
const lines: string[] = [];
const counts = { pass: 0, fail: 0, skip: 0 };
let device: string[] = [];

/** The report is kept up to date, so that one can be sent from a device on which a check never ends. */
function announce(summary: string): void {
  byId('summary').textContent = summary;
  report.value = [`Shadecast ${version} self-test. ${summary}`, '', ...lines, '', ...device].join('\n');
}

function record(name: string, { passed, detail, picture }: Outcome, note: string = ''): void {
  const verdict = passed === null ? 'skip' : passed ? 'pass' : 'fail';
  const thumbnail = element('canvas', { width: SIZE, height: SIZE });
  if (picture) thumbnail.getContext('2d')!.putImageData(picture.image, 0, 0);
  const text = element('div', {}, element('strong', {}, name), element('p', {}, detail));
  byId('results').append(element('li', { className: verdict }, thumbnail, text, element('b', {}, verdict)));
  lines.push(`${verdict === 'fail' ? 'FAIL' : verdict}  ${name}: ${detail}${note}`);
  counts[verdict]++;
}

async function attempt(check: Check, bench: Bench): Promise<Outcome> {
  try {
    const outcome = await check.run(bench);
    const error = bench.gl.getError();
    return error ? { ...outcome, passed: false, detail: `GL error 0x${error.toString(16)}; ${outcome.detail}` } : outcome;
  } catch (error) {
    return { passed: false, detail: messageOf(error) };
  }
}

async function runChecks(): Promise<void> {
  let bench: Bench;
  try {
    bench = new Bench(canvas);
  } catch (error) {
    return record('Starting the renderer', { passed: false, detail: messageOf(error) });
  } finally {
    device = describeDevice(canvas.getContext('webgl2'));
  }
  if (!checks.length) record('Choosing the checks', { passed: false, detail: `no check has "${only}" in its name` });
  for (const [i, check] of checks.entries()) {
    announce(`Running check ${i + 1} of ${checks.length}: ${check.name}…`);
    await new Promise((resolve) => setTimeout(resolve));
    const began = performance.now();
    const outcome = await attempt(check, bench);
    record(check.name, outcome, ` [${Math.round(performance.now() - began)} ms]`);
  }
  bench.renderer.dispose();
  device.push(...[...bench.degradations].map(([code, message]) => `Degraded, ${code}: ${message}`));
}

void runChecks().then(() => {
  const { pass, fail, skip } = counts;
  const result = fail ? 'fail' : 'pass';
  announce(`${fail ? `${fail} of ${pass + fail} checks failed` : `All ${pass} checks passed`}${skip ? `; ${skip} could not run` : ''}.`);
  byId('summary').className = result;
  Object.assign(document.documentElement.dataset, { state: 'ready', result });
});

byId('copy').addEventListener('click', async () => {
  const copied = await copyText(report.value);
  byId('copied').textContent = copied ? 'Copied.' : 'The browser refused. The report is selected below: copy it from there.';
  if (!copied) report.select();
});
