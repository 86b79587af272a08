// The variables of the cell tagged `parameters`, which -p name=value and the fields of a page override.
import { parse, parseExpression } from '@babel/parser';
import type { Node } from '@babel/types';
import { FaultbookError, listed, quote } from '../../papers/base/index.js';
import { INJECTED_COMMENT } from '../cells/names.js';
import { hasTag, joined, lines, type Cell, type Notebook } from '../ipynb.js';

const INJECTED = 'injected-parameters';

type Kind = 'number' | 'text' | 'true or false' | 'list' | 'object';

interface Parameter {
  /** What its default is, if that is a literal. */
  kind?: Kind;
  /** Its type annotation, with the colon. */
  annotation: string;
  /** The comment at the end of its line, or else on the line above. */
  comment: string;
  /** The text of its value, and the stretch of the cell from the end of its name to the end of that value. */
  value: { text: string; start: number; end: number };
}

/** A parameter whose default is a literal, as a page shows it. */
export interface Field {
  name: string;
  kind: Kind;
  comment: string;
  /** Its default as a reader would type it, and so a text without quotes. */
  text: string;
}

const isParameterCell = (cell: Cell): boolean => cell.cell_type === 'code' && hasTag(cell, 'parameters');

/** Also holds for the cell that -p has added. */
export const setsParameters = (cell: Cell): boolean =>
  isParameterCell(cell) || (cell.cell_type === 'code' && hasTag(cell, INJECTED));

/** The variables that the cells tagged `parameters` declare. */
function findParameters(notebook: Notebook): Map<string, Parameter> {
  return new Map(notebook.cells.filter(isParameterCell).flatMap((cell) => [...parametersOf(joined(cell.source))]));
}

function parametersOf(source: string): Map<string, Parameter> {
  const found = new Map<string, Parameter>();
  for (const statement of parseStatements(source)) {
    const declaration = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    if (declaration?.type !== 'VariableDeclaration') continue;
    for (const { id, init, end } of declaration.declarations) {
      if (id.type !== 'Identifier') continue;
      const beside = source.slice(end!).match(/^[;, \t]*\/[/*]+(.*)/);
      const above = source.slice(0, id.start!).match(/(?:^|\n)[ \t]*\/[/*]+(.*)\r?\n.*$/);
      found.set(id.name, {
        kind: init ? kindOf(init) : undefined,
        annotation: id.typeAnnotation ? source.slice(id.typeAnnotation.start!, id.typeAnnotation.end!) : '',
        comment: (beside ?? above)?.[1].split('*/')[0].trim() ?? '',
        value: { text: init ? source.slice(init.start!, init.end!) : '', start: id.end!, end: end! },
      });
    }
  }
  return found;
}

/** The fields of the cells that set parameters. Of two declarations, the later gives the value and the earlier the comment. */
export function listFields(sources: string[]): Field[] {
  const fields = new Map<string, Field>();
  for (const [name, { kind, comment, value }] of sources.flatMap((source) => [...parametersOf(source)])) {
    let node: Node | undefined = kind && parseExpression(value.text, { plugins: ['typescript'] });
    while (node?.type === 'TSAsExpression') node = node.expression;
    const text = node?.type === 'StringLiteral' ? node.value : value.text.slice(node?.start ?? 0, node?.end ?? 0);
    if (!kind) fields.delete(name);
    else
      fields.set(name, {
        name,
        kind,
        comment: fields.get(name)?.comment || comment,
        text: text.replace(/\s*\n\s*/g, ' '),
      });
  }
  return [...fields.values()];
}

/** The literal for what was typed into a field, or came in a link. It throws for anything but a value of the field's kind. */
export function fieldLiteral({ name, kind }: Field, typed: string): string {
  if (kind === 'text') return JSON.stringify(typed);
  const text = typed.trim().replaceAll('−', '-');
  if (literalKind(text) !== kind) throw wrongKind(name, kind, typed);
  // This leaves out a comment, which could hide the rest of a line.
  const { start, end } = parseExpression(text);
  return text.slice(start!, end!);
}

function wrongKind(name: string, kind: Kind, text: string, file?: string): FaultbookError {
  const examples = { number: 'a number', list: 'a list such as [1, 2]', object: 'an object such as { a: 1 }' };
  const wanted = (examples as Record<string, string>)[kind] ?? kind;
  return new FaultbookError(`Parameter ${name} must be ${wanted}, as its default is, but it is ${quote(text)}.`, {
    file,
  });
}

/** A cell's code, in which these literals take the place of the defaults. */
export function withLiterals(source: string, literals: Map<string, string>): string {
  return [...parametersOf(source)]
    .filter(([name]) => literals.has(name))
    .reduceRight(
      (text, [name, { value }]) => `${text.slice(0, value.start)} = ${literals.get(name)}${text.slice(value.end)}`,
      source,
    );
}

