// Runs cells as the kernel does, in this process and without checking their types.
import { vi } from 'vitest';
import { decode } from '../../src/workbench/kernel/display/shown.js';
import { Session } from '../../src/workbench/kernel/session.js';

/** Resolves to what the cells showed, their errors and warnings, and what a page would keep of the run. */
export async function runCells(cells, folder = process.cwd()) {
  const session = new Session(true, folder);
  // A cell's last value would be printed among the results of the tests.
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  const [shown, errors, warnings] = [[], [], []];
  const warn = vi.spyOn(console, 'warn').mockImplementation((text) => warnings.push(text));
  const publish = (type, content) =>
    type === 'error' ? errors.push(content) : shown.push(decode(Object.values(content.data)[0]));
  for (const [index, cell] of cells.entries()) await session.run(cell, `cell ${index + 1}`, publish);
  log.mockRestore();
  warn.mockRestore();
  return { shown, errors, warnings, record: session.recorder.finish() };
}
