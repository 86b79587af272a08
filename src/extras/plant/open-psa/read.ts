// Reads the Open-PSA Model Exchange Format, version 2.0d.
import {
  checkChoice,
  checkInteger,
  checkKeys,
  checkList,
  checkTime,
  limitError,
  listed,
  located,
  quote,
  refuse,
  renderMessage,
  type Wording,
} from '../../../papers/base/index.js';
import type { Expression } from '../../../papers/cut-sets/expression.js';
import { hasData, type FaultTree } from '../../../papers/cut-sets/model.js';
import { CycleError } from '../../../papers/cut-sets/structure.js';
import { at, fail } from '../../../text/places.js';
import {
  applyGroup,
  checkDivision,
  checkGroup,
  shareTotal,
  type CommonCauseOptions,
  type Definitions,
} from '../../../trees/laws/common-cause.js';
import { checkExpressions, findAllButCertain, lawOf } from '../../../trees/laws/event-probabilities.js';
import { ExpressionError } from '../../../trees/laws/program.js';
import { trampoline, type Recursion } from '../../../trees/recursion.js';
import { describeCertainEvents } from '../warnings.js';
import type { EventTree } from '../event-tree/model.js';
import { collectDeclarations, definitionsBeneath, type Declaration, type Reading } from './declarations.js';
import { expandIncludes, isInclude, type IncludeReader } from './include.js';
import { chooseDivision, eventWith, readEvent, readGate, readGroup } from './read-definitions.js';
import { readEventTrees } from './read-event-trees.js';
import { readExpression } from './read-expression.js';
import { findConversions } from './units.js';
import { strayAttribute } from './vocabulary.js';
import { exactly, parseXml, type Element } from './xml.js';

/** One of the files of an Open-PSA model. */
export interface OpenPsaFile {
  /** Its text or its bytes. */
  content: string | Uint8Array;
  /** Its name, for messages. */
  file?: string;
}

/** The options of `readOpenPsa`. */
export interface OpenPsaOptions extends CommonCauseOptions {
  /** The name of a single file, for messages. */
  file?: string;
  /**
   * The gate or initiating event whose tree is the only one wanted. The default is every gate that feeds no other, and
   * every initiating event.
   */
  top?: string;
  /** Reads the files that the model includes. By default an `include` is refused. */
  readFile?: IncludeReader;
  /**
   * With `false`, the members of common-cause groups are independent, each with its total probability. The default is
   * `true`.
   */
  commonCause?: boolean;
  /**
   * The mission time in hours. If it is given, a law that is out of range then is refused with its line, and events
   * that are all but certain then bring a warning.
   */
  time?: number;
  /**
   * Whether a histogram's bins mean what they do in SCRAM, or in the specification. The default is SCRAM's meaning,
   * with a warning.
   */
  histograms?: 'scram' | 'specification';
  /**
   * With `true`, parameters in years, FIT or another unit of time are converted to hours. By default they are used as
   * they stand, with a warning.
   */
  convertUnits?: boolean;
  /** The most XML elements in a file, in all included files, and in the event trees written out; 5 million by default. */
  maxElements?: number;
}

/** What `readOpenPsa` found in the files. */
export interface OpenPsaModel {
  /** One tree for each top gate, in the order of their definitions. */
  trees: FaultTree[];
  /** One event tree for each initiating event, in the order of their definitions. */
  eventTrees: EventTree[];
  /** What may not be as the author meant it, each with its file and line. */
  warnings: string[];
}

const MAX_ELEMENTS = 5_000_000;
const OPTIONS = [
  'file',
  'top',
  'readFile',
  'commonCause',
  'commonCauseDivides',
  'time',
  'histograms',
  'convertUnits',
  'maxElements',
  'maxGroupEvents',
] as const;

/** What the command line needs beyond an `OpenPsaModel`. */
export interface OpenPsaDetails extends Omit<OpenPsaModel, 'warnings'> {
  /** Not yet rendered as text, so that they can name a flag in place of an option. */
  warnings: Wording[];
  /** For each member of a common-cause group, what its group divides. */
  divisions: Map<string, 'probability' | 'rate'>;
}

/**
 * Reads fault trees and event trees in the Open-PSA Model Exchange Format (XML).
 *
 * @param content The text or bytes of a file, or a list of files that make one model.
 * @param options The file's name, the gate to take as the top, how to treat common causes, and limits.
 * @example
 * const xml = writeOpenPsa(faultTree(or('A', 'B'), { A: 0.1, B: 0.2 }));
 * probability(readOpenPsa(xml).trees[0]); // → 0.28
 */
export function readOpenPsa(
  content: string | Uint8Array | readonly (string | Uint8Array | OpenPsaFile)[],
  options: OpenPsaOptions = {},
): OpenPsaModel {
  const { trees, eventTrees, warnings } = readOpenPsaDetails(content, options);
  return { trees, eventTrees, warnings: warnings.map((warning) => renderMessage(warning)) };
}

