// The commands that run notebooks: run and build.
import { spawn } from 'node:child_process';
import path from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { FaultbookError, checkPositive } from '../papers/base/index.js';
import type { Paper } from '../workbench/site/document.js';
import { headerOption, inform, listOption, numberOption, print, printJson } from './output.js';

interface Flags {
  parameter?: Map<string, string>;
  timeout?: number;
  allowTypeErrors?: boolean;
}

function parameterOption(text: string, earlier = new Map<string, string>()): Map<string, string> {
  const [, name, value] = text.match(/^\s*([^=\s]+)\s*=(.*)$/s) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Write it as name=value.');
  if (earlier.has(name)) throw new InvalidArgumentError(`${name} is given twice.`);
  return earlier.set(name, value);
}

function paperOption(text: string): Paper {
  const paper = text.toLowerCase();
  if (paper === 'a4' || paper === 'letter') return paper;
  throw new InvalidArgumentError('It must be a4 or letter.');
}

function withRunFlags(command: Command): Command {
  return command
    .option(
      '-p, --parameter <name=value>',
      'override a value of the cell tagged "parameters"; may be repeated',
      parameterOption,
    )
    .option('--timeout <seconds>', 'the time that one cell may take (default: 120)', (text) =>
      checkPositive('--timeout', numberOption(text)),
    )
    .option('--allow-type-errors', 'warn of a type error, and run the cell all the same')
    .hook('preAction', () => {
      // Ending by process.exit lets each kernel's exit handler stop it.
      for (const [signal, number] of [
        ['SIGHUP', 1],
        ['SIGINT', 2],
        ['SIGTERM', 15],
      ] as const) {
        process.on(signal, () => process.exit(128 + number));
      }
    });
}

export function addRunCommand(program: Command): void {
  const command = program
    .command('run')
    .description('execute notebooks on tslab, and store their outputs')
    .argument('<notebooks...>', 'notebooks, or folders of them')
    .option('--out <dir>', 'write the executed notebooks here, not in place')
    .addOption(
      new Option('--check', 'write nothing, and fail if stored outputs are stale').conflicts(['out', 'parameter']),
    );
  withRunFlags(command).action(async (paths: string[], flags: Flags & { out?: string; check?: boolean }) => {
    const { runNotebooks } = await import('../workbench/run/run.js');
    const failed = await runNotebooks(paths, { ...flags, parameters: flags.parameter ?? new Map(), report: inform });
    if (failed > 0) process.exitCode = 1;
  });
}

export function addBuildCommand(program: Command): void {
  const command = program
    .command('build')
    .description('execute notebooks, and write offline pages with an index')
    .argument('[notebooks...]', 'notebooks, or folders of them (default: those in ./notebooks)')
    .option('--out <dir>', 'where the pages go', 'site')
    .option('--student', 'leave out the solutions, add answer boxes, and write each notebook beside its page')
    .option('--roster <file>', 'write a handout and a key for each student of this list or CSV, and answers.csv')
    .option('--name-column <names>', "the roster's column of names, by heading or number; 2,1 joins two", listOption)
    .option('--id-column <name>', "the roster's column of ids")
    .option('--email-column <name>', "the roster's column of e-mail addresses")
    .option('--roster-header <line>', "the line of the roster's header, or false if it has none", headerOption)
    .option('--roster-delimiter <character>', "the character between the roster's cells")
    .option('--exam', 'make handouts without Check, which hold no answer in any form')
    .option('--vary-answers', 'try several variants for each student, so that few students share an answer')
    .option('--worksheet', "keep only the title, the student's numbers and the exercises, with room to write")
    .addOption(
      new Option('--paper <size>', 'the paper for printing: a4 or letter').default('a4').argParser(paperOption),
    )
    .option('--pdf', 'also print each page with Chrome, Chromium or Edge')
    .option('--no-cache', 'execute even the notebooks that have not changed')
    .option('--open', 'open the index, on a desktop');
  withRunFlags(command).action(
    async (paths: string[], flags: Flags & { out: string; paper: Paper; open?: boolean }) => {
      const idle = Object.keys(flags).find((name) => /^roster.|Column$|^varyAnswers$/.test(name));
      if (idle && !('roster' in flags)) throw new FaultbookError((spell) => `${spell(idle)} needs --roster.`);
      const { buildSite } = await import('../workbench/site/build.js');
      const index = await buildSite(paths, { ...flags, parameters: flags.parameter ?? new Map(), report: inform });
      if (index === undefined) return void (process.exitCode = 1);
      print(`Open ${path.join(flags.out, 'index.html')} in a browser.`);
      if (flags.open) openOnDesktop(index);
    },
  );
}

export function addMarkCommand(program: Command): void {
  program
    .command('mark')
    .description('mark the notebooks that students returned, and write marks.csv and feedback pages')
    .argument('<returned...>', 'notebooks, folders or zip files, and a points.csv from the page of marks')
    .requiredOption('--class <dir>', 'the folder that "build --roster" wrote')
    .option(
      '--max-megabytes <size>',
      'the limit for one file, and for what a zip file unpacks to (default: 500)',
      (text) => checkPositive('--max-megabytes', numberOption(text)),
    )
    .option('--json', 'print JSON')
    .action(async (paths: string[], flags: { class: string; maxMegabytes?: number; json?: boolean }) => {
      const { markClass } = await import('../workbench/marking/mark.js');
      const { rows, summary } = markClass(paths, { ...flags, folder: flags.class, report: inform });
      if (flags.json) printJson(rows);
      else print(summary);
    });
}

function openOnDesktop(file: string): void {
  const { CI, SSH_CONNECTION, DISPLAY, WAYLAND_DISPLAY } = process.env;
  const opener =
    { darwin: 'open', win32: 'explorer' }[process.platform as string] ?? ((DISPLAY || WAYLAND_DISPLAY) && 'xdg-open');
  if (!opener || CI || SSH_CONNECTION) return;
  // If there is no opener, the path has been printed all the same.
  spawn(opener, [file], { detached: true, stdio: 'ignore' })
    .on('error', () => {})
    .unref();
}
