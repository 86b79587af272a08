// Which names a piece of syntax declares, and what a name means where it is used.
import type * as Syntax from '@babel/types';
import { FaultbookError } from '../../../papers/base/index.js';
import type { Expression, Routine, Site, Variable } from './program.js';

export interface Local {
  variable: Variable;
  constant: boolean;
  /** False in the temporal dead zone, where a use would throw. */
  ready: boolean;
  /** If it is set, the name stands for this expression and not for the variable. */
  value?: Expression;
}

/** What a name at the top level of the file stands for. */
export type Global = { routine: Routine } | { value: Expression } | { imported: true };

/** The surroundings of the syntax that is being read. */
export interface Scope {
  locate: (node: Syntax.Node) => Site;
  /** From the innermost block outwards. */
  blocks: Map<string, Local>[];
  /** Undefined if the file does not declare the name. Throws if it does, as something that is not modelled. */
  resolveGlobal: (name: string, use: Site) => Global | undefined;
}

const LONGEST_TEXT = 60;

export function siteIn(source: string, node: Syntax.Node, file: string | undefined): Site {
  const text = source.slice(node.start!, node.end!).replace(/\s+/g, ' ').replace(/;$/, '');
  const short = text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT - 1)}…` : text;
  return { file, line: node.loc!.start.line, text: short };
}

export function unsupported(site: Site, advice: string): never {
  throw new FaultbookError(`Cannot analyse \`${site.text}\`. ${advice}`, { ...site, code: 'unsupported' });
}

export function unlessRefused<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof FaultbookError) return undefined;
    throw error;
  }
}

export function findLocal(scope: Scope, name: string): Local | undefined {
  return scope.blocks.find((block) => block.has(name))?.get(name);
}

/** A scope inside another, with new variables. */
export function within(scope: Scope, names: string[], state: Omit<Local, 'variable'>): Scope {
  const block = new Map(names.map((name) => [name, { variable: { name }, ...state }]));
  return { ...scope, blocks: [block, ...scope.blocks] };
}

/** A scope inside another, in which each name stands for an expression. */
export function withValues(scope: Scope, values: Iterable<[string, Expression]>): Scope {
  const locals = [...values].map(([name, value]): [string, Local] => [
    name,
    { variable: { name }, constant: true, ready: true, value },
  ]);
  return { ...scope, blocks: [new Map(locals), ...scope.blocks] };
}

/** The name, if it is one of these globals of JavaScript and the program has not given it to something else. */
export function standardName(node: Syntax.Node, names: string[], scope: Scope): string | undefined {
  if (node.type !== 'Identifier' || !names.includes(node.name) || findLocal(scope, node.name)) return undefined;
  return scope.resolveGlobal(node.name, scope.locate(node)) ? undefined : node.name;
}

/** The `b` of `a.b` or of `{ b: … }`. Undefined if the key is computed or quoted, or would set the prototype. */
export function keyName(
  node: Syntax.MemberExpression | Syntax.ObjectProperty | Syntax.TSPropertySignature,
): string | undefined {
  const key = node.type === 'MemberExpression' ? node.property : node.key;
  return !node.computed && key.type === 'Identifier' && key.name !== '__proto__' ? key.name : undefined;
}

/** The two sides of `x = 1` in a list of parameters or in a pattern. */
export function splitDefault(node: Syntax.Node): [target: Syntax.Node, defaultValue?: Syntax.Node] {
  return node.type === 'AssignmentPattern' ? [node.left, node.right] : [node];
}

export function childNodes(node: Syntax.Node): Syntax.Node[] {
  return Object.values(node)
    .flat()
    .filter((child) => typeof child?.type === 'string');
}

export function isFunction(node: Syntax.Node): node is Syntax.Function {
  return 'params' in node && 'body' in node;
}

