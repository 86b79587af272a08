// Turns the parser's expressions into ours. Whatever is not modelled is refused here, with its line.
import type * as Syntax from '@babel/types';
import { FaultbookError } from '../../../papers/base/index.js';
import { BUILTINS, standardConstant } from './builtins.js';
import { findLocal, keyName, standardName, unsupported, withoutTypes, type Local, type Scope } from './names.js';
import type { Arithmetic, Comparison, Expression, Site, Variable } from './program.js';

const ARITHMETIC = ['+', '-', '*', '/', '%'];
const COMPARISONS = ['<', '<=', '>', '>=', '===', '!==', '==', '!='];
const ERRORS = ['Error', 'RangeError', 'TypeError', 'SyntaxError', 'ReferenceError', 'EvalError', 'URIError'];
const TYPES = ['number', 'bigint', 'boolean', 'undefined', 'object', 'string', 'function', 'symbol'];
const STANDARD_VALUES = new Map(Object.entries({ undefined, NaN, Infinity }));

const OPERATORS =
  'The operators that are modelled are those of arithmetic, comparisons, ! && || ?:, the bitwise ones, ' +
  "and typeof in a test such as typeof x === 'number'.";
const VALUES = 'The values that are modelled are numbers, bigints, booleans, undefined, and records of these.';

export function readExpression(wrapped: Syntax.Node, scope: Scope): Expression {
  const node = withoutTypes(wrapped);
  const site = scope.locate(node);
  const read = (inner: Syntax.Node): Expression => readExpression(inner, scope);
  switch (node.type) {
    case 'NumericLiteral':
    case 'BooleanLiteral':
      return { ...site, kind: 'literal', value: node.value };
    case 'BigIntLiteral':
      return { ...site, kind: 'literal', value: BigInt(node.value) };
    case 'Identifier':
      return readName(node.name, site, scope);
    case 'MemberExpression':
      return readField(node, site, scope);
    case 'ObjectExpression':
      return readRecord(node, site, scope);
    case 'UnaryExpression':
      if (node.operator === '~') return { ...site, kind: 'builtin', name: '~', args: [read(node.argument)] };
      if (node.operator !== '-' && node.operator !== '+' && node.operator !== '!') return unsupported(site, OPERATORS);
      return (
        (node.operator === '+' && readToFixed(node.argument, scope)) || {
          ...site,
          kind: 'unary',
          operator: node.operator,
          operand: read(node.argument),
        }
      );
    case 'BinaryExpression':
    case 'LogicalExpression':
      if (node.operator === 'instanceof') {
        return { ...site, kind: 'instanceof', operand: read(node.left), errorClass: readErrorClass(node.right, scope) };
      }
      return readTypeTest(node, site, scope) ?? operation(site, node.operator, read(node.left), read(node.right));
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
      return {
        ...site,
        kind: 'update',
        variable: readTarget(node.argument, site, scope),
        operator,
        prefix: node.prefix,
      };
    }
    case 'AssignmentExpression':
      return readAssignment(node, site, scope);
    case 'CallExpression':
    case 'NewExpression':
      return readCall(node, site, scope);
    default:
      return unsupported(site, `Strings, arrays, null and nested functions are not modelled. ${VALUES}`);
  }
}

/** After `throw`, a string is allowed too. */
export function readThrown(node: Syntax.Node, scope: Scope): Expression {
  if (!isString(node)) return readExpression(node, scope);
  return { ...scope.locate(node), kind: 'error', errorClass: 'String', parts: readMessageParts(node, scope) };
}

function operation(site: Site, operator: string, left: Expression, right: Expression): Expression {
  const both = { ...site, left, right };
  if (ARITHMETIC.includes(operator)) return { ...both, kind: 'arithmetic', operator: operator as Arithmetic };
  if (COMPARISONS.includes(operator)) return { ...both, kind: 'comparison', operator: operator as Comparison };
  if (BUILTINS.has(operator)) return { ...site, kind: 'builtin', name: operator, args: [left, right] };
  return operator === '&&' || operator === '||' ? { ...both, kind: 'logical', operator } : unsupported(site, OPERATORS);
}

