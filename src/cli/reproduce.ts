import type { Command } from 'commander';
import { print, printJson } from './output.js';

export function addReproduceCommand(program: Command): void {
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
