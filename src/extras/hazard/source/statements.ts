// Turns the parser's statements and functions into ours. Dead code is read too, so nothing is ever skipped unseen.
import type * as Syntax from '@babel/types';
import { readExpression, readThrown } from './expressions.js';
import {
  declaredBy,
  hoistedIn,
  isVar,
  findLocal,
  keyName,
  namesIn,
  splitDefault,
  unsupported,
  within,
  type Scope,
} from './names.js';
import type { Clause, Expression, Routine, Site, Statement, Variable } from './program.js';

const STATEMENTS =
  'The statements that are modelled are declarations of variables, expressions, if, switch, while, do, for(;;), ' +
  'break and continue without a label, return, throw and try.';
const PLAIN_NAME = 'Only a plain name can be declared here, or the fields of a record as in { level, top }.';

/** Fills in a routine that calls, its own among them, may already refer to. */
export function readRoutine(routine: Routine, node: Syntax.Function, outer: Scope): void {
  if (node.async || node.generator) unsupported(outer.locate(node), 'Async functions and generators are not modelled.');
  // While the defaults are read the parameters count as constants, so that a default cannot change an input.
  const scope = within(outer, node.params.flatMap(namesIn), { constant: true, ready: false });
  const [locals] = scope.blocks;
  const unpacking: Statement[] = [];
  for (const parameter of node.params) {
    const [target, defaultValue] = splitDefault(parameter);
    const isName = target.type === 'Identifier' && target.name !== 'this';
    if (!isName && target.type !== 'ObjectPattern') unsupported(scope.locate(parameter), PLAIN_NAME);
    const local = isName ? locals.get(target.name) : undefined;
    const variable = local?.variable ?? { name: 'the record' };
    routine.parameters.push({ variable, defaultValue: optional(defaultValue, scope) });
    if (local) local.ready = true;
    else unpacking.push(...readPattern(target as Syntax.ObjectPattern, variable, scope, true));
    // The fields are unpacked only when the body starts, so a later default cannot use them.
    for (const name of local ? [] : namesIn(target)) locals.get(name)!.ready = false;
  }
  for (const local of locals.values()) Object.assign(local, { constant: false, ready: true });
  const hoisted = hoistedIn(node.body).filter((name) => !locals.has(name));
  const inner = within(scope, hoisted, { constant: false, ready: true });
  if (node.body.type === 'BlockStatement') {
    routine.body = [...unpacking, ...readStatement(node.body, inner)];
  } else {
    const site = scope.locate(node.body);
    routine.body = [
      ...unpacking,
      { ...site, text: `return ${site.text}`, kind: 'return', value: readExpression(node.body, inner) },
    ];
  }
}

function blockScope(statements: Syntax.Node[], outer: Scope): Scope {
  const names = statements.filter((statement) => !isVar(statement)).flatMap(declaredBy);
  return within(outer, names, { constant: false, ready: false });
}

function readStatement(node: Syntax.Node, scope: Scope): Statement[] {
  const site = scope.locate(node);
  const read = (inner?: Syntax.Node | null): Statement[] => (inner ? readStatement(inner, scope) : []);
  switch (node.type) {
    case 'EmptyStatement':
    case 'TSTypeAliasDeclaration':
    case 'TSInterfaceDeclaration':
      return [];
    case 'BlockStatement': {
      const inner = blockScope(node.body, scope);
      return node.body.flatMap((statement) => readStatement(statement, inner));
    }
    case 'ExpressionStatement':
      return [{ ...site, kind: 'evaluate', expression: readExpression(node.expression, scope) }];
    case 'VariableDeclaration':
      if (node.declare || !['var', 'let', 'const'].includes(node.kind)) unsupported(site, STATEMENTS);
      return node.declarations.flatMap((declarator) => readDeclarator(declarator, node.kind, scope));
    case 'IfStatement': {
      const test = readExpression(node.test, scope);
      const text = `if (${test.text})`;
      return [{ ...site, text, kind: 'if', test, yes: read(node.consequent), no: read(node.alternate) }];
    }
    case 'SwitchStatement':
      return [readSwitch(node, site, scope)];
    case 'WhileStatement':
    case 'DoWhileStatement':
    case 'ForStatement':
      return readLoop(node, site, scope);
    case 'BreakStatement':
    case 'ContinueStatement':
      // A label is refused where it is declared.
      return [{ ...site, kind: node.type === 'BreakStatement' ? 'break' : 'continue' }];
    case 'ReturnStatement':
      return [{ ...site, kind: 'return', value: optional(node.argument, scope) }];
    case 'ThrowStatement':
      return [{ ...site, kind: 'throw', value: readThrown(node.argument, scope) }];
    case 'TryStatement':
      return [readTry(node, site, scope)];
    case 'FunctionDeclaration':
      return unsupported(site, 'Move the function to the top level of the file.');
    default:
      return unsupported(site, STATEMENTS);
  }
}

