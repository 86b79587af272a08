// From the parser's expressions to ours. Whatever is not modelled is refused here, with its line.
import type * as Syntax from '@babel/types';
import { FaultbookError } from '../../../core/index.js';
import { findLocal, unsupported, withoutTypes } from './names.js';
import type { Local, Scope } from './names.js';
import type { Arithmetic, Builtin, Comparison, Expression, Site, Variable } from './program.js';

const ARITHMETIC = ['+', '-', '*', '/', '%'];
const COMPARISONS = ['<', '<=', '>', '>=', '===', '!==', '==', '!='];
const BUILTINS = ['Math.abs', 'Math.min', 'Math.max', 'Number.isInteger'];
const ERRORS = ['Error', 'RangeError', 'TypeError', 'SyntaxError', 'ReferenceError', 'EvalError', 'URIError'];

const OPERATORS = `The operators that are modelled are ${[...ARITHMETIC, ...COMPARISONS].join(' ')} ! && || ?: ++ --.`;
const VALUES = 'The values that are modelled are finite numbers, bigints, booleans and undefined.';
const CALLS = `The calls that are modelled are to ${BUILTINS.join(', ')} and the functions at the top level of the file.`;

export function readExpression(wrapped: Syntax.Node, scope: Scope): Expression {
  const node = withoutTypes(wrapped);
  const site = scope.locate(node);
  const read = (inner: Syntax.Node): Expression => readExpression(inner, scope);
  switch (node.type) {
    case 'NumericLiteral':
      return Number.isFinite(node.value) ? { ...site, kind: 'literal', value: node.value } : unsupported(site, VALUES);
    case 'BooleanLiteral':
      return { ...site, kind: 'literal', value: node.value };
    case 'BigIntLiteral':
      return { ...site, kind: 'literal', value: BigInt(node.value) };
    case 'Identifier':
      return readName(node.name, site, scope);
    case 'UnaryExpression':
      if (node.operator !== '-' && node.operator !== '+' && node.operator !== '!') return unsupported(site, OPERATORS);
      return { ...site, kind: 'unary', operator: node.operator, operand: read(node.argument) };
    case 'BinaryExpression':
    case 'LogicalExpression':
      if (node.operator !== 'instanceof') return operation(site, node.operator, read(node.left), read(node.right));
      return { ...site, kind: 'instanceof', operand: read(node.left), errorClass: readErrorClass(node.right, scope) };
    case 'ConditionalExpression':
      return {
        ...site,
        kind: 'conditional',
        test: read(node.test),
        yes: read(node.consequent),
        no: read(node.alternate),
      };
    case 'SequenceExpression':
      return { ...site, kind: 'sequence', parts: node.expressions.map(read) };
    case 'UpdateExpression': {
      const operator = node.operator === '++' ? '+' : '-';
      return { ...site, kind: 'update', variable: target(node.argument, site, scope), operator, prefix: node.prefix };
    }
    case 'AssignmentExpression':
      return readAssignment(node, site, scope);
    case 'CallExpression':
      return readCall(node, site, scope);
    case 'NewExpression':
      return readError(node, site, scope);
    default:
      return unsupported(site, `Objects, arrays, enums, texts and null are not modelled. ${VALUES}`);
  }
}

/** After `throw`, a text is allowed too. */
export function readThrown(node: Syntax.Node, scope: Scope): Expression {
  if (!isText(node)) return readExpression(node, scope);
  return { ...scope.locate(node), kind: 'error', errorClass: 'String', parts: readMessageParts(node, scope) };
}

function operation(site: Site, operator: string, left: Expression, right: Expression): Expression {
  const both = { ...site, left, right };
  if (ARITHMETIC.includes(operator)) return { ...both, kind: 'arithmetic', operator: operator as Arithmetic };
  if (COMPARISONS.includes(operator)) return { ...both, kind: 'comparison', operator: operator as Comparison };
  return operator === '&&' || operator === '||' ? { ...both, kind: 'logical', operator } : unsupported(site, OPERATORS);
}

function readyLocal(name: string, site: Site, scope: Scope): Local | undefined {
  const local = findLocal(scope, name);
  if (local && !local.ready) unsupported(site, `The declaration of ${name} may not have run yet. Move it up.`);
  return local;
}

