// -p name=value: as papermill does, a new cell after the one tagged `parameters` declares the names again.
import { parse, parseExpression } from '@babel/parser';
import type { Node } from '@babel/types';
import { FaultbookError, listed, quote } from '../../core/index.js';
import type { Job } from './batch.js';
import { hasTag, joined, lines } from '../../formats/index.js';
import type { Cell, Notebook } from '../../formats/index.js';

const INJECTED = 'injected-parameters';

type Kind = 'number' | 'text' | 'true or false' | 'list' | 'object';

interface Parameter {
  /** What its default is, if that is a literal. */
  kind?: Kind;
  /** Its type annotation, with the colon. */
  annotation: string;
}

const isParameterCell = (cell: Cell): boolean => cell.cell_type === 'code' && hasTag(cell, 'parameters');

/** The variables that the cells tagged `parameters` declare. */
function parametersOf(notebook: Notebook): Map<string, Parameter> {
  const found = new Map<string, Parameter>();
  for (const source of notebook.cells.filter(isParameterCell).map((cell) => joined(cell.source))) {
    for (const statement of statementsOf(source)) {
      const declaration = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
      if (declaration?.type !== 'VariableDeclaration') continue;
      for (const { id, init } of declaration.declarations) {
        if (id.type !== 'Identifier') continue;
        const annotation = id.typeAnnotation ? source.slice(id.typeAnnotation.start!, id.typeAnnotation.end!) : '';
        found.set(id.name, { kind: init ? kindOf(init) : undefined, annotation });
      }
    }
  }
  return found;
}

function statementsOf(source: string): Node[] {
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
export function applyParameters(jobs: Job[], overrides: Map<string, string>): Job[] {
  if (overrides.size === 0) return jobs;
  const known = new Set(jobs.flatMap(({ notebook }) => [...parametersOf(notebook).keys()]));
  const unknown = [...overrides.keys()].find((name) => !known.has(name));
  if (unknown !== undefined) {
    const help =
      known.size > 0 ? `The parameters are: ${listed([...known], 60)}.` : 'No cell tagged "parameters" declares any.';
    throw new FaultbookError(`There is no parameter ${quote(unknown)}. ${help}`);
  }
  return jobs.map((job) => ({ ...job, notebook: withParameters(job.notebook, overrides, job.file) }));
}

/** The new cell replaces any that was injected before. */
function withParameters(notebook: Notebook, overrides: Map<string, string>, file: string): Notebook {
  const parameters = parametersOf(notebook);
  const declarations = [...overrides]
    .filter(([name]) => parameters.has(name))
    .map(([name, text]) => {
      const { kind, annotation } = parameters.get(name)!;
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
      return `const ${name}${annotation} = ${bareText ? JSON.stringify(text) : text};`;
    });
  if (declarations.length === 0) return notebook;
  const cells = notebook.cells.filter((cell) => !hasTag(cell, INJECTED));
  cells.splice(cells.findLastIndex(isParameterCell) + 1, 0, {
    cell_type: 'code',
    execution_count: null,
    ...((notebook.nbformat_minor ?? 0) >= 5 && { id: INJECTED }),
    metadata: { tags: [INJECTED] },
    outputs: [],
    source: lines(['// These replace the values above.', ...declarations].join('\n')),
  });
  return { ...notebook, cells };
}
