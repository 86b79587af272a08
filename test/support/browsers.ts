// One tab of Chromium or of Firefox, behind the same few calls. Playwright cannot drive a stock Firefox, so that one
// is driven through Marionette, its own remote protocol: each message is a length, a colon and JSON.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { vi } from 'vitest';
import { launchChromium } from '../../src/workbench/site/chromium.js';

async function chromiumTab(_, { width = 1280, dark = false } = {}) {
  const browser = await launchChromium();
  const page = await browser.newPage({ viewport: { width, height: 720 }, colorScheme: dark ? 'dark' : 'light' });
  return {
    goto: (url) => page.goto(url),
    reload: () => page.reload(),
    evaluate: (work, value) => page.evaluate(work, value),
    press: (keys) => page.keyboard.press(keys),
    upload: (selector, file) => page.setInputFiles(selector, file),
    screenshot: () => page.screenshot(),
    print: () => page.pdf({ preferCSSPageSize: true }),
    close: () => browser.close(),
  };
}

const WEBDRIVER_KEYS = { Tab: '\uE004', Enter: '\uE007', Shift: '\uE008', Control: '\uE009', ArrowRight: '\uE014' };

/** No update, telemetry or other request of Firefox's own. */
const FIREFOX_SETTINGS = {
  'marionette.port': 0,
  'network.dns.disabled': true,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'browser.download.folderList': 2,
  'toolkit.legacyUserProfileCustomizations.stylesheets': true,
};

async function firefoxTab(profile, { width, dark = false } = {}) {
  const theme = { 'layout.css.prefers-color-scheme.content-override': dark ? 0 : 1 };
  const settings = Object.entries({ ...FIREFOX_SETTINGS, ...theme, 'browser.download.dir': profile });
  const lines = settings.map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`);
  fs.writeFileSync(path.join(profile, 'user.js'), lines.join('\n'));
  if (width) {
    // No window is as narrow as a phone, so the page's part of it is narrowed.
    fs.mkdirSync(path.join(profile, 'chrome'));
    const rule = `.browserStack { max-width: ${width}px !important; }`;
    fs.writeFileSync(path.join(profile, 'chrome', 'userChrome.css'), rule);
  }
  const program = process.env.FIREFOX_PATH ?? 'firefox-esr';
  const options = { stdio: 'ignore', env: { ...process.env, HOME: profile } };
  const firefox = spawn(program, ['--headless', '--marionette', '--no-remote', '--profile', profile], options);
  const ended = new Promise((resolve) => firefox.on('exit', resolve));
  const readPort = () => Number(fs.readFileSync(path.join(profile, 'MarionetteActivePort'), 'utf8'));
  const socket = net.connect(await vi.waitFor(readPort, { timeout: 120_000 }), '127.0.0.1');

  const answers = new Map();
  let received = Buffer.alloc(0);
  const greeted = new Promise((resolve) => socket.once('data', resolve));
  socket.on('data', (chunk) => {
    received = Buffer.concat([received, chunk]);
    for (let colon; (colon = received.indexOf(':')) > 0;) {
      const end = colon + 1 + Number(received.subarray(0, colon));
      if (received.length < end) return;
      const message = JSON.parse(received.subarray(colon + 1, end).toString());
      received = received.subarray(end);
      answers.get(message[1])?.(message[2], message[3]);
    }
  });
  const send = (command, parameters = {}) =>
    new Promise((resolve, reject) => {
      const text = JSON.stringify([0, answers.size, `WebDriver:${command}`, parameters]);
      answers.set(answers.size, (error, result) => (error ? reject(new Error(error.message)) : resolve(result?.value)));
      socket.write(`${Buffer.byteLength(text)}:${text}`);
    });
  await greeted;
  await send('NewSession', { timeouts: { script: 300_000 } });
  return {
    goto: (url) => send('Navigate', { url }),
    reload: () => send('Refresh'),
    // The page's own eval gives the function the page's own view of objects.
    evaluate: (work, value = null) =>
      send('ExecuteScript', {
        script: `return window.eval(${JSON.stringify(`(${work})(${JSON.stringify(value)})`)});`,
        args: [],
      }),
    press(keys) {
      const values = keys.split('+').map((key) => WEBDRIVER_KEYS[key] ?? key);
      const actions = [
        ...values.map((value) => ({ type: 'keyDown', value })),
        ...values.toReversed().map((value) => ({ type: 'keyUp', value })),
      ];
      return send('PerformActions', { actions: [{ type: 'key', id: 'keyboard', actions }] });
    },
    async upload(selector, file) {
      const [id] = Object.values(await send('FindElement', { using: 'css selector', value: selector }));
      await send('ElementSendKeys', { id, text: file });
    },
    screenshot: async () => Buffer.from(await send('TakeScreenshot', { full: false }), 'base64'),
    print: async () => Buffer.from(await send('Print', { page: { width: 21, height: 29.7 } }), 'base64'),
    close() {
      socket.destroy();
      firefox.kill();
      return ended;
    },
  };
}

/** Each takes an empty folder, and optionally the page's `width` and whether the system's theme is `dark`. */
export const BROWSERS = { Chromium: chromiumTab, Firefox: firefoxTab };