/** The node without what TypeScript erases. */
export function withoutTypes(node: Syntax.Node): Syntax.Node {
  const erased = ['TSAsExpression', 'TSSatisfiesExpression', 'TSNonNullExpression', 'TSTypeAssertion'];
  return erased.includes(node.type) ? withoutTypes((node as Syntax.TSAsExpression).expression) : node;
}

/** The names that a pattern binds or assigns. For `a.b`, that is `a`. */
export function namesIn(wrapped: Syntax.Node): string[] {
  const pattern = withoutTypes(wrapped);
  if (pattern.type === 'Identifier') return [pattern.name];
  if (pattern.type === 'AssignmentPattern') return namesIn(pattern.left);
  if (pattern.type === 'ObjectProperty') return namesIn(pattern.value);
  if (pattern.type === 'MemberExpression') return namesIn(pattern.object);
  return pattern.type.startsWith('TS') ? [] : childNodes(pattern).flatMap(namesIn);
}

/** The names that one statement declares, other than as types. */
export function declaredBy(statement: Syntax.Node): string[] {
  if (statement.type === 'VariableDeclaration') return statement.declarations.flatMap(({ id }) => namesIn(id));
  if (statement.type === 'ImportDeclaration') return statement.specifiers.map(({ local }) => local.name);
  const erased = ['TSTypeAliasDeclaration', 'TSInterfaceDeclaration', 'TSDeclareFunction'].includes(statement.type);
  return !erased && 'id' in statement && statement.id?.type === 'Identifier' ? [statement.id.name] : [];
}

export function isVar(node: Syntax.Node): boolean {
  return node.type === 'VariableDeclaration' && node.kind === 'var';
}

/** The names that `var` declares anywhere in a body, outside the functions within it. */
export function hoistedIn(node: Syntax.Node): string[] {
  if (isFunction(node)) return [];
  return isVar(node) ? declaredBy(node) : childNodes(node).flatMap(hoistedIn);
}

/** The first place at which the outer variable `name`, or a property of it, is assigned. */
export function assignmentTo(name: string, node: Syntax.Node): Syntax.Node | undefined {
  if (hiddenBy(node).includes(name)) return undefined;
  const assigns = ['AssignmentExpression', 'ForOfStatement', 'ForInStatement'].includes(node.type);
  const changes = node.type === 'UpdateExpression' || (node.type === 'UnaryExpression' && node.operator === 'delete');
  const target = changes ? node.argument : assigns && (node as Syntax.ForOfStatement).left;
  if (target && target.type !== 'VariableDeclaration' && namesIn(target).includes(name)) return node;
  for (const child of childNodes(node)) {
    const found = assignmentTo(name, child);
    if (found) return found;
  }
  return undefined;
}

/** Whether the outer record `name` is used whole anywhere, so that other code could get hold of it and change it. */
export function isUsedWhole(name: string, node: Syntax.Node): boolean {
  if (node.type === 'Identifier') return node.name === name;
  if (hiddenBy(node).includes(name) || node.type === 'TSTypeQuery' || node.type === 'ExportSpecifier') return false;
  const harmless: unknown[] = [];
  if (node.type === 'MemberExpression') harmless.push(node.object, node.property);
  if (node.type === 'SpreadElement') harmless.push(node.argument);
  if (node.type === 'VariableDeclarator') harmless.push(node.id, node.id.type === 'ObjectPattern' && node.init);
  return childNodes(node).some(
    (child) => !(child.type === 'Identifier' && harmless.includes(child)) && isUsedWhole(name, child),
  );
}

/** The names that a function or a block declares, and so hides from the code inside it. */
function hiddenBy(node: Syntax.Node): string[] {
  if (isFunction(node)) return [...node.params.flatMap(namesIn), ...hoistedIn(node.body)];
  if (node.type === 'BlockStatement') return node.body.filter((inner) => !isVar(inner)).flatMap(declaredBy);
  return node.type === 'ForStatement' && node.init && !isVar(node.init) ? declaredBy(node.init) : [];
}
