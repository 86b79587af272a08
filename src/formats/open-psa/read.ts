// Reads the Open-PSA Model Exchange Format, version 2.0d.
import {
  checkChoice,
  checkInteger,
  checkKeys,
  checkList,
  checkTime,
  listed,
  located,
  quote,
  refuse,
  worded,
} from '../../core/index.js';
import type { Wording } from '../../core/index.js';
import { applyGroup, checkDivision, checkGroup, gateOf, hasData, shareTotal } from '../../fault-tree/index.js';
import type { CommonCauseOptions, Definitions, FaultTree } from '../../fault-tree/index.js';
import { describeCertainEvents } from '../certain-events.js';
import { at, fail } from '../places.js';
import { checkCycles, checkLaws, findCertainEvents } from './check-model.js';
import { collectDeclarations } from './declarations.js';
import { eventWith, readEvent } from './read-event.js';
import { readExpression } from './read-expression.js';
import { readGate } from './read-formula.js';
import { chooseDivision, readGroup } from './read-group.js';
import type { Reading } from './reading.js';
import { findConversions } from './units.js';
import { strayAttribute } from './vocabulary.js';
import { exactly, parseXml } from './xml.js';
import type { Element } from './xml.js';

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
  /** The gate whose tree is wanted. The default is every gate that feeds no other. */
  top?: string;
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
  /** The most XML elements in a file; 5 million by default. */
  maxElements?: number;
}

/** What `readOpenPsa` found in the files. */
export interface OpenPsaModel {
  /** One tree for each top gate, in the order of their definitions. */
  trees: FaultTree[];
  /** What may not be as the author meant it, each with its file and line. */
  warnings: string[];
}

const MAX_ELEMENTS = 5_000_000;
const OPTIONS = [
  'file',
  'top',
  'commonCause',
  'commonCauseDivides',
  'time',
  'histograms',
  'convertUnits',
  'maxElements',
  'maxGroupEvents',
] as const;

/** What the command line needs beyond an `OpenPsaModel`. */
export interface OpenPsaDetails {
  trees: FaultTree[];
  /** Not yet worded, so that they can name a flag in place of an option. */
  warnings: Wording[];
  /** For each member of a common-cause group, what its group divides. */
  divisions: Map<string, 'probability' | 'rate'>;
}

/**
 * Reads fault trees in the Open-PSA Model Exchange Format (XML).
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
  const { trees, warnings } = readOpenPsaDetails(content, options);
  return { trees, warnings: warnings.map((warning) => worded(warning)) };
}

export function readOpenPsaDetails(
  content: Parameters<typeof readOpenPsa>[0],
  options: OpenPsaOptions,
): OpenPsaDetails {
  const {
    top,
    time,
    histograms,
    commonCause = true,
    convertUnits = false,
  } = checkKeys('the options of readOpenPsa', options, OPTIONS);
  if (time !== undefined) checkTime('time', time);
  if (histograms !== undefined) checkChoice('histograms', histograms, ['scram', 'specification']);
  checkChoice('commonCause', commonCause, [true, false]);
  checkChoice('convertUnits', convertUnits, [true, false]);
  checkDivision(options);
  const maxElements = checkInteger('maxElements', options.maxElements ?? MAX_ELEMENTS, 1);
  const files = listFiles(content, options.file);

  const warnings: Wording[] = [];
  const warn: Reading['warn'] = (place, message) => warnings.push((spell) => located(worded(message, spell), place));
  const { roots, hasUnits } = parseDocuments(files, maxElements, warn);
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

  const unused = events.filter(({ isUsed, isMember }) => !isUsed && !isMember);
  if (unused.length > 0) warn(unused[0].element, `No gate uses ${listed(unused.map(({ name }) => name))}.`);
  const place = { file: files.length === 1 ? files[0].file : undefined };
  const tops = gates.filter(({ isUsed }) => !isUsed).map(({ name }) => name);
  if (tops.length === 0) fail(place, 'The model defines no gate. Give the file with the fault tree too.');
  if (top !== undefined && declarations.events.all.get(top)?.kind !== 'gate') {
    fail(place, `The model has no gate ${quote(top)}. Its top gates are: ${listed(tops)}.`, { option: 'top' });
  }
  const trees = (top === undefined ? tops : [top]).map((name) => treeBeneath(name, definitions));

  const warnOfEvents = (names: string[], describe: (names: string[]) => string): void => {
    // The members of a common-cause group are gates by now.
    const used = names.filter((name) => trees.some((tree) => Object.hasOwn(tree.events, name) || gateOf(tree, name)));
    if (used.length > 0) warn(declarations.events.all.get(used[0])!.element, describe(used));
  };
  const missing = [...definitions.events.keys()].filter((name) => !hasData(definitions.events.get(name)!));
  warnOfEvents(missing, (names) => `No probability is given for ${listed(names)}.`);
  warnOfEvents(certain, (names) => describeCertainEvents(names, time!));
  return { trees, warnings, divisions };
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
): { roots: Element[]; hasUnits: boolean } {
  let hasUnits = false;
  const reported = new Set<string>();
  const inspect = (element: Element): void => {
    hasUnits ||= element.attributes.unit !== undefined;
    const stray = strayAttribute(element);
    if (stray === undefined || reported.has(stray)) return;
    reported.add(stray);
    warn(element, `The attribute ${stray} of <${element.tag}> is not part of the format, and has no effect.`);
  };
  const roots = files.map((file) => parseXml(file, maxElements, inspect));
  return { roots, hasUnits };
}

function treeBeneath(top: string, { gates, events, parameters }: Definitions): FaultTree {
  const reached = new Set([top]);
  // A set's iterator also reaches what is added meanwhile.
  for (const name of reached) gates.get(name)?.inputs.forEach((input) => reached.add(input));
  const those = <T>(all: Map<string, T>): Record<string, T> => {
    // Without a prototype meanwhile, "__proto__" is a name like any other. This is also quicker than fromEntries.
    const record = Object.create(null);
    for (const name of reached) if (all.has(name)) record[name] = all.get(name);
    return Object.setPrototypeOf(record, Object.prototype);
  };
  return {
    top,
    gates: those(gates),
    events: those(events),
    ...(parameters.size > 0 && { parameters: Object.fromEntries(parameters) }),
  };
}
