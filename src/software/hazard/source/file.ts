// The top level of a source file. Only the functions and constants that the question leads to are read; none of it runs.
import type * as Syntax from '@babel/types';
import { FaultbookError, listed, quote } from '../../../core/index.js';
import { constantValue } from '../replay.js';
import { readExpression } from './expressions.js';
import { assignmentTo, declaredBy, hoistedIn, isFunction, siteIn, unsupported, withoutTypes } from './names.js';
import type { Global, Scope } from './names.js';
import type { Routine, Site, Typing } from './program.js';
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

  /** The function to analyse, and the type of each parameter. */
  entry(name: string): { routine: Routine; types: Typing[] } {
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
    const comment = commentsOn(whole);
    // The types of the parameters may then stand outside the function, where we do not look, so none is assumed.
    const declarator = findDeclarator(statement, name);
    const annotated = declarator && (declarator.init !== node || (declarator.id as Syntax.Identifier).typeAnnotation);
    const typedOutside = Boolean(annotated) || /@type\b/.test(comment);
    const types = node.params.map((parameter, i): Typing => {
      const { variable, defaultValue } = routine.parameters[i];
      const site = this.scope.locate(parameter);
      if (variable.name === 'result') {
        unsupported(site, 'In a hazard, result means the returned value. Rename the parameter.');
      }
      const byDefault = typedOutside ? undefined : defaultValue && constantValue(defaultValue);
      const type = this.statedType(parameter, comment) ?? (byDefault && typeof byDefault.value);
      if (type === undefined && !typedOutside) return { type: 'number', presumed: true };
      if (type === 'number' || type === 'bigint' || type === 'boolean') return { type, presumed: false };
      return unsupported(site, 'Give this input the type number, bigint or boolean.');
    });
    return { routine, types };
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
    const lineOf = (node: Syntax.Node): string => `line ${node.loc!.start.line}`;
    const [first, second] = this.findDeclarations(name);
    const change = assignmentTo(name, this.program);
    if (change) unsupported(use, `${name} is changed on ${lineOf(change)}. Make it a constant or a parameter.`);
    if (!first) return undefined;
    if (second) unsupported(use, `${name} is declared on ${lineOf(first.whole)} and again on ${lineOf(second.whole)}.`);
    const value = this.findValue(name);
    if (!value) {
      const advice = 'Make it a parameter, or a function or a const of this file.';
      return unsupported(use, `The value of ${name}, from ${lineOf(first.whole)}, is not fixed here. ${advice}`);
    }
    return isFunction(value) ? this.readFunction(name, value) : this.readConstant(value);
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

  private readConstant(node: Syntax.Node): Global {
    const resolveGlobal: Scope['resolveGlobal'] = (name, use) => {
      const other = this.findValue(name);
      if (other && (isFunction(other) || other.start! >= node.start!)) {
        unsupported(use, 'A constant at the top level may use only the constants before it.');
      }
      return this.scope.resolveGlobal(name, use);
    };
    const expression = readExpression(node, { ...this.scope, resolveGlobal });
    return constantValue(expression) ?? unsupported(expression, 'It must be a finite number, a bigint or a boolean.');
  }

  /** By its annotation, or else by JSDoc. */
  private statedType(parameter: Syntax.Node, comment: string): string | undefined {
    const { name, optional, typeAnnotation } = (
      parameter.type === 'AssignmentPattern' ? parameter.left : parameter
    ) as Syntax.Identifier;
    if (optional) return 'optional';
    if (typeAnnotation) return this.resolve((typeAnnotation as Syntax.TSTypeAnnotation).typeAnnotation);
    const tags = [...comment.matchAll(/@param\s*\{([^}]*)\}\s*(\[?)([^\s=\]]+)/g)];
    const tag = tags.findLast((match) => match[3] === name);
    if (tag?.[2] && parameter.type !== 'AssignmentPattern') return 'optional';
    return (/@type\s*\{([^}]*)\}/.exec(commentsOn(parameter)) ?? tag)?.[1].trim();
  }

  /** Follows the file's own aliases, as in `type Celsius = number`. */
  private resolve(type: Syntax.TSType, seen: string[] = []): string {
    const name = this.scope.locate(type).text;
    for (const { statement } of seen.includes(name) ? [] : this.declarations) {
      if (statement.type === 'TSTypeAliasDeclaration' && statement.id.name === name) {
        return this.resolve(statement.typeAnnotation, [...seen, name]);
      }
    }
    return name;
  }
}

function findDeclarator(statement: Syntax.Node, name: string): Syntax.VariableDeclarator | undefined {
  if (statement.type !== 'VariableDeclaration') return undefined;
  return statement.declarations.findLast(({ id }) => id.type === 'Identifier' && id.name === name);
}

function commentsOn(node: Syntax.Node): string {
  return node.leadingComments?.map(({ value }) => value).join('\n') ?? '';
}
