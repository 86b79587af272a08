// What Jupyter starts: node dist/kernel.js CONNECTION_FILE. It runs no cell itself, so it always hears an interrupt.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import type { Writable } from 'node:stream';
import { LIFELINE } from '../internals/interrupt.js';
import { ancestors, packagePath } from '../package.js';

// A folder with its own installation of faultbook gets that version's kernel.
const program =
  ancestors(process.cwd())
    .map((folder) => path.join(folder, 'node_modules/faultbook/dist/kernel-process.js'))
    .find(fs.existsSync) ?? packagePath('dist', 'kernel-process.js');

const kernel = spawn(process.execPath, [program, process.argv[2]], { stdio: ['ignore', 'inherit', 'inherit', 'pipe'] });
const lifeline = (kernel.stdio[LIFELINE] as Writable).on('error', () => {});
process.on('SIGINT', () => lifeline.write('!'));
// A Jupyter that is killed cannot shut its kernels down, so they look out for that themselves.
const parent = process.ppid;
if (process.env.JPY_PARENT_PID) setInterval(() => process.ppid !== parent && lifeline.end(), 1000);
kernel.on('exit', (code) => {
  try {
    // Jupyter makes this process the leader of a group, which also holds whatever the cells have started.
    process.on('SIGTERM', () => {}).kill(-process.pid, 'SIGTERM');
  } finally {
    process.exit(code ?? 1);
  }
});
