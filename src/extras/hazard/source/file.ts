// The top level of a source file. Only the functions and constants that the question leads to are read; none of it runs.
import type * as Syntax from '@babel/types';
import { FaultbookError, listed, quote } from '../../../papers/base/index.js';
import { constantValue } from '../replay.js';
import { readExpression } from './expressions.js';
import {
  assignmentTo,
  declaredBy,
  isUsedWhole,
  hoistedIn,
  isFunction,
  keyName,
  siteIn,
  unlessRefused,
  unsupported,
  withValues,
  withoutTypes,
  type Global,
  type Scope,
} from './names.js';
import type { Expression, Of, Primitive, Routine, Site } from './program.js';
import { readRoutine } from './statements.js';

interface Declaration {
  /** The whole statement, with its `export` and its comments. */
  whole: Syntax.Node;
  statement: Syntax.Node;
}

export class SourceFile {
  private readonly declarations: Declaration[];
  private readonly globals = new Map<string, Global | undefined>();
  readonly scope: Scope;

  constructor(
    private readonly program: Syntax.Program,
    source: string,
    private readonly file: string | undefined,
  ) {
    this.declarations = program.body.map((whole) => ({
      whole,
      statement: ('declaration' in whole && whole.declaration) || whole,
    }));
    this.scope = {
      locate: (node) => siteIn(source, node, file),
      blocks: [],
      resolveGlobal: (name, use) => {
        if (!this.globals.has(name)) this.globals.set(name, this.readGlobal(name, use));
        return this.globals.get(name);
      },
    };
  }

  /** The function to analyse, with the comment above it and whether its type is stated outside its parameters. */
  entry(name: string): { routine: Routine; node: Syntax.Function; comment: string; typedOutside: boolean } {
    const findFunction = (candidate: string): Syntax.Function | undefined => {
      const value = this.findValue(candidate);
      return value && isFunction(value) ? value : undefined;
    };
    const node = findFunction(name);
    if (!node) {
      const others = this.declarations.flatMap(({ statement }) => declaredBy(statement)).filter(findFunction);
      const choice =
        others.length > 0 ? `The functions there are: ${listed(others)}.` : 'Declare it with `function` or `const`.';
      throw new FaultbookError(`There is no function ${quote(name)} at the top level. ${choice}`, { file: this.file });
    }
    const { routine } = this.scope.resolveGlobal(name, this.scope.locate(node)) as { routine: Routine };
    const { whole, statement } = this.findDeclarations(name)[0];
    const comment = whole.leadingComments?.map(({ value }) => value).join('\n') ?? '';
    const declarator = findDeclarator(statement, name);
    const annotated = declarator && (declarator.init !== node || (declarator.id as Syntax.Identifier).typeAnnotation);
    const typedOutside = Boolean(annotated) || /@type\b/.test(comment);
    return { routine, node, comment, typedOutside };
  }

  /** The type aliases, interfaces and enums of this name. */
  findTypes(name: string): Syntax.Node[] {
    const kinds = ['TSTypeAliasDeclaration', 'TSInterfaceDeclaration', 'TSEnumDeclaration'];
    return this.declarations
      .map(({ statement }) => statement)
      .filter((node) => kinds.includes(node.type) && (node as Syntax.TSEnumDeclaration).id.name === name);
  }

  /** The value of an expression, if it is a constant. One that uses a parameter, as a default may, is not. */
  evaluate(node: Syntax.Node): Primitive {
    return unlessRefused(() => constantValue(readExpression(node, this.scope)));
  }

  /** A numeric enum, as a record of its members. */
  readEnum(node: Syntax.TSEnumDeclaration): Of<Expression, 'record'> {
    const fields: [string, Expression][] = [];
    let value: Primitive = -1;
    for (const member of node.members) {
      const site = this.scope.locate(member);
      const scope = withValues(this.scopeBefore(node), fields);
      if (!member.initializer) value = node.declare ? undefined : value + 1;
      else
        value =
          member.initializer.type === 'StringLiteral'
            ? undefined
            : constantValue(readExpression(member.initializer, scope));
      if (typeof value !== 'number')
        return unsupported(site, 'An enum is modelled only if all its members are numbers.');
      fields.push([
        member.id.type === 'Identifier' ? member.id.name : member.id.value,
        { ...site, kind: 'literal', value },
      ]);
    }
    return { ...this.scope.locate(node), kind: 'record', fields };
  }

  private findDeclarations(name: string): Declaration[] {
    return this.declarations.filter(({ statement }) =>
      [...declaredBy(statement), ...hoistedIn(statement)].includes(name),
    );
  }

  /** The function that `name` declares, or the initial value of the constant. */
  private findValue(name: string): Syntax.Node | undefined {
    const statement = this.findDeclarations(name)[0]?.statement;
    if (statement?.type === 'FunctionDeclaration') return statement;
    const init = statement && findDeclarator(statement, name)?.init;
    const value = init ? withoutTypes(init) : undefined;
    // A function that is held in a variable will do, since any assignment to that variable is refused.
    return value && ((statement as Syntax.VariableDeclaration).kind === 'const' || isFunction(value))
      ? value
      : undefined;
  }