/** `edit` may change the values of events and parameters, before they are checked and the trees are built. */
export function readOpenPsaDetails(
  content: Parameters<typeof readOpenPsa>[0],
  options: OpenPsaOptions,
  edit?: (definitions: Definitions) => void,
): OpenPsaDetails {
  const {
    top,
    time,
    histograms,
    readFile,
    commonCause = true,
    convertUnits = false,
  } = checkKeys('the options of readOpenPsa', options, OPTIONS);
  if (time !== undefined) checkTime('time', time);
  if (histograms !== undefined) checkChoice('histograms', histograms, ['scram', 'specification']);
  checkChoice('commonCause', commonCause, [true, false]);
  checkChoice('convertUnits', convertUnits, [true, false]);
  if (readFile !== undefined && typeof readFile !== 'function') refuse('readFile', readFile, 'a function');
  checkDivision(options);
  const maxElements = checkInteger('maxElements', options.maxElements ?? MAX_ELEMENTS, 1);
  const files = listFiles(content, options.file);

  const warnings: Wording[] = [];
  const warn: Reading['warn'] = (place, message) =>
    warnings.push((formatOption) => located(renderMessage(message, formatOption), place));
  const { roots, hasUnits } = parseDocuments(files, maxElements, warn, readFile);
  const declarations = collectDeclarations(roots);
  const conversions = hasUnits ? findConversions(declarations, convertUnits, warn) : new Map();
  const definitions: Definitions = { gates: new Map(), events: new Map(), parameters: new Map() };
  const reading = { declarations, definitions, conversions, histograms, warn };

  const declared = [...declarations.events.all.values()];
  const gates = declared.filter(({ kind }) => kind === 'gate');
  const events = declared.filter(({ kind }) => kind !== 'gate');
  for (const gate of gates) readGate(reading, gate);
  for (const event of events) readEvent(reading, event);
  for (const { name, element, body, scope } of declarations.parameters.all.values()) {
    definitions.parameters.set(name, readExpression(reading, exactly(1, element, body)[0], scope));
  }
  edit?.(definitions);
  const groups = [...declarations.groups.all.values()].map((declaration) => {
    const group = readGroup(reading, declaration);
    for (const member of group.members) {
      definitions.events.set(member, eventWith(group.probability, declaration));
    }
    return { declaration, group };
  });

  checkCycles(reading, gates);
  const parameters = Object.fromEntries(definitions.parameters);
  checkLaws(reading, parameters, time);
  const certain = time === undefined ? [] : findCertainEvents(definitions, parameters, time);
  const divisions: OpenPsaDetails['divisions'] = new Map();
  for (const { declaration, group } of groups) {
    at(declaration.element, () => {
      checkGroup(group, parameters);
      if (!commonCause) return shareTotal(definitions, group);
      const commonCauseDivides = chooseDivision(reading, declaration, group.probability, options);
      applyGroup(definitions, group, { ...options, commonCauseDivides });
      for (const member of group.members) divisions.set(member, commonCauseDivides);
    });
  }

  // A gate that only an event tree uses is still a top gate.
  const tops = gates.filter(({ isUsed }) => !isUsed).map(({ name }) => name);
  const allEventTrees = readEventTrees(reading, { parameters, time, maxElements });
  const unused = events.filter(({ isUsed, isMember }) => !isUsed && !isMember);
  if (unused.length > 0) warn(unused[0].element, `No gate uses ${listed(unused.map(({ name }) => name))}.`);
  const place = { file: files.length === 1 ? files[0].file : undefined };
  const initiating = allEventTrees.map(({ initiatingEvent }) => initiatingEvent);
  if (tops.length + initiating.length === 0) {
    const lacksStart = declarations.eventTrees.all.size > 0;
    if (lacksStart) fail(place, 'No initiating event names an event tree. Add a <define-initiating-event> that does.');
    fail(place, 'The model defines no gate. Give the file with the fault tree too.');
  }
  const wanted = top === undefined ? tops : declarations.events.all.get(top)?.kind === 'gate' ? [top] : [];
  const trees = wanted.map((name) => ({ top: name, ...definitionsBeneath([name], definitions) }));
  const eventTrees = allEventTrees.filter(({ initiatingEvent }) => top === undefined || top === initiatingEvent);
  if (trees.length + eventTrees.length === 0) {
    const others = initiating.length > 0 ? ` Its initiating events are: ${listed(initiating)}.` : '';
    const known = `Its top gates are: ${listed(tops) || 'none'}.${others}`;
    fail(place, `The model has no gate ${quote(top)}. ${known}`, { option: 'top' });
  }

  const warnOfEvents = (names: string[], describe: (names: string[]) => string): void => {
    // The members of a common-cause group are gates by now.
    const used = names.filter((name) =>
      [...trees, ...eventTrees].some((tree) => Object.hasOwn(tree.events, name) || Object.hasOwn(tree.gates, name)),
    );
    if (used.length > 0) warn(declarations.events.all.get(used[0])!.element, describe(used));
  };
  const missing = [...definitions.events.keys()].filter((name) => !hasData(definitions.events.get(name)!));
  const isImplicit = (name: string): boolean => declarations.events.all.get(name)?.isImplicit === true;
  warnOfEvents(
    missing.filter(isImplicit),
    (names) =>
      `No file defines ${listed(names)}, so each is taken as a basic event without a probability. If that is not ` +
      'meant, check the spelling, or give the file with the definitions too.',
  );
  warnOfEvents(
    missing.filter((name) => !isImplicit(name)),
    (names) => `No probability is given for ${listed(names)}.`,
  );
  warnOfEvents(certain, (names) => describeCertainEvents(names, time!));
  return { trees, eventTrees, warnings, divisions };
}

