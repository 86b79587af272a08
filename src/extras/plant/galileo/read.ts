// Reads the Galileo text format, as DFTCalc and Storm use it.
import {
  append,
  checkInteger,
  checkKeys,
  checkList,
  checkTime,
  limitError,
  listed,
  located,
  quote,
  refuse,
} from '../../../papers/base/index.js';
import { gateOf, hasData, type BasicEvent, type FaultTree, type Gate } from '../../../papers/cut-sets/model.js';
import { CycleError, checkGate, walkTree } from '../../../papers/cut-sets/structure.js';
import { decodeText } from '../../../text/decode.js';
import { at, fail, unsupported } from '../../../text/places.js';
import { descendants, walkDynamicTree } from '../../../trees/dynamic/rules.js';
import { findAllButCertain } from '../../../trees/laws/event-probabilities.js';
import { describeCertainEvents, withoutRepeats } from '../warnings.js';
import { isEvent, isMark, readEvent, readGate, splitStatements, type Word } from './parse.js';

/** One of the files of a Galileo model. */
export interface GalileoFile {
  /** Its text or its bytes. */
  content: string | Uint8Array;
  /** Its name, for messages. */
  file?: string;
}

/** The options of `readGalileo`. */
export interface GalileoOptions {
  /** The name of a single file, for messages. */
  file?: string;
  /** The gate whose tree is wanted. The default is the file's `toplevel`. */
  top?: string;
  /** The mission time in hours. If it is given, events that are all but certain by then bring a warning. */
  time?: number;
  /** The longest file, in bytes or characters; 20 million by default. */
  maxLength?: number;
}

/** What `readGalileo` found in a file. */
export interface GalileoModel {
  /** The tree beneath the top event. */
  tree: FaultTree;
  /** What may not be as the author meant it, each with its file and line. */
  warnings: string[];
}

/** The statement that defines each name. */
type Statements = Map<string, Word[]>;

type Warn = (place: Word, message: string) => void;

/**
 * Reads a static or a dynamic fault tree in the Galileo format (`.dft`). Rates are taken to be per hour.
 *
 * @param content The text or bytes of a file, or a list of files that make one model.
 * @param options The file's name, the gate to take as the top, and the limit on the size.
 * @example
 * const { tree } = readGalileo('toplevel T; T csp A B; A lambda=0.001; B lambda=0.002;');
 * meanTimeToFailure(tree); // → 1500
 */
export function readGalileo(
  content: string | Uint8Array | readonly GalileoFile[],
  options: GalileoOptions = {},
): GalileoModel {
  const {
    file,
    top,
    time,
    maxLength = 20e6,
  } = checkKeys('the options of readGalileo', options, ['file', 'top', 'time', 'maxLength']);
  if (time !== undefined) checkTime('time', time);
  const files = Array.isArray(content) ? checkList('The files', content) : [{ content, file }];
  const { statements, toplevel } = indexStatements(
    files.flatMap((one) => statementsIn(one, checkInteger('maxLength', maxLength, 1))),
  );
  const place = { file: files.length === 1 ? files[0].file : undefined };
  const root =
    top ?? toplevel?.text ?? fail(place, 'The top event is not named. Add a line such as: toplevel "System";');
  if (!statements.has(root))
    fail(top === undefined ? toplevel! : place, `The top event ${quote(root)} is not defined.`);

  const warnings: string[] = [];
  const warn: Warn = (place, message) => warnings.push(located(message, place));
  const whole = buildWholeTree(statements, root, warn);
  checkCycles(whole, statements);
  const constraints = findConstraints(whole);
  const { gates, events } = walkDynamicTree({ ...whole, constraints }, (name, run) =>
    at(statements.get(name)![0], run),
  );
  const used = new Set([...gates, ...events]);
  const kept = <T>(all: Record<string, T>): Record<string, T> =>
    Object.fromEntries(Object.entries(all).filter(([name]) => used.has(name)));
  const tree = {
    top: root,
    gates: kept(whole.gates),
    events: kept(whole.events),
    ...(constraints.length > 0 && { constraints }),
  };

  setDormancies(tree, statements, warn);
  const unused = top === undefined ? [...statements.keys()].filter((name) => !used.has(name)) : [];
  if (unused.length > 0) warn(statements.get(unused[0])![0], `The top event does not depend on ${listed(unused)}.`);
  const missing = events.filter((name) => !hasData(tree.events[name]));
  if (missing.length > 0) warn(statements.get(missing[0])![0], `No lambda or prob is given for ${listed(missing)}.`);
  const certain = time === undefined ? [] : findAllButCertain(tree, events, time);
  if (certain.length > 0) warn(statements.get(certain[0])![0], describeCertainEvents(certain, time!));
  return { tree, warnings };
}

function statementsIn(entry: GalileoFile, maxLength: number): Word[][] {
  const { content, file } = checkKeys('a file', entry, ['content', 'file']);
  if (typeof content !== 'string' && !ArrayBuffer.isView(content)) refuse('content', content, "a file's text or bytes");
  if (content.length > maxLength)
    throw limitError(`The file is longer than the limit of ${maxLength}.`, 'maxLength', { file });
  return splitStatements(decodeText(content, { file }), file);
}

