import { Command, CommanderError } from 'commander';
import { FaultbookError } from '../numerics/errors.js';
import { addAnalyzeCommand } from './analyze.js';
import { addEstimateCommand } from './estimate.js';
import { addHazardCommand } from './hazard.js';
import { inform } from './output.js';

const program = new Command('faultbook').exitOverride();
addAnalyzeCommand(program);
addEstimateCommand(program);
addHazardCommand(program);

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof FaultbookError) {
    inform(`error: ${error.message}`);
    process.exitCode = 2;
  } else {
    throw error;
  }
});
