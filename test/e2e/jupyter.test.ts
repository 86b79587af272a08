// Our kernel under real Jupyter: needs jupyter-nbconvert and jupyter-notebook.
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { command, faultbook, readJson, root, scratchFolders, textOf, writeNotebook } from '../support/cli.js';
import { EXPLORER_CELLS, driveExplorer } from '../support/explorer.js';
import { PLOT_CELL, drivePlot, isolated, startJupyter } from '../support/jupyter.js';

const scratch = scratchFolders();

it('runs a shipped notebook through nbconvert, after kernel install', async () => {
  const folder = scratch();
  const env = isolated(folder);
  expect((await faultbook(['kernel', 'install'], { env })).status).toBe(0);
  const source = path.join(root, 'notebooks/01-cut-sets.ipynb');
  const result = await command(
    'jupyter',
    ['nbconvert', '--to', 'notebook', '--execute', source, '--output-dir', folder],
    { env },
  );
  expect(result.status, result.stderr).toBe(0);
  const cells = readJson(path.join(folder, '01-cut-sets.ipynb')).cells.filter((cell) => cell.outputs);
  expect(cells.map(textOf).join('')).toContain('0.08915');
  expect(cells.flatMap((cell) => cell.outputs).some((output) => output.data?.['image/svg+xml'])).toBe(true);
});

it("has a plot that zooms, and a slider that plots Node's numbers, in a notebook opened by faultbook lab", async () => {
  const cwd = scratch();
  writeNotebook(cwd, 'live', PLOT_CELL, ...EXPLORER_CELLS);
  const { page, open } = await startJupyter(cwd);
  await open('notebooks/live.ipynb');
  await page.waitForFunction(() => window.Jupyter?.notebook?.kernel?.info_reply?.banner);
  await page.evaluate(() => window.Jupyter.notebook.execute_all_cells());
  await driveExplorer(page);
  await page.locator('.fb-plot').scrollIntoViewIfNeeded();
  await drivePlot(page, page.locator('.fb-plot .js-plotly-plot'));
});

describe("under Jupyter's own client", () => {
  const ASK = "console.log('interrupt me');";
  const CELLS = {
    start:
      "import fs from 'node:fs';\nconst pause = (ms: number) => new Promise((done) => setTimeout(done, ms));\nlet kept = 1;",
    failing: 'const parts: { rate: number }[] = [];\nconst first = () => parts[0].rate;\n\nfirst();',
    mistyped: "\nconst rate: number = 'high';",
    loop: `${ASK}\nwhile (true) {}`,
    loopAfterAwait: `await pause(1);\n${ASK}\nwhile (true) kept = 2;`,
    loopInFunction: `async function spin() {\n  await pause(1);\n  ${ASK} for (;;) {}\n}\nawait spin();`,
    waiting: `${ASK}\nawait new Promise(() => {});`,
    beingChecked: "// interrupt me\nimport type { Layout } from 'plotly.js-dist';\nimport 'mathjs';\nwhile (true) {}",
    late: "let go: () => void;\nvoid new Promise<void>((done) => (go = done)).then(() => pause(1)).then(() => console.log('late'));",
    later: "go();\nawait pause(50);\nconsole.log('on time', kept, Promise.resolve(1));",
    absent: "import { k } from './helper';",
    writing: "fs.writeFileSync('helper.ts', 'export const k = 1;');",
    present: "import { k } from './helper';\nfs.writeFileSync('helper.ts', 'export const other = 2;');\nk",
    changed: "import { other } from './helper.ts';\nother",
    shutDown: "fs.writeFileSync('pid', String(process.pid));\nvoid setInterval(() => {}, 1000);",
  };
  const cwd = scratch();
  let cells, completions;
  beforeAll(async () => {
    const env = isolated(cwd);
    await faultbook(['kernel', 'install'], { env });
    const args = [path.join(root, 'test/support/client.py'), JSON.stringify(Object.values(CELLS))];
    const result = await command('/usr/bin/python3', args, { cwd, env });
    expect(result.status, result.stderr).toBe(0);
    const answer = JSON.parse(result.stdout);
    cells = Object.fromEntries(Object.keys(CELLS).map((name, i) => [name, answer.cells[i]]));
    completions = answer.completions;
  });

  it('gives an error as an error output and in its reply, with the lines', () => {
    const evalue = "Cannot read properties of undefined (reading 'rate')";
    const lines = ['  cell [2], line 2, in first: const first = () => parts[0].rate;', '  cell [2], line 4: first();'];
    const error = { ename: 'TypeError', evalue, traceback: [`TypeError: ${evalue}`, ...lines] };
    expect(cells.failing).toEqual({ outputs: [error], reply: { status: 'error', execution_count: 2, ...error } });
    expect(cells.mistyped.outputs[0].traceback.join('\n')).toMatch(
      /not assignable.*\n {2}cell \[3\], line 2: const rate/,
    );
  });

  it.each([
    ['loop', 2],
    ['loopAfterAwait', 3],
    ['loopInFunction', 3],
    ['waiting', 2],
  ])('interrupts the cell %s', (name, line) => {
    expect(cells[name].reply).toMatchObject({ status: 'error', ename: 'Interrupted' });
    expect(cells[name].reply.traceback[1]).toContain(`line ${line}`);
  });

  it('lets the type checker finish before it interrupts', () => {
    expect(cells.beingChecked.reply).toMatchObject({ status: 'error', ename: 'Interrupted' });
  });

  it('keeps its variables after that, and sends late output to the cell that caused it', () => {
    expect(cells.late.outputs).toEqual([{ name: 'stdout', text: 'late\n' }]);
    expect(cells.later.outputs).toEqual([{ name: 'stdout', text: 'on time 2 Promise { 1 }\n' }]);
  });

  it('finds a file that is made or changed while it runs', () => {
    expect(cells.absent.reply.evalue).toMatch(/Cannot find module/);
    expect([cells.present, cells.changed].map(({ outputs }) => outputs[0].text)).toEqual(['1\n', '2\n']);
  });

  it('completes names, and ends when it is shut down', () => {
    expect(completions).toEqual(['expm1']);
    expect(() => process.kill(Number(fs.readFileSync(path.join(cwd, 'pid'), 'utf8')), 0)).toThrow('ESRCH');
  });
});

it('says how to get Jupyter, or use VS Code, when there is none', async () => {
  const result = await faultbook(['lab'], { env: { PATH: scratch() } });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(/pip install jupyterlab.*VS Code/s) });
});

it('starts Jupyter in the folder that has data/, also from inside notebooks/', async () => {
  const folder = scratch();
  for (const name of ['notebooks', 'data', 'bin']) fs.mkdirSync(path.join(folder, name));
  const file = writeNotebook(path.join(folder, 'notebooks'), 'mine');
  fs.writeFileSync(path.join(folder, 'bin/jupyter'), '#!/bin/sh\npwd\necho "$@"\n', { mode: 0o755 });
  for (const cwd of [folder, path.dirname(file)]) {
    const { stdout } = await faultbook(['lab', 'mine.ipynb', '--no-browser'], { cwd, env: { PATH: `${folder}/bin` } });
    expect(stdout).toBe(`${folder}\nlab ${file} --no-browser\n`);
  }
});