function indexStatements(all: Word[][]): { statements: Statements; toplevel?: Word } {
  const statements: Statements = new Map();
  let toplevel: Word | undefined;
  for (const words of all) {
    const [first, second] = words;
    const keyword = first.isQuoted ? '' : first.text.toLowerCase();
    if (keyword === 'toplevel') {
      if (words.length !== 2) fail(first, 'toplevel takes one name, and then a semicolon.');
      if (toplevel) fail(first, `The top event is already ${quote(toplevel.text)}. Keep one toplevel.`);
      toplevel = second;
    } else if (keyword === 'param' && words.length === 2) {
      unsupported(first, `Parameters are not supported. Write the value of ${second.text} where it is used.`);
    } else if (first.text === '' || isMark(first, '=')) {
      fail(first, 'A statement starts with the name of a gate or an event.');
    } else if (statements.has(first.text)) {
      fail(
        first,
        `${quote(first.text)} is already defined on line ${statements.get(first.text)![0].line}. Rename one, or remove it.`,
      );
    } else statements.set(first.text, words);
  }
  return { statements, toplevel };
}

/** Every definition, used or not. */
function buildWholeTree(statements: Statements, top: string, warn: Warn): FaultTree {
  const [gates, events] = [new Map<string, Gate>(), new Map<string, BasicEvent>()];
  for (const [name, words] of statements) {
    if (isEvent(words)) events.set(name, readEvent(words));
    else gates.set(name, readGate(words));
  }
  for (const [name, gate] of gates) {
    const [first, kind, ...inputs] = statements.get(name)!;
    const unknown = inputs.find(({ text }) => !statements.has(text));
    if (unknown) {
      const hint =
        unknown.line === first.line
          ? 'Define it as a gate or an event.'
          : `Define it, or end ${name} with a semicolon.`;
      fail(unknown, `${quote(unknown.text)}, an input of ${name}, is not defined. ${hint}`);
    }
    // The original Galileo wants every gate connected, so files hang a dependency under any gate, where it is no input.
    if (gate.type === 'dependency' && gates.get(gate.inputs[0])?.type === 'dependency')
      fail(first, `The trigger of ${name} is a dependency, which never occurs.`);
    if (gate.type !== 'dependency')
      gate.inputs = gate.inputs.filter((input) => gates.get(input)?.type !== 'dependency');
    if (gate.inputs.length === 0) fail(first, `Gate ${name} has only dependencies as inputs, and they never occur.`);
    const size = /^\d+of(\d+)$/i.exec(kind.text)?.[1];
    if (size !== undefined && ![inputs.length, gate.inputs.length].includes(Number(size)))
      fail(kind, `Gate ${name} is ${kind.text}, but has ${gate.inputs.length} inputs. Make the two agree.`);
    if (['and', 'or', 'atLeast'].includes(gate.type))
      gate.inputs = withoutRepeats(gate.inputs, gate.type, (fault) => warn(first, `Gate ${name} ${fault}`));
    at(first, () => checkGate(name, gate));
  }
  return { top, gates: Object.fromEntries(gates), events: Object.fromEntries(events) };
}

/** It walks from every gate, so it also finds a cycle that the top does not lead to. */
function checkCycles(whole: FaultTree, statements: Statements): void {
  try {
    walkTree({ ...whole, constraints: Object.keys(whole.gates) });
  } catch (error) {
    throw error instanceof CycleError ? error.within(statements.get(error.cycle[0])![0]) : error;
  }
}

/** The gates outside the top's own tree that act on it: dependencies, sequences, and rivals for its spares. */
function findConstraints(whole: FaultTree): string[] {
  const actors = new Map<string, string[]>();
  const sources = new Map<string, string[]>();
  for (const [name, { type, inputs }] of Object.entries(whole.gates)) {
    if (type === 'dependency') sources.set(name, inputs);
    const targets = type === 'spare' ? inputs : type === 'dependency' || type === 'sequence' ? inputs.slice(1) : [];
    for (const target of descendants(whole, targets)) append(actors, target, name);
  }
  const bearing = descendants(whole, [whole.top], new Map([...actors, ...sources]));
  const outside = [...bearing].filter((name) =>
    ['dependency', 'sequence', 'spare'].includes(gateOf(whole, name)?.type ?? ''),
  );
  const covered = descendants(whole, [whole.top, ...outside.flatMap((name) => whole.gates[name].inputs)]);
  const wanted = new Set(outside.filter((name) => !covered.has(name)));
  return Object.keys(whole.gates).filter((name) => wanted.has(name));
}

/** An event's own `dorm` holds, as in DFTCalc and Storm. Where it has none, `csp` and `hsp` say what it is. */
function setDormancies(tree: FaultTree, statements: Statements, warn: Warn): void {
  for (const [name, { type, inputs }] of Object.entries(tree.gates)) {
    if (type !== 'spare') continue;
    const kind = statements.get(name)![1];
    const implied = new Map([
      ['csp', 0],
      ['hsp', 1],
    ]).get(kind.text.toLowerCase());
    for (const spare of descendants(tree, inputs.slice(1))) {
      const event = gateOf(tree, spare) ? undefined : tree.events[spare];
      const note = (fault: string): void => warn(kind, `${spare}, a spare of the ${kind.text} gate ${name}, ${fault}`);
      if (event?.probability && (event.dormancy ?? implied ?? 1) < 1)
        note('has failed from the start with its prob. Being dormant does not lower that.');
      if (!event || (hasData(event) && !event.rate)) continue;
      if (event.dormancy === undefined && implied === undefined) note('has no dorm. It is taken as hot, dorm=1.');
      event.dormancy ??= implied ?? 1;
      if (implied !== undefined && event.dormancy !== implied)
        note(`has dorm=${event.dormancy} and not ${implied}. Its dorm is used.`);
    }
  }
}