function listFiles(content: Parameters<typeof readOpenPsa>[0], file?: string): OpenPsaFile[] {
  const isContent = (value: unknown): value is string | Uint8Array =>
    typeof value === 'string' || ArrayBuffer.isView(value);
  if (isContent(content)) return [{ content, file }];
  if (!Array.isArray(content)) refuse('content', content, "a file's text or bytes, or a list of files");
  return checkList<string | Uint8Array | OpenPsaFile>('The files', content).map((entry, i) => {
    if (isContent(entry)) return { content: entry, file: `file ${i + 1}` };
    checkKeys(`file ${i + 1}`, entry, ['content', 'file']);
    if (!isContent(entry.content)) refuse(`The content of file ${i + 1}`, entry.content, 'text or bytes');
    return { content: entry.content, file: entry.file ?? `file ${i + 1}` };
  });
}

function parseDocuments(
  files: OpenPsaFile[],
  maxElements: number,
  warn: Reading['warn'],
  readFile?: IncludeReader,
): { roots: Element[]; hasUnits: boolean } {
  let hasUnits = false;
  let hasIncludes = false;
  const reported = new Set<string>();
  const inspect = (element: Element): void => {
    hasUnits ||= element.attributes.unit !== undefined;
    hasIncludes ||= isInclude(element);
    const stray = strayAttribute(element);
    if (stray === undefined || reported.has(stray)) return;
    reported.add(stray);
    warn(element, `The attribute ${stray} of <${element.tag}> is not part of the format, and has no effect.`);
  };
  const roots = files.map((file) => parseXml(file, maxElements, inspect));
  let included = 0;
  const inspectIncluded = (element: Element): void => {
    if (++included > maxElements) {
      throw limitError(`The included files have more than ${maxElements} elements.`, 'maxElements', element);
    }
    inspect(element);
  };
  if (hasIncludes) {
    expandIncludes(roots, readFile, (content, file) => parseXml({ content, file }, maxElements, inspectIncluded));
  }
  return { roots, hasUnits };
}

// The checks that need the whole model, each of which names a line.

/** Unlike the check of a tree, this also finds a cycle that no top gate leads to, and knows its line. */
function checkCycles({ declarations, definitions }: Reading, roots: Declaration[]): void {
  const path = new Set<string>();
  const finished = new Set<string>();
  const isUnchecked = (name: string): boolean => definitions.gates.has(name) && !finished.has(name);
  function* visit(name: string): Recursion<void> {
    if (path.has(name)) {
      const cycle = [...path].slice([...path].indexOf(name)).filter((step) => declarations.events.all.has(step));
      throw new CycleError(cycle).within(declarations.events.all.get(cycle[0])!.element);
    }
    path.add(name);
    for (const input of definitions.gates.get(name)!.inputs) if (isUnchecked(input)) yield visit(input);
    path.delete(name);
    finished.add(name);
  }
  for (const { name } of roots) if (isUnchecked(name)) trampoline(visit(name));
}

function checkLaws(
  { declarations, definitions }: Reading,
  parameters: Record<string, Expression>,
  time?: number,
): void {
  try {
    checkExpressions(definitions.events, parameters, time);
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    const { kind, name } = error.owner!;
    throw error.within(declarations[kind === 'parameter' ? 'parameters' : 'events'].all.get(name)!.element);
  }
}

/** The events that their laws make all but certain at `time`. */
function findCertainEvents({ events }: Definitions, parameters: Record<string, Expression>, time: number): string[] {
  const computed = [...events].filter(([, event]) => typeof lawOf(event) === 'object');
  const names = computed.map(([name]) => name);
  return findAllButCertain({ top: '', gates: {}, events: Object.fromEntries(computed), parameters }, names, time);
}
