// The user's own Chrome, Chromium or Edge.
import fs from 'node:fs';
import path from 'node:path';
import type { Browser } from 'playwright-core';
import { FaultbookError, messageOf } from '../../papers/base/index.js';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome', 'microsoft-edge'];

function candidates(): string[] {
  const { PATH = '', PROGRAMFILES, LOCALAPPDATA, 'PROGRAMFILES(X86)': PROGRAMFILES_X86 } = process.env;
  const onPath = PATH.split(path.delimiter).flatMap((folder) =>
    folder ? COMMANDS.map((name) => path.join(folder, name)) : [],
  );
  const mac = ['Google Chrome', 'Chromium', 'Microsoft Edge'].map(
    (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
  );
  const windows = ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'].flatMap((name) =>
    [PROGRAMFILES, PROGRAMFILES_X86, LOCALAPPDATA].flatMap((folder) => (folder ? path.join(folder, name) : [])),
  );
  return [...onPath, ...mac, ...windows];
}

export function findChromium(): string {
  const { CHROME_PATH } = process.env;
  const found = (CHROME_PATH ? [CHROME_PATH] : candidates()).find((file) => fs.existsSync(file));
  if (found) return found;
  const cause = CHROME_PATH ? `CHROME_PATH is ${CHROME_PATH}, and there is no such file` : 'none was found';
  throw new FaultbookError(
    `A PDF is printed by Chrome, Chromium or Edge, but ${cause}. Install one, or set CHROME_PATH to its program. ` +
      'Without --pdf you get pages that any browser can print.',
  );
}

export async function launchChromium(executablePath = findChromium()): Promise<Browser> {
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath }).catch((error: unknown) => {
    throw new FaultbookError(
      `The browser ${executablePath} did not start (${messageOf(error).split('\n')[0]}). Set CHROME_PATH to another.`,
    );
  });
}
