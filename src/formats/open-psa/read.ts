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
import {
  CycleError,
  ExpressionError,
  applyGroup,
  checkEvent,
  checkExpressions,
  checkGroup,
  fold,
  leaf,
  shareTotal,
} from '../../fault-tree/index.js';
import type { BasicEvent, CommonCauseOptions, Definitions, Expression, FaultTree } from '../../fault-tree/index.js';
import { at, fail } from '../places.js';
import { collectDeclarations } from './declarations.js';
import type { Declaration } from './declarations.js';
import { readExpression } from './read-expression.js';
import { readGate } from './read-formula.js';
import { readGroup } from './read-group.js';
import type { Reading } from './reading.js';
import { FLAVORS, strayAttribute, unexpected } from './vocabulary.js';
import { booleanValue, exactly, parseXml } from './xml.js';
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
  /** Also checks the laws at this time, so that a probability out of range is reported with its line. */
  time?: number;
  /**
   * Whether a histogram's bins mean what they do in SCRAM, or in the specification. The default is SCRAM's meaning,
   * with a warning.
   */
  histograms?: 'scram' | 'specification';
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
const OPTIONS = ['file', 'top', 'commonCause', 'time', 'histograms', 'maxElements', 'maxGroupEvents'] as const;
/** Units that a law would mistake for hours or for a rate per hour. */
const FOREIGN_UNITS = ['years', 'years-1', 'fit'];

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
  const { top, time, histograms, commonCause = true } = checkKeys('the options of readOpenPsa', options, OPTIONS);
  if (time !== undefined) checkTime('time', time);
  if (histograms !== undefined) checkChoice('histograms', histograms, ['scram', 'specification']);
  checkChoice('commonCause', commonCause, [true, false]);
  const maxElements = checkInteger('maxElements', options.maxElements ?? MAX_ELEMENTS, 1);
  const files = listFiles(content, options.file);

  const warnings: string[] = [];
  const warn: Reading['warn'] = (place, message) => warnings.push(located(worded(message), place));
  const declarations = collectDeclarations(parseDocuments(files, maxElements, warn));
  const definitions: Definitions = { gates: new Map(), events: new Map(), parameters: new Map() };
  const reading = { declarations, definitions, histograms, warn };

  const declared = [...declarations.events.all.values()];
  const gates = declared.filter(({ kind }) => kind === 'gate');
  const events = declared.filter(({ kind }) => kind !== 'gate');
  for (const gate of gates) readGate(reading, gate);
  for (const event of events) readEvent(reading, event);
  for (const parameter of declarations.parameters.all.values()) readParameter(reading, parameter);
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
  for (const { declaration, group } of groups) {
    at(declaration.element, () => {
      checkGroup(group, parameters);
      if (commonCause) applyGroup(definitions, group, options);
      else shareTotal(definitions, group);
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
  return { trees: (top === undefined ? tops : [top]).map((name) => treeBeneath(name, definitions)), warnings };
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

function parseDocuments(files: OpenPsaFile[], maxElements: number, warn: Reading['warn']): Element[] {
  const reported = new Set<string>();
  const inspect = (element: Element): void => {
    const stray = strayAttribute(element);
    if (stray === undefined || reported.has(stray)) return;
    reported.add(stray);
    warn(element, `The attribute ${stray} of <${element.tag}> is not part of the format, and has no effect.`);
  };
  return files.map((file) => parseXml(file, maxElements, inspect));
}

function readEvent(reading: Reading, declaration: Declaration): void {
  const { kind, name, element, body, scope, label, isMember, isUsed } = declaration;
  const { events } = reading.definitions;
  const [value] = body.length === 0 ? [] : exactly(1, element, body);
  if (kind === 'house-event') {
    if (value && value.tag !== 'constant') unexpected(value, 'a <constant>');
    const probability = value ? Number(booleanValue(value)) : 0;
    events.set(name, { kind: 'house', probability, ...(label !== undefined && { label }) });
  } else if (value) {
    events.set(name, eventWith(readExpression(reading, value, scope), declaration));
  } else if (isUsed && !isMember) {
    fail(element, `Basic event ${name} has no probability. Give it one, such as <float value="0.001"/>.`);
  }
}

function eventWith(probability: Expression, { name, element, label, attributes }: Declaration): BasicEvent {
  const law = typeof probability === 'object' && 'exponential' in probability ? probability.exponential : undefined;
  const kind = FLAVORS.get(attributes.get('flavor') ?? '');
  const event: BasicEvent =
    typeof law?.rate === 'number' && law.time === undefined ? { rate: law.rate } : { probability };
  if (kind !== undefined) event.kind = kind;
  if (label !== undefined) event.label = label;
  return at(element, () => checkEvent(name, event));
}

function readParameter(reading: Reading, { name, element, body, scope }: Declaration): void {
  const unit = element.attributes.unit?.trim() ?? '';
  if (FOREIGN_UNITS.includes(unit)) {
    reading.warn(
      element,
      `Parameter ${name} is in ${unit}. Units are not converted, and the mission time is in hours.`,
    );
  }
  reading.definitions.parameters.set(name, readExpression(reading, exactly(1, element, body)[0], scope));
}

/** Unlike the check of a tree, this also finds a cycle that no top gate leads to, and knows its line. */
function checkCycles({ declarations, definitions }: Reading, roots: Declaration[]): void {
  const path = new Set<string>();
  const finished = new Set<string>();
  for (const root of roots) {
    fold<string, unknown>(root.name, (name) => {
      const gate = definitions.gates.get(name);
      if (!gate || finished.has(name)) return leaf(null);
      if (path.has(name)) {
        const cycle = [...path].slice([...path].indexOf(name)).filter((step) => declarations.events.all.has(step));
        const { element } = declarations.events.all.get(cycle[0])!;
        throw new CycleError(cycle).within(element);
      }
      path.add(name);
      return { children: gate.inputs, combine: () => path.delete(name) && finished.add(name) };
    });
  }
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