/** A comparison of `typeof x` with a string, or of `x` with null or undefined. */
function readTypeTest({ operator, left, right }: Syntax.Binary, site: Site, scope: Scope): Expression | undefined {
  if (!operator.endsWith('==') && operator !== '!=') return undefined;
  const test = (operand: Syntax.Node, type: string): Expression => {
    const matches: Expression = { ...site, kind: 'typeof', operand: readExpression(operand, scope), type };
    return operator.startsWith('!') ? { ...site, kind: 'unary', operator: '!', operand: matches } : matches;
  };
  for (const [one, other] of [
    [left, right],
    [right, left],
  ]) {
    if (one.type === 'UnaryExpression' && one.operator === 'typeof' && other.type === 'StringLiteral') {
      return TYPES.includes(other.value)
        ? test(one.argument, other.value)
        : unsupported(site, `typeof gives one of ${TYPES.join(', ')}.`);
    }
    // No value of the model is null, so only the loose comparison can hold.
    if (other.type === 'NullLiteral') return test(one, operator.length === 2 ? 'undefined' : 'null');
    if (standardName(other, ['undefined'], scope)) return test(one, 'undefined');
  }
  return undefined;
}

function findReadyLocal(name: string, site: Site, scope: Scope): Local | undefined {
  const local = findLocal(scope, name);
  if (local && !local.ready) unsupported(site, `The declaration of ${name} may not have run yet. Move it up.`);
  return local;
}

function readName(name: string, site: Site, scope: Scope): Expression {
  const local = findReadyLocal(name, site, scope);
  if (local) return { ...(local.value ?? { kind: 'read', variable: local.variable }), ...site };
  const global = scope.resolveGlobal(name, site);
  if (global && 'value' in global) return { ...global.value, ...site };
  if (global)
    unsupported(
      site,
      'routine' in global ? VALUES : `The value of ${name} is not fixed in this file. Make it a parameter or a const.`,
    );
  if (STANDARD_VALUES.has(name)) return { ...site, kind: 'literal', value: STANDARD_VALUES.get(name) };
  const known = [...new Set(scope.blocks.flatMap((block) => [...block.keys()]))].join(', ');
  throw new FaultbookError(`${name} is not declared.${known && ` The variables here are: ${known}.`}`, site);
}

function readField(node: Syntax.MemberExpression, site: Site, scope: Scope): Expression {
  const name =
    keyName(node) ??
    unsupported(site, 'A field is read by its name, as in tank.level. Indexing and arrays are not modelled.');
  const owner = standardName(node.object, ['Math', 'Number'], scope);
  if (!owner) return { ...site, kind: 'field', record: readExpression(node.object, scope), name };
  return {
    ...site,
    kind: 'literal',
    value: standardConstant(owner, name) ?? unsupported(site, `It is not one of the constants of ${owner}.`),
  };
}

function readRecord({ properties }: Syntax.ObjectExpression, site: Site, scope: Scope): Expression {
  // A record may have fields that its type does not list. Spread anywhere but first, they could override others.
  const base = properties[0]?.type === 'SpreadElement' ? readExpression(properties[0].argument, scope) : undefined;
  const fields = properties.slice(base ? 1 : 0).map((property): [string, Expression] => {
    const name = property.type === 'ObjectProperty' && keyName(property);
    if (!name)
      return unsupported(
        scope.locate(property),
        'A record may start with one spread, and then has only fields of the form name: value.',
      );
    return [name, readExpression(property.value, scope)];
  });
  return { ...site, kind: 'record', base, fields };
}

function readTarget(wrapped: Syntax.Node, site: Site, scope: Scope): Variable {
  const node = withoutTypes(wrapped);
  if (node.type === 'MemberExpression')
    unsupported(site, 'A field cannot be assigned. Copy it into a variable, or build a new record.');
  const local = node.type === 'Identifier' && findReadyLocal(node.name, site, scope);
  if (!local) return unsupported(site, 'A function may assign only to its own variables, one at a time.');
  if (local.constant) unsupported(site, `${local.variable.name} cannot be assigned here. To compare, write ===.`);
  return local.variable;
}

function readAssignment(node: Syntax.AssignmentExpression, site: Site, scope: Scope): Expression {
  const variable = readTarget(node.left, site, scope);
  const assign = (value: Expression): Expression => ({ ...site, kind: 'assign', variable, value });
  const operator = node.operator.slice(0, -1);
  const [old, value] = [readExpression(node.left, scope), readExpression(node.right, scope)];
  if (operator === '') return assign(value);
  if (operator === '&&' || operator === '||') return operation(site, operator, old, assign(value));
  return assign(operation(site, operator, old, value));
}

