// Declares `faultbook analyze`. The work is loaded only when the command runs, so that every command starts quickly.
import { Option, type Command } from 'commander';
import { numberOption } from '../../../cli/output.js';
import type { AnalyzeFlags } from './flags.js';

const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export function addAnalyzeCommand(program: Command): void {
  program
    .command('analyze')
    .description('solve fault trees and event trees in Open-PSA XML or Galileo format')
    .argument('<file...>', 'several files are one model')
    .option('--top <name>', 'the gate or initiating event to analyse (default: all top gates and sequences)')
    .option('--time <hours>', 'the mission time, or Infinity for the long run (default: 8760)', numberOption)
    .option('--cut-sets', 'count the minimal cut sets by order, and list the most probable')
    .option('--most-probable <count>', 'how many cut sets to list (default: 10)', numberOption)
    .option('--importance', "give every event's importance measures")
    .option('--mttf', 'give the mean time to failure')
    .option('--averages', 'give the mean unavailability (PFDavg), the failure frequency and the mean down time')
    .option('--house <name=value>', 'set a house event to true or false; may be repeated', collect)
    .option('--parameter <name=value>', "set a parameter, in the file's unit; may be repeated", collect)
    .option('--samples <count>', "propagate the parameters' uncertainty with this many samples", numberOption)
    .option('--precision <share>', 'stop once the bounds on the probability are this close: 0.01 is 1%', numberOption)
    .option('--simulate <trials>', 'estimate the probability by simulation, in place of solving the tree', numberOption)
    .option('--seed <number>', 'the seed of the samples or the trials (default: 1)', numberOption)
    .option('--svg <file>', 'draw the tree; a large one is folded')
    .option('--json', 'print JSON in place of tables')
    .option('--no-common-cause', 'treat the members of common-cause groups as independent')
    .addOption(
      new Option(
        '--common-cause-divides <what>',
        'what the factors of those groups divide (default: probability)',
      ).choices(['probability', 'rate']),
    )
    .option('--convert-units', 'convert Open-PSA parameters in years, FIT and other units to hours')
    .addOption(
      new Option('--histograms <reading>', "whose meaning a histogram's bins have").choices(['scram', 'specification']),
    )
    .option('--max-nodes <count>', 'the limit on the nodes of a decision diagram', numberOption)
    .option('--max-fussell-vesely-nodes <count>', 'the limit on the nodes spent on that measure', numberOption)
    .option('--max-states <count>', "the limit on the states of a dynamic tree's Markov chain", numberOption)
    .option('--max-operations <count>', 'the limit on the work of solving that chain', numberOption)
    .option('--max-evaluations <count>', 'the limit on the times at which --averages evaluates a tree', numberOption)
    .option('--max-megabytes <size>', 'the limit on the size of a file', numberOption)
    .option('--max-elements <count>', 'the limit on the XML elements of a file', numberOption)
    .option('--max-group-events <count>', 'the limit on the events that a common-cause group adds', numberOption)
    .action(async (files: string[], flags: AnalyzeFlags) => {
      const { analyze } = await import('./run.js');
      await analyze(files, flags);
    });
}
