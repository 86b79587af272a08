import type { Command } from 'commander';
import { numberOption, formatAsFlag } from '../../../cli/output.js';
import type { HazardFlags } from './report.js';

export function addHazardCommand(program: Command): void {
  program
    .command('hazard')
    .description('derive the software fault tree of a hazard in a TypeScript or JavaScript function')
    .argument('<file>', 'the source file; nothing in it is run')
    .requiredOption('--function <name>', 'a function at the top level of the file')
    .requiredOption('--when <expr>', 'the hazard, over the parameters and result, as in "result > 14"')
    .option('--assume <expr>', 'a condition on the parameters; may be repeated', (text, all: string[] = []) => [
      ...all,
      text,
    ])
    .option('--unroll <k>', 'passes of each loop, and levels of recursion, to follow (default: 16)', numberOption)
    .option('--timeout <seconds>', 'time for each question to the solver (default: 10)', numberOption)
    .option('--max-steps <n>', 'statements to follow in all, after unrolling (default: 10000)', numberOption)
    .option('--max-nodes <n>', 'tree size past which variables are kept by name (default: 5000)', numberOption)
    .option('--max-megabytes <n>', 'largest file to read (default: 16)', numberOption)
    .option('--svg <file>', 'draw the full tree')
    .option('--reduced-svg <file>', 'draw the reduced tree')
    .option('--json', 'print JSON')
    .action(async (file: string, flags: HazardFlags, command: Command) => {
      await (await import('./report.js')).reportHazard(file, flags, formatAsFlag(command));
    });
}
