// The kernel's process: node dist/kernel.js CONNECTION_FILE [RUNNER_PID]
import { Worker } from 'node:worker_threads';
import { startTslab } from './tslab.js';

const [connectionFile, runner] = process.argv.slice(2);

// Ends the kernel if the runner is killed outright. It is a thread, so that it also acts while a cell loops for ever.
const WATCHDOG = `setInterval(() => {
  try { process.kill(${Number(runner)}, 0); } catch { return process.kill(process.pid, 'SIGKILL'); }
  if (process.ppid !== ${Number(runner)}) process.kill(process.pid, 'SIGKILL');
}, 250);`;

if (runner) new Worker(WATCHDOG, { eval: true }).unref();
startTslab(connectionFile, runner ? (notice) => process.send?.(notice) : undefined);
