// Turns a cell into JavaScript whose top-level names are shared with the other cells, as in Python's kernel.
import type { Identifier, ImportDeclaration, Literal, Node, Program } from 'estree';
import { transform } from 'sucrase';
import { CELL, VARIABLES } from './names.js';
import { applyEdits, rangeOf, readSyntax, type Edit, type OuterName } from './syntax.js';

export interface Declaration {
  name: string;
  /** False if the cell assigns to it again. */
  constant: boolean;
  /** For a variable at the very top level, the statement that made it and the outer names in that statement. */
  origin?: { statement: string; uses: string[]; isLiteral: boolean };
}

/** A function's use of one of the notebook's variables. */
export type FunctionUse = Pick<OuterName, 'name' | 'owner' | 'declared'>;

export interface CompiledCell {
  /** The body of an async function. It returns the cell's last expression inside a list. */
  body: string;
  declarations: Declaration[];
  /** For each module, the names that are imported: the cell's own name, then the module's or `*`. */
  imports: { specifier: string; line: number; names: [string, string][] }[];
  /** Every use of a name that is top-level, from another cell, or global. */
  uses: OuterName[];
  /** In the body, the use at index 2 reaches the variables as `${VARIABLES}2`. */
  functionUses: FunctionUse[];
  /** Whether it seems to use `^` for a power. Code that works on bits has other bitwise operators too. */
  hasCaretAsPower: boolean;
}

/** Whether TypeScript code has a part that does more than a type does, so that it cannot simply be stripped. */
export function needsCompiler(source: string): boolean {
  return /^\s*(export\s+)?namespace\s+[\w.]+\s*\{|^\s*@[A-Za-z_$][\w$.]*(\(|\s*$|\s+class\b)/m.test(
    source.replace(/\/\*.*?\*\/|`[^`]*`/gs, ''),
  );
}

/** JavaScript with the same line numbers. With `asModule`, its imports and exports become CommonJS. */
export function stripTypes(source: string, asModule: boolean): string {
  return transform(source, {
    transforms: asModule ? ['typescript', 'imports'] : ['typescript'],
    disableESTransforms: true,
    keepUnusedImports: !asModule,
  }).code;
}

/**
 * Top-level statements keep their own variables, which are as fast as local ones. A function looks each top-level name
 * up in the notebook's variables at the time of the call, so it sees a value that a later cell defines anew.
 */
export function compileCell(code: string, isDefined: (name: string) => boolean): CompiledCell {
  const { program, nodes, parents, topLevel, outerNames } = readSyntax(code);
  const imports = program.body.flatMap((node) => (node.type === 'ImportDeclaration' ? describeImport(node) : []));
  const imported = new Set(imports.flatMap(({ names }) => names.map(([name]) => name)));
  const uses = outerNames.filter(({ start }) => !program.body.some((node) => isDropped(node) && holds(node, start)));
  const shared = uses.filter(({ name, declared, insideFunction }) =>
    declared ? insideFunction || imported.has(name) : isDefined(name),
  );
  const functionUses: FunctionUse[] = [];
  const holderOf = (use: OuterName): string => {
    if (!use.insideFunction) return VARIABLES;
    const index = functionUses.findIndex(({ name, owner }) => name === use.name && owner === use.owner);
    return VARIABLES + (index < 0 ? functionUses.push(use) - 1 : index);
  };
  const edits = [
    ...statementEdits(program, code),
    ...shared.map((use) => use.replace(`${holderOf(use)}.${use.name}`)),
    ...nodes.flatMap((node) => (node.type === 'ImportExpression' ? replaceStart(node, 'import', `${CELL}.load`) : [])),
  ];
  const declarations = topLevel.variables
    .filter(({ name }) => !imported.has(name))
    .map(({ name, references, defs: [{ node, type, parent }] }): Declaration => {
      const constant = references.every((use) => !use.isWrite() || (use.init && use.from === topLevel));
      if (!constant || type !== 'Variable' || parents.get(parent as Node) !== program) return { name, constant };
      const { start, end } = rangeOf(node as Node);
      const inside = uses.filter((use) => holds(node as Node, use.start));
      const statement = `const ${code.slice(start, end)};`;
      const isLiteral = isPrimitiveLiteral(node.init);
      return { name, constant, origin: { statement, uses: inside.map((use) => use.name), isLiteral } };
    });
  const operators = nodes.flatMap((node) => (node.type === 'BinaryExpression' ? node.operator : []));
  const hasCaretAsPower = operators.includes('^') && !operators.some((operator) => /^(<<|>>>?|&|\|)$/.test(operator));
  return { body: applyEdits(code, edits), declarations, imports, uses, functionUses, hasCaretAsPower };
}

function isPrimitiveLiteral(node?: Node | null): boolean {
  if (node?.type === 'UnaryExpression') return isPrimitiveLiteral(node.argument);
  if (node?.type === 'TemplateLiteral') return node.expressions.length === 0;
  return node?.type === 'Literal' && !('regex' in node);
}

function holds(node: Node, position: number): boolean {
  return node.range![0] <= position && position < node.range![1];
}

function replaceStart(node: Node, start: string, text: string): Edit {
  return { start: node.range![0], end: node.range![0] + start.length, text };
}

/** Imports are done before the cell starts. A list of exports means nothing, since every top-level name is shared. */
function isDropped(node: Node): boolean {
  if (node.type === 'ExportNamedDeclaration') return !node.declaration;
  return node.type === 'ImportDeclaration' || node.type === 'ExportAllDeclaration';
}

function describeImport({ source, specifiers, loc }: ImportDeclaration): CompiledCell['imports'][number] {
  const names = specifiers.map((specifier): [string, string] => {
    if (specifier.type !== 'ImportSpecifier')
      return [specifier.local.name, specifier.type === 'ImportDefaultSpecifier' ? 'default' : '*'];
    const { imported, local } = specifier;
    return [local.name, (imported as Identifier).name ?? (imported as Literal).value];
  });
  return { specifier: source.value as string, line: loc!.start.line, names };
}

/** Each statement notes its line, for an error that has no stack. The last one is returned if it is an expression. */
function statementEdits({ body }: Program, code: string): Edit[] {
  const last = body.findLast((node) => node.type !== 'EmptyStatement' && !isDropped(node));
  return body.flatMap((node): Edit[] => {
    const { start, end } = rangeOf(node);
    const mark = `${CELL}.line = ${node.loc!.start.line}; `;
    if (isDropped(node)) return [{ start, end, text: ';' }];
    if (node.type === 'ExportNamedDeclaration') return [replaceStart(node, 'export', mark)];
    if (node.type === 'ExportDefaultDeclaration')
      return [replaceStart(node, code.slice(start).match(/^export\s+default/)![0], mark)];
    if (node !== last || node.type !== 'ExpressionStatement') return [{ start, end: start, text: mark }];
    const close = code[end - 1] === ';' ? end - 1 : end;
    return [
      { start, end: start, text: `${mark}return [(` },
      { start: close, end: close, text: ')]' },
    ];
  });
}