function optional(node: Syntax.Node | null | undefined, scope: Scope): Expression | undefined {
  return node ? readExpression(node, scope) : undefined;
}

function readDeclarator(node: Syntax.VariableDeclarator, kind: string, scope: Scope): Statement[] {
  const site = scope.locate(node);
  if (node.id.type !== 'Identifier' && node.id.type !== 'ObjectPattern') unsupported(site, PLAIN_NAME);
  // `var x` leaves x as it is, while `let x` makes it undefined again in each pass of a loop.
  if (kind === 'var' && !node.init) return [];
  const value = optional(node.init, scope) ?? { ...site, text: 'undefined', kind: 'literal', value: undefined };
  if (node.id.type === 'Identifier') return [declare(node.id.name, value, site, scope, kind === 'const')];
  const record = { name: value.text };
  return [assignment(record, value, site), ...readPattern(node.id, record, scope, kind === 'const')];
}

function assignment(variable: Variable, value: Expression, site: Site): Statement {
  return { ...site, kind: 'evaluate', expression: { ...site, kind: 'assign', variable, value } };
}

function declare(name: string, value: Expression, site: Site, scope: Scope, constant: boolean): Statement {
  const { variable } = Object.assign(findLocal(scope, name)!, { ready: true, constant });
  return assignment(variable, value, { ...site, text: `${name} = ${value.text}` });
}

/** Declares the names of `{ level, top: height = 1 }`, with the fields of the record that a variable holds. */
function readPattern(pattern: Syntax.ObjectPattern, record: Variable, scope: Scope, constant: boolean): Statement[] {
  return pattern.properties.map((property) => {
    const site = scope.locate(property);
    if (property.type !== 'ObjectProperty') return unsupported(site, PLAIN_NAME);
    const [name, [target, defaultValue]] = [keyName(property), splitDefault(property.value)];
    if (!name || target.type !== 'Identifier') return unsupported(site, PLAIN_NAME);
    const field: Expression = {
      ...site,
      text: `${record.name}.${name}`,
      kind: 'field',
      name,
      record: { ...site, kind: 'read', variable: record },
    };
    const test: Expression = { ...site, kind: 'typeof', operand: field, type: 'undefined' };
    const value: Expression = defaultValue
      ? { ...field, kind: 'conditional', test, yes: readExpression(defaultValue, scope), no: field }
      : field;
    return declare(target.name, value, site, scope, constant);
  });
}

function readSwitch(node: Syntax.SwitchStatement, site: Site, outer: Scope): Statement {
  const value = readExpression(node.discriminant, outer);
  const scope = blockScope(
    node.cases.flatMap(({ consequent }) => consequent),
    outer,
  );
  const clauses = node.cases.map((clause): Clause => {
    // The clauses share one block, but a jump to this one passes over the declarations of the others.
    for (const local of scope.blocks[0].values()) local.ready = false;
    const test = optional(clause.test, scope);
    const body = clause.consequent.flatMap((statement) => readStatement(statement, scope));
    return { ...scope.locate(clause), text: test ? `case ${test.text}` : 'the default case', test, body };
  });
  return { ...site, text: `switch (${value.text})`, kind: 'switch', value, clauses };
}

function readLoop(node: Syntax.While | Syntax.ForStatement, site: Site, outer: Scope): Statement[] {
  const { init, update } = node as Partial<Syntax.ForStatement>;
  const scope = blockScope(init ? [init] : [], outer);
  const before: Statement[] = [];
  if (init?.type === 'VariableDeclaration') before.push(...readStatement(init, scope));
  else if (init) before.push({ ...site, kind: 'evaluate', expression: readExpression(init, scope) });
  const test = optional(node.test, scope);
  const loop: Statement = {
    ...site,
    text: test ? `the loop while ${test.text}` : 'the loop',
    kind: 'loop',
    test,
    testFirst: node.type !== 'DoWhileStatement',
    update: optional(update, scope),
    body: readStatement(node.body, scope),
  };
  return [...before, loop];
}

function readTry(node: Syntax.TryStatement, site: Site, scope: Scope): Statement {
  const body = readStatement(node.block, scope);
  let handler;
  if (node.handler) {
    const { param } = node.handler;
    if (param && param.type !== 'Identifier') unsupported(scope.locate(param), PLAIN_NAME);
    const inner = within(scope, param ? [param.name] : [], { constant: false, ready: true });
    const variable = param ? findLocal(inner, param.name)!.variable : undefined;
    handler = { ...scope.locate(node.handler), text: 'catch', variable, body: readStatement(node.handler.body, inner) };
  }
  const finalizer = node.finalizer ? readStatement(node.finalizer, scope) : [];
  return { ...site, text: 'the try statement', kind: 'try', body, handler, finalizer };
}
