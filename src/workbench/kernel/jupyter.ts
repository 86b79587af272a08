// Our kernel in the user's own Jupyter.
import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { FaultbookError } from '../../papers/base/index.js';
import { writeWhole } from '../files.js';
import { packagePath } from '../package.js';
import { plotScripts } from './display/bundles.js';

/** Where Jupyter and VS Code look for the user's kernels. */
export function userDataFolder(): string {
  const { JUPYTER_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (JUPYTER_DATA_DIR) return JUPYTER_DATA_DIR;
  if (process.platform === 'darwin') return path.join(os.homedir(), 'Library', 'Jupyter');
  if (process.platform === 'win32')
    return path.join(APPDATA || path.join(os.homedir(), 'AppData', 'Roaming'), 'jupyter');
  return path.join(XDG_DATA_HOME || path.join(os.homedir(), '.local', 'share'), 'jupyter');
}

/** Writes kernel.json under a Jupyter data folder, with the scripts that make plots live, and returns its path. */
export function installKernel(dataFolder: string): string {
  const file = path.join(dataFolder, 'kernels', 'faultbook', 'kernel.json');
  const argv = [process.execPath, packagePath('dist', 'kernel.js'), '{connection_file}'];
  writeWhole(
    file,
    `${JSON.stringify({ argv, display_name: 'TypeScript (faultbook)', language: 'typescript' }, null, 2)}\n`,
  );
  for (const [name, script] of Object.entries(plotScripts())) writeWhole(path.join(path.dirname(file), name), script);
  return file;
}

const NO_JUPYTER = `Neither JupyterLab nor Jupyter Notebook is on your PATH. To edit the notebooks, either
  - install one (pip install jupyterlab, or see https://jupyter.org/install) and run this again; or
  - run "npx faultbook kernel install", open a notebook in VS Code with its Jupyter extension, and choose the
    Jupyter kernel "TypeScript (faultbook)".`;

/** Jupyter shows nothing above the folder that it starts in, so from inside notebooks/ it starts beside data/. */
function labFolder(): string {
  return path.basename(process.cwd()) === 'notebooks' && fs.existsSync('../data') ? '..' : '.';
}

/** A notebook may be named from this folder or from notebooks/. Any other argument stays as it is. */
function withFullPath(argument: string): string {
  const places = argument.endsWith('.ipynb') ? [path.resolve(argument), path.resolve('notebooks', argument)] : [];
  return places.find(fs.existsSync) ?? argument;
}

/** Runs JupyterLab, or else Jupyter Notebook, until the user ends it. Nothing stays installed. */
export async function runJupyter(extraArguments: string[]): Promise<number> {
  const app = ['lab', 'notebook'].find((name) => spawnSync('jupyter', [name, '--version']).status === 0);
  if (!app) throw new FaultbookError(NO_JUPYTER);
  const data = fs.mkdtempSync(path.join(os.tmpdir(), 'faultbook-'));
  installKernel(data);
  const JUPYTER_PATH = [data, process.env.JUPYTER_PATH].filter(Boolean).join(path.delimiter);
  const child = spawn('jupyter', [app, ...extraArguments.map(withFullPath)], {
    cwd: labFolder(),
    stdio: 'inherit',
    env: { ...process.env, JUPYTER_PATH },
  });
  // Ctrl-C reaches Jupyter too, and it asks before it ends.
  process.on('SIGINT', () => {});
  process.on('SIGTERM', () => child.kill());
  const code = await new Promise<number | null>((resolve) => child.on('close', resolve));
  fs.rmSync(data, { recursive: true, force: true });
  return code ?? 0;
}