function parseStatements(source: string): Node[] {
  try {
    return parse(source, { sourceType: 'module', plugins: ['typescript'] }).program.body;
  } catch {
    // The kernel reports the syntax error, with its place, when the cell runs.
    return [];
  }
}

/** The kind of a literal; nothing for an expression that would have to be run. */
function kindOf(node: Node | null): Kind | undefined {
  switch (node?.type) {
    case 'NumericLiteral':
      return 'number';
    case 'Identifier':
      return node.name === 'Infinity' ? 'number' : undefined;
    case 'UnaryExpression':
      return '+-'.includes(node.operator) && kindOf(node.argument) === 'number' ? 'number' : undefined;
    case 'StringLiteral':
      return 'text';
    case 'BooleanLiteral':
      return 'true or false';
    case 'TSAsExpression':
      return kindOf(node.expression);
    case 'ArrayExpression':
      return node.elements.every(kindOf) ? 'list' : undefined;
    case 'ObjectExpression':
      return node.properties.every((entry) => entry.type === 'ObjectProperty' && !entry.computed && kindOf(entry.value))
        ? 'object'
        : undefined;
    default:
      return undefined;
  }
}

function literalKind(text: string): Kind | undefined {
  try {
    return kindOf(parseExpression(text));
  } catch {
    return undefined;
  }
}

/** Gives each notebook the overrides that it declares. A name that none of them declares is an error. */
export function applyParameters<Job extends { notebook: Notebook; file: string }>(
  jobs: Job[],
  overrides: Map<string, string>,
  apply = withInjectedCell,
): Job[] {
  if (overrides.size === 0) return jobs;
  const known = new Set(jobs.flatMap(({ notebook }) => [...findParameters(notebook).keys()]));
  const unknown = [...overrides.keys()].find((name) => !known.has(name));
  if (unknown !== undefined) {
    const help =
      known.size > 0 ? `The parameters are: ${listed([...known], 60)}.` : 'No cell tagged "parameters" declares any.';
    throw new FaultbookError(`There is no parameter ${quote(unknown)}. ${help}`);
  }
  return jobs.map((job) => ({ ...job, notebook: apply(job.notebook, overrides, job.file) }));
}

/** The notebook's parameter `seed`, if it has one that is a whole number. */
export function defaultSeed(notebook: Notebook): number | undefined {
  const seed = Number(findParameters(notebook).get('seed')?.value.text.replaceAll('_', '') || NaN);
  return Number.isInteger(seed) ? seed : undefined;
}

/** The overrides that this notebook declares, each as a literal of the same kind as its default. */
function checkOverrides(
  notebook: Notebook,
  overrides: Map<string, string>,
  file: string,
): [string, Parameter, string][] {
  const parameters = findParameters(notebook);
  return [...overrides]
    .filter(([name]) => parameters.has(name))
    .map(([name, text]) => {
      const { kind } = parameters.get(name)!;
      const given = literalKind(text);
      const bareText = kind === 'text' ? given !== 'text' : kind === undefined && given === undefined;
      if (kind && !bareText && given !== kind) throw wrongKind(name, kind, text, file);
      return [name, parameters.get(name)!, bareText ? JSON.stringify(text) : text];
    });
}

/** For a page, which shows each parameter once: the values take the place of the defaults. */
export function withValues(notebook: Notebook, overrides: Map<string, string>, file: string): Notebook {
  const literals = new Map(checkOverrides(notebook, overrides, file).map(([name, , literal]) => [name, literal]));
  if (literals.size === 0) return notebook;
  const changed = (cell: Cell): Cell =>
    isParameterCell(cell) ? { ...cell, source: lines(withLiterals(joined(cell.source), literals)) } : cell;
  return { ...notebook, cells: notebook.cells.filter((cell) => !hasTag(cell, INJECTED)).map(changed) };
}

/** For a stored notebook, as papermill does: a new cell declares the names again. It replaces any that was there. */
function withInjectedCell(notebook: Notebook, overrides: Map<string, string>, file: string): Notebook {
  const declarations = checkOverrides(notebook, overrides, file).map(
    ([name, { annotation }, literal]) => `const ${name}${annotation} = ${literal};`,
  );
  if (declarations.length === 0) return notebook;
  const cells = notebook.cells.filter((cell) => !hasTag(cell, INJECTED));
  cells.splice(cells.findLastIndex(isParameterCell) + 1, 0, {
    cell_type: 'code',
    execution_count: null,
    ...((notebook.nbformat_minor ?? 0) >= 5 && { id: INJECTED }),
    metadata: { tags: [INJECTED] },
    outputs: [],
    source: lines([INJECTED_COMMENT, ...declarations].join('\n')),
  });
  return { ...notebook, cells };
}
