import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import {
  bin,
  code,
  faultbook,
  isRunning,
  markdown,
  notebookOf,
  readJson,
  scratchFolders,
  textOf,
  writeNotebook,
} from '../support/cli.js';

const scratch = scratchFolders();
const RECORD_PID = "require('fs').writeFileSync('pid', String(process.pid));";

describe('faultbook run', () => {
  it('keeps all of 2,000 messages, shorthand properties and renamed keys, which stock tslab does not', async () => {
    const file = writeNotebook(
      scratch(),
      'repairs',
      'const earlier = { key: 7 };\nfor (let i = 0; i < 2000; i++) console.log(i);',
      'const { key: other } = earlier;\nconsole.log({ earlier, other }, ((earlier) => ({ earlier }))(1));',
    );
    expect((await faultbook(['run', file])).status).toBe(0);
    const { cells } = readJson(file);
    expect(textOf(cells[0])).toBe(Array.from({ length: 2000 }, (_, i) => `${i}\n`).join(''));
    expect(textOf(cells[1])).toBe('{ earlier: { key: 7 }, other: 7 } { earlier: 1 }\n');
  });

  it('stores a plot in four forms without a script, the same on every run, and --check finds stale outputs', async () => {
    const plot =
      "import { linePlot, show } from 'faultbook';\nshow(linePlot([{ x: 1, y: 2 }, { x: 2, y: 3 }], { x: 'x', y: 'y' }));";
    const file = writeNotebook(scratch(), 'plot', plot, 'console.log(1);');
    await faultbook(['run', file]);
    const stored = fs.readFileSync(file, 'utf8');
    expect(Object.keys(readJson(file).cells[0].outputs[0].data)).toEqual([
      'application/vnd.plotly.v1+json',
      'image/svg+xml',
      'text/html',
      'text/plain',
    ]);
    expect(stored).not.toContain('<script');
    expect((await faultbook(['run', '--check', file])).status).toBe(0);

    const edited = stored.replace('console.log(1)', 'console.log(2)');
    fs.writeFileSync(file, edited);
    const stale = await faultbook(['run', '--check', file]);
    expect(stale).toMatchObject({ status: 1, stderr: expect.stringMatching(/plot.ipynb, cell 2 .*\n.*stale/) });
    expect(fs.readFileSync(file, 'utf8')).toBe(edited);
  });

  it.each([
    ['a thrown error', "rate;\nthrow new Error('the pump is dry');", /the pump is dry\n +cell 3, line 2: throw/],
    ['a type error', "import { range } from 'faultbook'; range('1', 2);", /'string' is not assignable/],
    ['a rejection that nothing awaits', "void Promise.reject(new Error('forgotten'));", /forgotten/],
    ['a kernel that ends', 'process.exit(3);', /kernel ended \(exit code 3\)/],
    ['a cell that hangs', 'while (true) {}', /did not finish within 8 s.*--timeout/],
    [
      'an explorer that needs Node',
      "import { explore, table } from 'faultbook'; explore({}, () => table({ rate, id: process.pid }));",
      /uses process, which cannot run in a browser/,
    ],
    ['a cell that hangs after an await', 'await 0; while (true) {}', /did not finish within 8 s/],
    [
      'a process that a cell waits for',
      `require('child_process').execSync('echo $$ > pid; exec sleep 600');`,
      /did not finish within 8 s/,
    ],
  ])(
    'names the notebook, the cell and the cause of %s, and leaves the file and no kernel',
    async (_, source, cause) => {
      const folder = scratch();
      const file = writeNotebook(
        folder,
        'broken',
        markdown('# Title'),
        `const rate = 1; ${RECORD_PID}`,
        source,
        'rate',
      );
      const before = fs.readFileSync(file, 'utf8');
      const { status, stderr } = await faultbook(['run', file, '--timeout', '8']);
      expect(status).toBe(1);
      expect(stderr).toContain('broken.ipynb, cell 3');
      expect(stderr).toMatch(cause);
      expect(stderr).not.toMatch(/^\s+at /m);
      expect(fs.readFileSync(file, 'utf8')).toBe(before);
      await expect.poll(() => isRunning(folder), { timeout: 20_000 }).toBe(false);
    },
  );

  it.each(['SIGINT', 'SIGTERM', 'SIGKILL'])(
    'leaves no kernel when it is ended by %s during an endless loop',
    async (signal) => {
      const folder = scratch();
      const runner = spawn(process.execPath, [
        bin,
        'run',
        writeNotebook(folder, 'endless', `${RECORD_PID} while (true) {}`),
      ]);
      await expect.poll(() => isRunning(folder), { timeout: 120_000 }).toBe(true);
      runner.kill(signal);
      await expect.poll(() => isRunning(folder), { timeout: 20_000 }).toBe(false);
    },
  );

  it('leaves no process that a cell started when it is killed', async () => {
    const folder = scratch();
    const cell = `import { spawn } from 'node:child_process';
      import fs from 'node:fs';
      fs.writeFileSync('pid', String(spawn('sleep', ['60']).pid));
      while (true) {}`;
    const runner = spawn(process.execPath, [bin, 'run', writeNotebook(folder, 'parent', cell)]);
    await expect.poll(() => isRunning(folder), { timeout: 120_000 }).toBe(true);
    runner.kill('SIGKILL');
    await expect.poll(() => isRunning(folder), { timeout: 20_000 }).toBe(false);
  });

  it('leaves a read-only notebook as it is, and runs it into another folder', async () => {
    const folder = scratch();
    const file = writeNotebook(folder, 'locked', '1');
    fs.chmodSync(file, 0o444);
    expect(await faultbook(['run', file])).toMatchObject({ status: 2, stderr: expect.stringMatching(/read-only/) });
    expect(readJson(file).cells[0].outputs).toEqual([]);
    expect((await faultbook(['run', file, '--out', path.join(folder, 'out')])).status).toBe(0);
  });

  it('imports mathjs, simple-statistics and the types of Plotly in any folder, and shows any figure', async () => {
    const folder = scratch();
    const imports = `import { det } from 'mathjs';
      import { median } from 'simple-statistics';
      import Plotly, { Data, type Layout } from 'plotly.js-dist';
      const data: Data[] = [{ type: 'surface', z: [[1, 2], [3, det([[2, 0], [0, 2]])]] }];
      const layout: Partial<Layout & Plotly.Layout> = { title: { text: 'Mine' } };`;
    const file = writeNotebook(folder, 'packages', imports, 'median([1, 2, 9])', '({ data, layout })');
    const result = await faultbook(['run', file]);
    expect(result.status, result.stderr).toBe(0);
    const { cells } = readJson(file);
    expect(textOf(cells[1])).toBe('2\n');
    expect(cells[2].outputs[0].data['application/vnd.plotly.v1+json'].data[0].z).toEqual([
      [1, 2],
      [3, 4],
    ]);
    const mistakes = "median('1');\ndet();\nconst wrong: Partial<Layout> = { width: 'wide' };";
    const { stderr } = await faultbook(['run', writeNotebook(folder, 'mistyped', imports, mistakes)]);
    expect(stderr.match(/cell 2, line \d/g)).toEqual([1, 2, 3].map((line) => `cell 2, line ${line}`));
  });

  it('overrides parameters in a copy, and refuses an unknown name before anything runs', async () => {
    const folder = scratch();
    const file = writeNotebook(
      folder,
      'sum',
      code("const n = 1;\nconst who = 'a';", 'parameters'),
      'console.log(n + 1, who);',
    );
    const out = path.join(folder, 'out');
    expect((await faultbook(['run', file, '--out', out, '-p', 'n=1e3', '-p', 'who=Zoë = 1'])).status).toBe(0);
    expect(textOf(readJson(path.join(out, 'sum.ipynb')).cells[2])).toBe('1001 Zoë = 1\n');
    expect(readJson(file).cells[1].outputs).toEqual([]);
    expect(await faultbook(['run', file, '-p', 'm=2'])).toMatchObject({
      status: 2,
      stderr: 'error: There is no parameter "m". The parameters are: n, who.\n',
    });
  });

  it('keeps attachments, raw cells, unknown metadata, CRLF and a byte-order mark', async () => {
    const picture = { ...markdown('![dot](attachment:dot.png)'), attachments: { 'dot.png': { 'image/png': 'AAAA' } } };
    const raw = { cell_type: 'raw', metadata: { format: 'text/latex' }, source: ['\\newpage'] };
    const notebook = {
      ...notebookOf(picture, raw, { ...code(['const a = 1;\r\n', 'a + 1']), metadata: { vscode: { x: 1 } } }),
      extra: [1],
    };
    const file = path.join(scratch(), 'saved.ipynb');
    fs.writeFileSync(file, `\ufeff${JSON.stringify(notebook, null, 2)}\n`.replaceAll('\n', '\r\n'));
    expect((await faultbook(['run', file])).status).toBe(0);
    Object.assign(notebook.cells[2], {
      execution_count: 1,
      outputs: [{ name: 'stdout', output_type: 'stream', text: ['2\n'] }],
    });
    expect(fs.readFileSync(file, 'utf8')).toBe(`\ufeff${JSON.stringify(notebook, null, 2)}\n`.replaceAll('\n', '\r\n'));
  });

  it('does not overwrite a notebook that was saved while it ran', async () => {
    const file = writeNotebook(scratch(), 'edited', "require('fs').writeFileSync('edited.ipynb', 'newer');");
    expect((await faultbook(['run', file])).stderr).toMatch(/changed while it ran/);
    expect(fs.readFileSync(file, 'utf8')).toBe('newer');
  });

  it.each([
    [['run', 'absent.ipynb'], /no such file/],
    [['run'], /missing required argument/],
    [['build'], /no notebooks/],
    [['frobnicate'], /unknown command/],
  ])('exits 2 with one message for %j', async (args, message) => {
    expect(await faultbook(args, { cwd: scratch() })).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });
});
