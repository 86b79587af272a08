// The package as a user installs it, in an empty folder.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { command, readJson, root, scratchFolders, textOf, writeNotebook } from '../support/cli.js';

const scratch = scratchFolders();

async function succeed(file, args, options) {
  const result = await command(file, args, options);
  expect(result.status, result.stdout + result.stderr).toBe(0);
  return result;
}

/** Packs the build that all tests use. For a git URL, npm itself builds and packs a fresh clone of what is committed. */
async function tarball() {
  const cwd = scratch();
  const { stdout } = await succeed('npm', ['pack', '--pack-destination', cwd], { cwd: root });
  return path.join(cwd, stdout.trim().split('\n').at(-1));
}

const SCRIPT =
  "import { probability } from 'faultbook';\nimport { and, faultTree } from 'faultbook/papers';\nconsole.log(probability(faultTree(and('a', 'b'), { a: 0.5, b: 0.25 })));\n";

describe.each([
  ['a tarball', tarball],
  ['a git URL', () => `git+${pathToFileURL(root)}`],
])('installed from %s', (_, source) => {
  const cwd = scratch();
  const course = path.join(cwd, 'course');
  beforeAll(async () => {
    await succeed('npm', ['install', '--prefer-offline', '--no-audit', await source()], { cwd });
    await succeed('npx', ['faultbook', 'init', 'course'], { cwd });
  });

  it('builds a copied notebook, and a second init overwrites nothing', async () => {
    expect(fs.readdirSync(path.join(course, 'notebooks'))).toEqual(
      fs.readdirSync(path.join(root, 'notebooks')).filter((name) => name.endsWith('.ipynb')),
    );
    const edited = path.join(course, 'notebooks/00-start-here.ipynb');
    fs.writeFileSync(edited, fs.readFileSync(edited, 'utf8').replace('"# ', '"# My own '));
    await succeed('npx', ['faultbook', 'init', 'course'], { cwd });
    await succeed('npx', ['faultbook', 'build', edited], { cwd: course });
    expect(fs.readFileSync(path.join(course, 'site/index.html'), 'utf8')).toContain('My own ');
  });

  it('is imported by a plain script, with its types', async () => {
    fs.writeFileSync(path.join(course, 'script.mjs'), SCRIPT);
    expect((await succeed(process.execPath, ['script.mjs'], { cwd: course })).stdout).toBe('0.125\n');
    fs.writeFileSync(path.join(course, 'typed.mts'), `${SCRIPT}// @ts-expect-error\nprobability(0.5);\n`);
    const tsc = path.join(root, 'node_modules/typescript/bin/tsc');
    await succeed(process.execPath, [tsc, '--noEmit', '--strict', '--module', 'nodenext', 'typed.mts'], {
      cwd: course,
    });
  });

  it('is imported by a new notebook, and loads the packages that it leaves until they are used', async () => {
    const lazy = `import { barPlot, save } from 'faultbook';\nsave(barPlot([{ x: 'a', y: 1 }], { x: 'x', y: 'y' }), 'bars.png');`;
    const file = writeNotebook(course, 'mine', SCRIPT, lazy);
    await succeed('npx', ['faultbook', 'run', file], { cwd: course });
    expect(textOf(readJson(file).cells[0])).toBe('0.125\n');
    expect(fs.readFileSync(path.join(course, 'bars.png'), 'latin1')).toMatch(/^.PNG/);
  });

  it('installs a kernel that points into the installation', async () => {
    await succeed('npx', ['faultbook', 'kernel', 'install'], { cwd: course, env: { JUPYTER_DATA_DIR: cwd } });
    const { argv } = readJson(path.join(cwd, 'kernels/faultbook/kernel.json'));
    expect(argv[1]).toBe(path.join(cwd, 'node_modules/faultbook/dist/kernel.js'));
  });
});
