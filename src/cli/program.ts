import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { FaultbookError } from '../papers/base/index.js';
import { inform, formatAsFlag } from './output.js';

/** Runs the command that the process's arguments name, and sets the exit code. Each of `adders` declares commands. */
export function runProgram(...adders: ((program: Command) => void)[]): void {
  const program = new Command('faultbook')
    .description('Notebooks and analyses for the dependability of fault-tolerant software')
    .version(manifest.version)
    .exitOverride();
  for (const add of adders) add(program);

  let running = program;
  program.hook('preAction', (_, command) => void (running = command));

  // A reader such as `head` may close the pipe before all is written.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });

  program.parseAsync().catch((error: unknown) => {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : 2;
    } else if (error instanceof FaultbookError) {
      inform(`error: ${error.messageWith(formatAsFlag(running))}`);
      process.exitCode = 2;
    } else {
      throw error;
    }
  });
}
