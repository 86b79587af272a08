// Each command loads its work only when it runs, so that none pays for the others at start-up.
import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { FaultbookError } from '../core/index.js';
import { addAnalyzeCommand } from './analyze.js';
import { addEstimateCommand } from './estimate.js';
import { addHazardCommand } from './hazard.js';
import { addBuildCommand, addRunCommand } from './notebooks.js';
import { inform, spellAsFlag } from './output.js';
import { addReproduceCommand } from './reproduce.js';
import { addSetupCommands } from './setup.js';

const program = new Command('faultbook')
  .description('Notebooks and analyses for the dependability of fault-tolerant software')
  .version(manifest.version)
  .exitOverride();
for (const add of [
  addBuildCommand,
  addRunCommand,
  addSetupCommands,
  addReproduceCommand,
  addAnalyzeCommand,
  addEstimateCommand,
  addHazardCommand,
]) {
  add(program);
}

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
    inform(`error: ${error.messageWith(spellAsFlag(running))}`);
    process.exitCode = 2;
  } else {
    throw error;
  }
});
