// What programs can rely on in a built copy of faultbook: its exports, its flags and its JSON.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';

const COMMANDS = ['', 'build', 'run', 'init', 'lab', 'kernel install', 'reproduce', 'analyze', 'estimate', 'hazard'];

/** Between them these print every key that the commands have. They run in inputs/. */
const JSON_COMMANDS = [
  'reproduce',
  'analyze ../d6a23ae/data/reactor-quench.xml --cut-sets --importance --samples 20',
  'analyze ../d6a23ae/data/reactor-quench.xml --max-nodes 12',
  'analyze ../d6a23ae/data/flight-computer.dft --mttf',
  'analyze ../d6a23ae/data/flight-computer.dft --simulate 2000 --seed 3',
  'analyze tank.xml --cut-sets --importance',
  'analyze tank.xml --top NoIsolation --averages --time 1000',
  'estimate ../d6a23ae/data/example-experiment.csv --samples 20',
  'estimate languages.csv --samples 20 --group Rust=rust-* --group Pascal=pascal-*',
  'estimate histogram.csv --versions 3 --samples 20',
  'hazard dose.js --function dose --when result>14',
  'hazard dose.js --function dose --when result>20',
];

function output(root, args) {
  const options = {
    cwd: path.join(import.meta.dirname, 'inputs'),
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
  };
  try {
    return execFileSync(process.execPath, [path.join(root, 'bin/faultbook.js'), ...args], options);
  } catch (error) {
    // Past a limit, a command prints what it has and exits with 2.
    return error.stdout;
  }
}

/** Every path to a value, as in `results[].cutSets.count`. */
function keyPaths(value, prefix = '') {
  if (Array.isArray(value)) return value.flatMap((item) => keyPaths(item, `${prefix}[]`));
  if (typeof value !== 'object' || value === null) return [];
  const keyedByName = /\.(events|gates|importance)$/.test(prefix);
  return Object.entries(value).flatMap(([key, item]) => {
    const place = `${prefix}.${keyedByName ? '*' : key}`;
    return [place, ...keyPaths(item, place)];
  });
}

/** Every exported name. A function also has the keys of each object that it takes, and a type has its own keys. */
function declaredNames(root) {
  const entry = path.join(root, 'dist/types/src/index.d.ts');
  const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, strict: true, types: [] });
  const checker = program.getTypeChecker();
  const keys = (type) =>
    (type.isUnion() ? type.types : [type])
      .flatMap((part) => checker.getPropertiesOfType(part))
      .filter((key) => !key.declarations?.some((place) => program.isSourceFileDefaultLibrary(place.getSourceFile())))
      .map((key) => key.name)
      .filter((key) => /^[A-Za-z]/.test(key));
  return checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))).map((alias) => {
    const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
    const takes = checker
      .getTypeOfSymbol(symbol)
      .getCallSignatures()
      .flatMap(({ parameters }) => parameters.flatMap((parameter) => keys(checker.getTypeOfSymbol(parameter))));
    return [alias.name, [...new Set([...takes, ...keys(checker.getDeclaredTypeOfSymbol(symbol))])].sort().join(' ')];
  });
}

/** What each command prints with --json. */
export function jsonOutputsOf(root) {
  const run = (command) => JSON.parse(output(root, [...command.split(' '), '--json']));
  return Object.fromEntries(JSON_COMMANDS.map((command) => [command, run(command)]));
}

export async function surfaceOf(root, jsonOutputs) {
  const words = (list) => [...new Set(list)].sort().join(' ');
  const flags = (command) =>
    output(root, [...command.split(' ').filter(Boolean), '--help'])
      .match(/^ {2}(-\w, )?--[\w-]+/gm)
      .flatMap((line) => line.trim().split(', '));
  const keys = (command) => keyPaths(jsonOutputs[command]);
  return {
    values: { faultbook: words(Object.keys(await import(pathToFileURL(path.join(root, 'dist/index.js'))))) },
    declarations: Object.fromEntries(declaredNames(root).sort()),
    flags: Object.fromEntries(COMMANDS.map((command) => [`faultbook ${command}`.trim(), words(flags(command))])),
    json: Object.fromEntries(JSON_COMMANDS.map((command) => [command, words(keys(command))])),
  };
}
