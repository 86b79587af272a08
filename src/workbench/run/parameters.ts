// -p name=value, which overrides a variable of the cell tagged `parameters`.
import { parse, parseExpression } from '@babel/parser';
import type { Node } from '@babel/types';
import { FaultbookError, listed, quote } from '../../papers/base/index.js';
import { INJECTED_COMMENT } from '../cells/names.js';
import { hasTag, joined, lines, type Cell, type Notebook } from '../ipynb.js';
import type { Job } from './batch.js';

const INJECTED = 'injected-parameters';

type Kind = 'number' | 'text' | 'true or false' | 'list' | 'object';

interface Parameter {
  /** What its default is, if that is a literal. */
  kind?: Kind;
  /** Its type annotation, with the colon. */
  annotation: string;
  cell: Cell;
  /** The text of its value, and the stretch of the cell from the end of its name to the end of that value. */
  value: { text: string; start: number; end: number };
}

const isParameterCell = (cell: Cell): boolean => cell.cell_type === 'code' && hasTag(cell, 'parameters');

/** The variables that the cells tagged `parameters` declare. */
function findParameters(notebook: Notebook): Map<string, Parameter> {
  const found = new Map<string, Parameter>();
  for (const cell of notebook.cells.filter(isParameterCell)) {
    const source = joined(cell.source);
    for (const statement of parseStatements(source)) {
      const declaration = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
      if (declaration?.type !== 'VariableDeclaration') continue;
      for (const { id, init, end } of declaration.declarations) {
        if (id.type !== 'Identifier') continue;
        const annotation = id.typeAnnotation ? source.slice(id.typeAnnotation.start!, id.typeAnnotation.end!) : '';
        found.set(id.name, {
          kind: init ? kindOf(init) : undefined,
          annotation,
          cell,
          value: { text: init ? source.slice(init.start!, init.end!) : '', start: id.end!, end: end! },
        });
      }
    }
  }
  return found;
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
export function applyParameters(jobs: Job[], overrides: Map<string, string>, apply = withInjectedCell): Job[] {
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
      if (kind && !bareText && given !== kind) {
        const wanted =
          { number: 'a number', list: 'a list such as [1, 2]', object: 'an object such as { a: 1 }' }[kind as string] ??
          kind;
        throw new FaultbookError(`Parameter ${name} must be ${wanted}, as its default is, but it is ${quote(text)}.`, {
          file,
        });
      }
      return [name, parameters.get(name)!, bareText ? JSON.stringify(text) : text];
    });
}

/** For a page, which shows each parameter once: the values take the place of the defaults. */
export function withValues(notebook: Notebook, overrides: Map<string, string>, file: string): Notebook {
  const changes = checkOverrides(notebook, overrides, file).sort((a, b) => b[1].value.start - a[1].value.start);
  if (changes.length === 0) return notebook;
  const changed = (cell: Cell): Cell => {
    const own = changes.filter(([, parameter]) => parameter.cell === cell);
    const source = own.reduce(
      (text, [, { value }, literal]) => `${text.slice(0, value.start)} = ${literal}${text.slice(value.end)}`,
      joined(cell.source),
    );
    return own.length > 0 ? { ...cell, source: lines(source) } : cell;
  };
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
