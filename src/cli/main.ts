// Each command loads its work only when it runs, so that none pays for the others at start-up.
import type { Command } from 'commander';
import { addEstimateCommand } from '../extras/experiments/command/command.js';
import { addHazardCommand } from '../extras/hazard/command/command.js';
import { addAnalyzeCommand } from '../extras/plant/command/command.js';
import { addBuildCommand, addMarkCommand, addRunCommand } from './notebooks.js';
import { print, printJson } from './output.js';
import { runProgram } from './program.js';
import { addSetupCommands } from './setup.js';

runProgram(
  addBuildCommand,
  addMarkCommand,
  addRunCommand,
  addSetupCommands,
  addReproduceCommand,
  addAnalyzeCommand,
  addEstimateCommand,
  addHazardCommand,
);

function addReproduceCommand(program: Command): void {
  program
    .command('reproduce')
    .description('list the findings, then each printed figure beside the computed value')
    .argument('[prefixes...]', 'only the figures whose id starts so, such as laprie/cost')
    .option('--json', 'print JSON')
    .action(async (prefixes: string[], { json }: { json?: boolean }) => {
      const { reproduce } = await import('../reproduction/reproduce.js');
      const { reportText } = await import('../reproduction/report.js');
      const results = reproduce(...prefixes);
      if (json) printJson(results);
      else print(reportText(results));
    });
}