  private readGlobal(name: string, use: Site): Global | undefined {
    const nameLine = (node: Syntax.Node): string => `line ${node.loc!.start.line}`;
    const [first, second] = this.findDeclarations(name);
    const change = assignmentTo(name, this.program);
    if (change) unsupported(use, `${name} is changed on ${nameLine(change)}. Make it a constant or a parameter.`);
    if (!first) return undefined;
    if (second)
      unsupported(use, `${name} is declared on ${nameLine(first.whole)} and again on ${nameLine(second.whole)}.`);
    if (first.statement.type === 'ImportDeclaration') return { imported: true };
    if (first.statement.type === 'TSEnumDeclaration') return { value: this.readEnum(first.statement) };
    const value = this.findValue(name);
    if (!value) {
      const advice = 'Make it a parameter, or a function or a const of this file.';
      return unsupported(use, `The value of ${name}, from ${nameLine(first.whole)}, is not fixed here. ${advice}`);
    }
    if (isFunction(value)) return this.readFunction(name, value);
    const constant = this.readConstant(value, value);
    if (constant.kind === 'record' && !isDeclaredFixed(findDeclarator(first.statement, name)!.init!)) {
      const isNested = constant.fields.some(([, field]) => field.kind === 'record');
      if (isNested || isUsedWhole(name, this.program))
        unsupported(
          use,
          `Other code could change the fields of ${name}. Write \`as const\` after its value on ${nameLine(first.whole)}.`,
        );
    }
    return { value: constant };
  }

  private readFunction(name: string, node: Syntax.Function): Global {
    const end = { file: this.file, line: node.loc!.end.line, text: `the end of ${name}` };
    const global = { routine: { name, parameters: [], body: [], end } };
    this.globals.set(name, global);
    const ownName = node.type === 'FunctionExpression' ? node.id?.name : undefined;
    const resolveGlobal: Scope['resolveGlobal'] = (other, use) =>
      other === ownName ? global : this.scope.resolveGlobal(other, use);
    readRoutine(global.routine, node, { ...this.scope, resolveGlobal });
    return global;
  }

  /** The scope in which the value of a constant or an enum is read. */
  private scopeBefore(declaration: Syntax.Node): Scope {
    const resolveGlobal: Scope['resolveGlobal'] = (name, use) => {
      const other = this.findValue(name) ?? this.findDeclarations(name)[0]?.statement;
      if (other && (isFunction(other) || other.end! > declaration.start!)) {
        unsupported(use, 'A constant at the top level may use only the constants before it.');
      }
      return this.scope.resolveGlobal(name, use);
    };
    return { ...this.scope, resolveGlobal };
  }

  /** A literal, or a record of literals. A field that is not modelled is left out, and is refused only if it is used. */
  private readConstant(wrapped: Syntax.Node, declaration: Syntax.Node): Expression {
    const node = withoutTypes(withoutFreeze(withoutTypes(wrapped)));
    const site = this.scope.locate(node);
    if (node.type !== 'ObjectExpression') {
      const value = constantValue(readExpression(node, this.scopeBefore(declaration)));
      return {
        ...site,
        kind: 'literal',
        value: value ?? unsupported(site, 'A constant must be a number, a bigint or a boolean, or a record of these.'),
      };
    }
    const fields = new Map<string, Expression | undefined>();
    for (const property of node.properties) {
      const name = property.type === 'ObjectProperty' && !isFunction(property.value) && keyName(property);
      if (!name)
        return unsupported(
          this.scope.locate(property),
          'A constant record may have only fields of the form name: value.',
        );
      fields.set(
        name,
        unlessRefused(() => this.readConstant(property.value, declaration)),
      );
    }
    return {
      ...site,
      kind: 'record',
      fields: [...fields].filter((field): field is [string, Expression] => field[1] !== undefined),
    };
  }
}

/** The argument of `Object.freeze(…)`, or else the node itself. */
function withoutFreeze(node: Syntax.Node): Syntax.Node {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return node;
  const { object } = node.callee;
  const freezes = object.type === 'Identifier' && object.name === 'Object' && keyName(node.callee) === 'freeze';
  return (freezes && node.arguments[0]) || node;
}

/** Whether the value of a record says that it never changes, by `as const` or `Object.freeze`. */
function isDeclaredFixed(node: Syntax.Node): boolean {
  if (node.type === 'TSSatisfiesExpression') return isDeclaredFixed(node.expression);
  if (node.type !== 'TSAsExpression') return withoutFreeze(node) !== node;
  const type = node.typeAnnotation;
  return type.type === 'TSTypeReference' && type.typeName.type === 'Identifier' && type.typeName.name === 'const';
}

function findDeclarator(statement: Syntax.Node, name: string): Syntax.VariableDeclarator | undefined {
  if (statement.type !== 'VariableDeclaration') return undefined;
  return statement.declarations.findLast(({ id }) => id.type === 'Identifier' && id.name === name);
}
