// These fail when V8 or Node changes a private part that src/workbench/internals relies on.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { buildSync } from 'esbuild';
import { expect, it, onTestFinished } from 'vitest';
import { readClosure } from '../../../src/workbench/internals/closure.js';
import { LIFELINE } from '../../../src/workbench/internals/interrupt.js';
import { command, faultbook, root, scratchFolders } from '../../support/cli.js';

const scratch = scratchFolders();

/** A script that may import the internals. They change a process for good, so it runs in one of its own. */
function script(contents) {
  const outfile = path.join(scratch(), 'script.mjs');
  const stdin = { contents, resolveDir: path.join(root, 'src/workbench/internals') };
  buildSync({ stdin, outfile, bundle: true, platform: 'node', format: 'esm' });
  return outfile;
}

it("V8's inspector gives the variables that a function captured, the innermost scope first", () => {
  const make = new Function('rate', 'return (hours) => () => rate * hours');
  const rate = [1e-9];
  const { scopes, script } = readClosure(make(rate)(24));
  expect(scopes.slice(0, 2).map(({ object }) => ({ ...object }))).toEqual([{ hours: 24 }, { rate }]);
  expect(scopes[1].object.rate).toBe(rate);
  expect(readClosure(make(1)).script).toBe(script);
  expect(readClosure(new Function('return 1')).script).not.toBe(script);
});

it('a second thread can end an endless loop, and the process goes on with its timers', async () => {
  const file = script(`import fs from 'node:fs';
    import { Interrupted, watchLifeline } from './interrupt.ts';
    const say = (text) => fs.writeSync(1, text + '\\n');
    process.on('uncaughtException', (error) => error instanceof Interrupted || say(error.stack));
    watchLifeline((error, wasBusy) => setTimeout(() => say([error.name, wasBusy, /spin/.test(error.stack)].join(' '))));
    setTimeout(function spin() { say('spinning'); for (;;); });`);
  const child = spawn(process.execPath, [file], { stdio: ['ignore', 'pipe', 'inherit', 'pipe'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  expect((await lines.next()).value).toBe('spinning');
  child.stdio[LIFELINE].write('!');
  expect((await lines.next()).value).toBe('Interrupted true true');
  child.stdio[LIFELINE].end();
  expect(await once(child, 'exit')).toEqual([null, 'SIGKILL']);
});

it('a promise prints without the marks of AsyncLocalStorage, and still carries its context', async () => {
  const file = script(`import { AsyncLocalStorage } from 'node:async_hooks';
    import { hidePromiseMarks } from './promise-marks.ts';
    hidePromiseMarks();
    const storage = new AsyncLocalStorage();
    storage.run('cell 1', () => console.log(Promise.resolve().then(() => console.log(storage.getStore()))));`);
  expect((await command(process.execPath, [file])).stdout).toBe('Promise { <pending> }\ncell 1\n');
});

// The launcher in bin/ uses these two before any bundle is loaded, so they cannot stand in the folder.
it('V8 knows the flag that `analyze` sets', async () => {
  expect(await faultbook(['analyze', path.join(root, 'data/reactor-quench.xml')])).toMatchObject({
    status: 0,
    stderr: '',
  });
});

it('V8 accepts the bytecode that the build stores for `analyze`', async () => {
  const folder = scratch();
  for (const file of ['bin/analyze.js', 'dist/analyze.js']) fs.cpSync(path.join(root, file), path.join(folder, file));
  await command(process.execPath, ['-e', "require('./bin/analyze.js').storeBytecode()"], { cwd: folder });
  const [cache] = fs.readdirSync(path.join(folder, 'dist')).filter((name) => name.endsWith('.cache'));
  const load = `const read = (name) => fs.readFileSync('dist/' + name);
    console.log(String(new vm.Script(String(read('analyze.js')), { cachedData: read('${cache}') }).cachedDataRejected))`;
  expect((await command(process.execPath, ['-e', load], { cwd: folder })).stdout).toBe('false\n');
});