function readName(name: string, site: Site, scope: Scope): Expression {
  const local = readyLocal(name, site, scope);
  if (local) return { ...site, kind: 'read', variable: local.variable };
  const global = scope.resolveGlobal(name, site);
  if (global) return 'value' in global ? { ...site, kind: 'literal', ...global } : unsupported(site, VALUES);
  if (name === 'undefined') return { ...site, kind: 'literal', value: undefined };
  if (name === 'Infinity' || name === 'NaN') unsupported(site, VALUES);
  const known = [...new Set(scope.blocks.flatMap((block) => [...block.keys()]))].join(', ');
  throw new FaultbookError(`${name} is not declared.${known && ` The variables here are: ${known}.`}`, site);
}

function target(wrapped: Syntax.Node, site: Site, scope: Scope): Variable {
  const node = withoutTypes(wrapped);
  const local = node.type === 'Identifier' && readyLocal(node.name, site, scope);
  if (!local) return unsupported(site, 'A function may assign only to its own variables, one at a time.');
  if (local.constant) unsupported(site, `${local.variable.name} cannot be assigned here. To compare, write ===.`);
  return local.variable;
}

function readAssignment(node: Syntax.AssignmentExpression, site: Site, scope: Scope): Expression {
  const variable = target(node.left, site, scope);
  const assign = (value: Expression): Expression => ({ ...site, kind: 'assign', variable, value });
  const operator = node.operator.slice(0, -1);
  const [old, value] = [readExpression(node.left, scope), readExpression(node.right, scope)];
  if (operator === '') return assign(value);
  if (operator === '&&' || operator === '||') return operation(site, operator, old, assign(value));
  return assign(operation(site, operator, old, value));
}

/** The name of one of JavaScript's own globals, unless the program has given that name to something else. */
function standardName(node: Syntax.Node, scope: Scope): string | undefined {
  if (node.type !== 'Identifier' || findLocal(scope, node.name)) return undefined;
  return scope.resolveGlobal(node.name, scope.locate(node)) ? undefined : node.name;
}

function readCall(node: Syntax.CallExpression, site: Site, scope: Scope): Expression {
  const callee = withoutTypes(node.callee);
  const args = (): Expression[] => node.arguments.map((argument) => readExpression(argument, scope));
  if (callee.type === 'MemberExpression' && !callee.computed && callee.property.type === 'Identifier') {
    const name = `${standardName(callee.object, scope)}.${callee.property.name}` as Builtin;
    if (!BUILTINS.includes(name)) unsupported(site, CALLS);
    const many = name === 'Math.min' || name === 'Math.max';
    const count = node.arguments.length;
    if (many ? count === 0 : count !== 1) unsupported(site, `Give ${name} one argument${many ? ' or more' : ''}.`);
    return { ...site, kind: 'builtin', name, args: args() };
  }
  if (ERRORS.includes(standardName(callee, scope) ?? '')) return readError(node, site, scope);
  const global =
    callee.type === 'Identifier' && !findLocal(scope, callee.name) && scope.resolveGlobal(callee.name, site);
  if (!global || !('routine' in global)) return unsupported(site, CALLS);
  return { ...site, kind: 'call', callee: global.routine, args: args() };
}

function readErrorClass(node: Syntax.Node, scope: Scope): string {
  const name = standardName(node, scope) ?? '';
  if (ERRORS.includes(name)) return name;
  return unsupported(scope.locate(node), `The classes that are modelled are ${ERRORS.join(', ')}.`);
}

function readError(node: Syntax.NewExpression | Syntax.CallExpression, site: Site, scope: Scope): Expression {
  const errorClass = readErrorClass(node.callee, scope);
  return { ...site, kind: 'error', errorClass, parts: node.arguments.flatMap((part) => readMessageParts(part, scope)) };
}

function isText(node: Syntax.Node): boolean {
  if (node.type === 'BinaryExpression') return node.operator === '+' && (isText(node.left) || isText(node.right));
  return node.type === 'StringLiteral' || node.type === 'TemplateLiteral';
}

function readMessageParts(node: Syntax.Node, scope: Scope): Expression[] {
  if (!isText(node)) return [readExpression(node, scope)];
  const parts =
    node.type === 'BinaryExpression'
      ? [node.left, node.right]
      : node.type === 'TemplateLiteral'
        ? node.expressions
        : [];
  return parts.flatMap((part) => readMessageParts(part, scope));
}
