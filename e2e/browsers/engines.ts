import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onPath } from '../support/browser.js';

const FIREFOX_PREFERENCES = {
  'webgl.force-enabled': true,
  'dom.max_script_run_time': 0,
  // No welcome tab in front of the page, and no calls home.
  'browser.aboutwelcome.enabled': false,
  'browser.preonboarding.enabled': false,
  'browser.shell.checkDefaultBrowser': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'browser.newtabpage.enabled': false,
  'browser.region.network.url': '',
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'app.normandy.enabled': false,
  'dom.push.connection.enabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disabled': true,
};

function miniBrowser() {
  const libraries = ['/usr/libexec', ...readdirSync('/usr/lib').map((name) => join('/usr/lib', name))];
  return libraries.flatMap((folder) => ['4.1', '4.0'].map((api) => join(folder, `webkit2gtk-${api}/MiniBrowser`))).find(existsSync);
}

const COMMANDS = {
  Firefox(profile: string) {
    const lines = Object.entries(FIREFOX_PREFERENCES).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`);
    writeFileSync(join(profile, 'user.js'), lines.join(''));
    return [process.env.SHADECAST_FIREFOX ?? onPath('firefox-esr', 'firefox'), '--no-remote', '--profile', profile];
  },
  WebKit: () => [process.env.SHADECAST_WEBKIT ?? miniBrowser()],
};

/** Opens a page in a stock browser, on a virtual display and with an empty home. `exited` rejects if it quits by itself. */
export function openIn(engine: keyof typeof COMMANDS, url: string) {
  if (!onPath('xvfb-run')) throw new Error('This needs Linux with xvfb-run. See docs/browsers.md.');
  const home = mkdtempSync(join(tmpdir(), 'shadecast-browser-'));
  const [program, ...args] = COMMANDS[engine](home);
  if (!program) throw new Error(`${engine} is not installed. See docs/browsers.md.`);
  const env = { ...process.env, HOME: home, TMPDIR: home, GDK_BACKEND: 'x11', WAYLAND_DISPLAY: '', NO_AT_BRIDGE: '1' };
  const child = spawn('xvfb-run', ['-a', '-s', '-screen 0 1024x768x24', program, ...args as string[], url], { env, detached: true });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => output += text);
  const exit = new Promise((resolve) => child.on('exit', resolve));
  return {
    exited: exit.then(() => Promise.reject(new Error(`${engine} quit:\n${output}`))),
    async close() {
      if (child.exitCode === null) process.kill(-child.pid!);
      await exit;
      rmSync(home, { recursive: true, force: true, maxRetries: 10 });
    },
  };
}
