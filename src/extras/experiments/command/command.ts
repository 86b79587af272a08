// Declares `faultbook estimate`. The work is loaded only when the command runs, so that every command starts quickly.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { headerOption, listOption, numberOption, formatAsFlag } from '../../../cli/output.js';
import type { EstimateFlags } from './run.js';

const numbers = (text: string): number[] => listOption(text).map(numberOption);
const choice = (flag: string, help: string, choices: string[]): Option => new Option(flag, help).choices(choices);

function group(text: string, earlier: Record<string, string[]> = {}): Record<string, string[]> {
  const [, name, members] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('It must be a name and its versions, as in "Rust=rust-*".');
  return { ...earlier, [name]: listOption(members, Object.hasOwn(earlier, name) ? earlier[name] : []) };
}

export function addEstimateCommand(program: Command): void {
  program
    .command('estimate')
    .description('analyse a multi-version experiment: independence, and what voting would buy')
    .argument(
      '<files...>',
      'results as CSV, JSON, JSON Lines or JUnit XML; - for standard input. Of several files or folders, each is one version',
    )
    .option('--versions <count>', 'the number of versions, for a histogram', numberOption)
    .option('--tests <count>', 'the number of tests, for frequencies or a file of failed tests only', numberOption)
    .option('--failures-by-version <counts>', "each version's failures, for a histogram: 2,0,2297,…", numbers)
    .option('--pass <values>', 'cells that mean a pass, such as 1 or true', listOption)
    .option('--fail <values>', 'cells that mean a failure, such as true or timeout,crash', listOption)
    .option('--test-column <names>', 'the column or field that names the test, by heading or number', listOption)
    .option('--version-column <names>', 'the one that names the version; model,sample joins two', listOption)
    .option(
      '--outcome-column <names>',
      'the one that holds the outcome; with a,b a run passes only if both do',
      listOption,
    )
    .option('--records <member>', 'the member of a JSON object that holds the records')
    .addOption(choice('--skipped <rule>', 'what a test counts as that a version skipped', ['drop', 'fail', 'pass']))
    .addOption(choice('--missing <rule>', 'what a test counts as that a version lacks', ['drop', 'fail', 'pass']))
    .addOption(choice('--repeats <rule>', 'which of several runs of a test counts', ['first', 'last', 'worst', 'best']))
    .option('--only-versions <names>', 'analyse only these versions; * stands for anything', listOption)
    .option('--only-tests <names>', 'analyse only these tests; * stands for anything', listOption)
    .option('--group <name=versions>', 'a group of versions, such as "Rust=rust-*"; give two or more', group)
    .option('--k <count>', 'list systems that fail when this many versions do (default: a majority)', numberOption)
    .option('--extrapolate <sizes>', 'system sizes to predict from the fitted intensity (default: 2N + 1)', numbers)
    .addOption(
      choice('--tie <rule>', 'what a tie does in a system of even size (default: succeeds)', ['fails', 'succeeds']),
    )
    .addOption(
      choice(
        '--resample <what>',
        'what the bootstrap draws (default: tests); both, for a claim about programs in general',
        ['tests', 'versions', 'both'],
      ),
    )
    .option('--samples <count>', 'the number of resamples (default: 1000)', numberOption)
    .option('--seed <number>', 'the seed of the resamples and shuffles (default: 1)', numberOption)
    .option('--confidence <level>', 'the level of the intervals (default: 0.95)', numberOption)
    .option('--svg <file>', 'draw the heat map of coincident failures')
    .option('--json', 'print JSON in place of tables')
    .option('--decimal <mark>', 'the decimal mark, where a count such as 1.000 is ambiguous')
    .option('--delimiter <character>', 'the character between cells (default: found from the file)')
    .option('--header <line>', 'the line of the header, or false if there is none', headerOption)
    .addOption(choice('--total-row <rule>', 'what to do with a last row that holds sums', ['drop', 'keep']))
    .option(
      '--comments <boolean>',
      'whether every line that starts with # is a comment',
      (text) => ({ true: true, false: false })[text] ?? text,
    )
    .option('--encoding <name>', 'the code page, if not UTF-8, UTF-16 or Windows-1252')
    .option('--max-patterns <count>', 'the limit on distinct patterns of failure', numberOption)
    .option('--max-row-length <count>', 'the limit on the characters of a row', numberOption)
    .option('--max-megabytes <size>', 'the limit on one JSON object or XML element', numberOption)
    .option('--max-steps <count>', 'the limit on the work of ranking pairs and triples', numberOption)
    .action(async (files: string[], flags: EstimateFlags, command: Command) => {
      const { estimate } = await import('./run.js');
      await estimate(files, { ...flags, spellOption: formatAsFlag(command) });
    });
}