function readCall(node: Syntax.CallExpression | Syntax.NewExpression, site: Site, scope: Scope): Expression {
  const callee = withoutTypes(node.callee);
  const readArguments = (): Expression[] => node.arguments.map((argument) => readExpression(argument, scope));
  const readMessage = (): Expression[] => node.arguments.flatMap((part) => readMessageParts(part, scope));
  const errorClass = standardName(callee, ERRORS, scope);
  if (errorClass) return { ...site, kind: 'error', errorClass, parts: readMessage() };

  const name = node.type === 'CallExpression' ? standardFunction(callee, scope) : '';
  if (/^console\.(log|info|warn|error|debug)$/.test(name)) {
    return { ...site, kind: 'sequence', parts: [...readMessage(), { ...site, kind: 'literal', value: undefined }] };
  }
  const count = node.arguments.length;
  const rounded = /^(Number|(Number\.)?parseFloat)$/.test(name) && count === 1 && readToFixed(node.arguments[0], scope);
  if (rounded) return rounded;
  const { arity } = BUILTINS.get(name) ?? {};
  if (arity === count || (arity === Infinity && count > 0))
    return { ...site, kind: 'builtin', name, args: readArguments() };
  if (arity)
    unsupported(
      site,
      `Give ${name} ${arity === 2 ? 'two arguments' : 'one argument'}${arity === Infinity ? ' or more' : ''}.`,
    );

  const isGlobal = node.type === 'CallExpression' && callee.type === 'Identifier' && !findLocal(scope, callee.name);
  const global = isGlobal && scope.resolveGlobal(callee.name, site);
  if (global && 'routine' in global) return { ...site, kind: 'call', callee: global.routine, args: readArguments() };
  // In the function, the runs that come here are set aside. A hazard or an assumption, which has no line, is needed for all runs.
  if (site.line !== undefined) return { ...site, kind: 'external' };
  return unsupported(
    site,
    'The calls that are modelled are to Math, Number and the functions at the top level of the file.',
  );
}

/** As in "Math.abs" or "isNaN". It is empty for a function that is not JavaScript's own. */
function standardFunction(callee: Syntax.Node, scope: Scope): string {
  if (callee.type !== 'MemberExpression')
    return standardName(callee, ['isFinite', 'isNaN', 'Number', 'parseFloat'], scope) ?? '';
  const owner = standardName(callee.object, ['Math', 'Number', 'console'], scope);
  return owner ? `${owner}.${keyName(callee)}` : '';
}

/** The number that the string `x.toFixed(2)` stands for. */
function readToFixed(node: Syntax.Node, scope: Scope): Expression | undefined {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  if (keyName(node.callee) !== 'toFixed' || node.arguments.length > 1) return undefined;
  const site = scope.locate(node);
  const [value, digits] = [node.callee.object, ...node.arguments].map((part) => readExpression(part, scope));
  return {
    ...site,
    kind: 'builtin',
    name: '.toFixed',
    args: [value, digits ?? { ...site, kind: 'literal', value: 0 }],
  };
}

function readErrorClass(node: Syntax.Node, scope: Scope): string {
  return (
    standardName(node, ERRORS, scope) ??
    unsupported(scope.locate(node), `The classes that are modelled are ${ERRORS.join(', ')}.`)
  );
}

function isString(node: Syntax.Node): boolean {
  if (node.type === 'BinaryExpression') return node.operator === '+' && (isString(node.left) || isString(node.right));
  return node.type === 'StringLiteral' || node.type === 'TemplateLiteral';
}

/** The expressions inside a message. They are kept because they may have side effects. */
function readMessageParts(node: Syntax.Node, scope: Scope): Expression[] {
  if (!isString(node)) return [readToFixed(node, scope) ?? readExpression(node, scope)];
  const parts =
    node.type === 'BinaryExpression'
      ? [node.left, node.right]
      : node.type === 'TemplateLiteral'
        ? node.expressions
        : [];
  return parts.flatMap((part) => readMessageParts(part, scope));
}
