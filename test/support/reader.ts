// What a reader does with the editor of a built page, in a tab of test/support/browsers.ts.
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';

export function readerOf(tab) {
  const until = (work, value) => expect.poll(() => tab.evaluate(work, value), { timeout: 240_000, interval: 50 });
  const status = () => until(() => document.querySelector('[role=status]')?.textContent ?? '');
  /** `cell` counts the code cells from 0. Without it, the button is the first on the page that can be seen. */
  const click = (name, cell) =>
    until(
      ([name, cell]) => {
        const scope = cell === null ? document : document.querySelectorAll('section:has(> .code)')[cell];
        const button = [...scope.querySelectorAll('button')].find(
          (b) => b.textContent === name && b.offsetParent && !b.disabled,
        );
        button?.focus();
        button?.click();
        return Boolean(button);
      },
      [name, cell ?? null],
    ).toBe(true);
  const focused = () => until(() => document.activeElement.role).toBe('textbox');
  /** Replaces the text of the editor that has the focus. */
  const paste = async (text) => {
    await focused();
    await tab.press('Control+a');
    await tab.evaluate((text) => document.execCommand('insertText', false, text), text);
    await until(() => document.activeElement.textContent).toBe(text.replaceAll('\n', ''));
  };
  const write = async (cell, text) => {
    const isOpen = await tab.evaluate((cell) => {
      const editor = document.querySelectorAll('section:has(> .code)')[cell].querySelector('[role=textbox]');
      editor?.focus();
      return Boolean(editor);
    }, cell);
    if (!isOpen) {
      await tab.evaluate(() => document.activeElement.blur());
      await click('Edit', cell);
    }
    await paste(text);
  };
  const finished = () => status().toMatch(/^(Done|There is an error|Stopped)/);
  return {
    until,
    status,
    click,
    paste,
    write,
    finished,
    async open(file) {
      await tab.goto(pathToFileURL(file).href);
      await tab.evaluate(() => localStorage.clear());
      await tab.reload();
    },
    async run(cell, text) {
      await write(cell, text);
      await tab.press('Shift+Enter');
      await finished();
    },
    /** The text of each code cell's outputs. */
    outputs: () =>
      tab.evaluate(() =>
        [...document.querySelectorAll('section:has(> .code) > .outputs')].map((o) => o.textContent.trim()),
      ),
    /** Does `action`, and resolves to the name and text of the file that it downloads. */
    async download(action) {
      await tab.evaluate(() => {
        const make = URL.createObjectURL;
        const blobs = {};
        URL.createObjectURL = (blob) => {
          const url = make(blob);
          blobs[url] = blob;
          return url;
        };
        window.downloaded = null;
        HTMLAnchorElement.prototype.click = async function () {
          window.downloaded = { name: this.download, text: await blobs[this.href].text() };
        };
      });
      await action();
      await until(() => window.downloaded).not.toBeNull();
      return tab.evaluate(() => window.downloaded);
    },
  };
}
