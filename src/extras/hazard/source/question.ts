// Parses the source, the hazard and the assumptions.
import type { ParserOptions } from '@babel/parser';
import { FaultbookError, messageOf, quote, type Place } from '../../../papers/base/index.js';
import { constantValue } from '../replay.js';
import { readExpression } from './expressions.js';
import { SourceFile } from './file.js';
import {
  childNodes,
  findLocal,
  keyName,
  siteIn,
  splitDefault,
  unsupported,
  withValues,
  within,
  type Scope,
} from './names.js';
import type { Expression, Input, InputType, Of, Question, Site } from './program.js';
import type * as Syntax from '@babel/types';

export async function readQuestion(
  source: string,
  asked: { name: string; when: string; assumptions: readonly string[]; file?: string },
): Promise<Question> {
  const { name, when, assumptions, file } = asked;
  const { parse, parseExpression } = await import('@babel/parser');
  const jsx = /\.[jt]sx$/i.test(file ?? '') ? (['jsx'] as const) : [];
  const options: ParserOptions = { sourceType: 'module', plugins: ['typescript', 'decorators', ...jsx] };
  const { program } = parsed(
    () => parse(source, options),
    (line) => ({ file, line }),
  );
  const top = new SourceFile(program, source, file);
  const { routine, node, comment, typedOutside } = top.entry(name);
  const { inputs, args, named } = readInputs(top, node, comment, typedOutside);

  const parseText = (text: string, what: string): Syntax.Node =>
    parsed(
      () => parseExpression(text, { sourceType: 'module' }),
      () => ({ file: `${what} ${quote(text)}` }),
      // The analysis prints its conditions in these words, so people type them.
      /\b(and|or|not)\b|[≤≥≠]/.test(text)
        ? 'Write &&, || and ! for and, or and not, and <=, >= and !== for ≤, ≥ and ≠'
        : undefined,
    );
  const read = (text: string, what: string, scope: Scope): Expression => {
    const locate: Scope['locate'] = (node) => ({ ...siteIn(text, node, what), line: undefined });
    return readExpression(parseText(text, what), { ...scope, locate });
  };
  const fixed = { constant: true, ready: true };
  const before = withValues(top.scope, named);
  const asksThrew = !named.has('threw') && mentions(parseText(when, 'the hazard'), 'threw');
  const after = within(before, asksThrew ? ['result', 'threw'] : ['result'], fixed);
  return {
    routine,
    inputs,
    args,
    assumptions: [
      ...inputs.flatMap(assumeAllowedValue),
      ...assumptions.map((text) => read(text, 'the assumption', before)),
    ],
    hazard: read(when, 'the hazard', after),
    result: findLocal(after, 'result')!.variable,
    threw: after.blocks[0].get('threw')?.variable,
  };
}

/** That an input has one of the values that its type lists, if it lists any. */
function assumeAllowedValue(variable: Input): Expression[] {
  if (!variable.values?.length) return [];
  const site = { file: 'the type of an input', text: variable.name };
  const tests = variable.values.map((value): Expression => ({
    ...site,
    kind: 'comparison',
    operator: '===',
    left: { ...site, kind: 'read', variable },
    right: { ...site, kind: 'literal', value },
  }));
  return [tests.reduce((left, right) => ({ ...site, kind: 'logical', operator: '||', left, right }))];
}

function mentions(node: Syntax.Node, name: string): boolean {
  return node.type === 'Identifier' ? node.name === name : childNodes(node).some((child) => mentions(child, name));
}

function parsed<T>(parse: () => T, place: (line: number) => Place, advice?: string): T {
  try {
    return parse();
  } catch (error) {
    const line = (error as { loc?: { line: number } }).loc?.line;
    if (line === undefined) throw error;
    const fault = advice ?? messageOf(error).replace(/\.? \(\d+:\d+\)$/, '');
    throw new FaultbookError(`This is not valid TypeScript or JavaScript. ${fault}.`, place(line));
  }
}

// The inputs of the analysed function, from its parameters and their types. Each field of a record is one input.

/** The type of a parameter or a field. A record has only those fields whose types are modelled. */
type Shape = Omit<Input, 'name'> | Map<string, Shape>;

interface Inputs {
  inputs: Input[];
  /** The argument for each parameter. */
  args: Expression[];
  /** The names that the parameters declare, which a hazard may use. */
  named: Map<string, Expression>;
}

const PRESUMED: Shape = { type: 'number', presumed: true };
const KEYWORDS: Record<string, InputType> = {
  TSNumberKeyword: 'number',
  TSBigIntKeyword: 'bigint',
  TSBooleanKeyword: 'boolean',
};
const ADVICE =
  'Give this input the type number, bigint or boolean, a numeric enum, or a record of these that this file declares. It cannot be optional.';

/** With `typedOutside`, the types of the parameters may stand where we do not look, so none is presumed. */
function readInputs(file: SourceFile, node: Syntax.Function, comment: string, typedOutside: boolean): Inputs {
  const inputs: Input[] = [];
  const named = new Map<string, Expression>();
  const build = (name: string, shape: Shape, site: Site): Expression => {
    if (shape instanceof Map) {
      return {
        ...site,
        kind: 'record',
        fields: [...shape].map(([key, field]) => [key, build(`${name}.${key}`, field, site)]),
      };
    }
    inputs.push({ name, ...shape });
    return { ...site, kind: 'read', variable: inputs.at(-1)! };
  };
  const declare = (parameter: Syntax.Node, stated: Shape | undefined, isStated: boolean): Expression => {
    const [target, defaultValue] = splitDefault(parameter);
    const { name } = target as Syntax.Identifier;
    const site = file.scope.locate(parameter);
    if (name === 'result') unsupported(site, 'In a hazard, result means the returned value. Rename the parameter.');
    const shape = isStated || typedOutside ? stated : inferShape(name, defaultValue);
    named.set(name, build(name, shape ?? unsupported(site, ADVICE), site));
    return named.get(name)!;
  };
  const inferShape = (name: string, defaultValue?: Syntax.Node): Shape => {
    const type = typeof (defaultValue && file.evaluate(defaultValue));
    if (type === 'number' || type === 'bigint' || type === 'boolean') return { type };
    const fields = findFieldsRead(name, node.body);
    return fields.length > 0 ? new Map(fields.map((field) => [field, PRESUMED])) : PRESUMED;
  };

  const args = node.params.map((parameter): Expression => {
    const [target] = splitDefault(parameter) as [Syntax.Identifier | Syntax.ObjectPattern];
    const annotation = (target.typeAnnotation as Syntax.TSTypeAnnotation | undefined)?.typeAnnotation;
    if (target.type === 'Identifier') {
      if (target.optional) return declare(parameter, undefined, true);
      if (annotation) return declare(parameter, readType(file, annotation), true);
      const documented = findDocumentedType(parameter, target.name, comment);
      const type = Object.values(KEYWORDS).find((keyword) => keyword === documented);
      return declare(parameter, type && { type }, documented !== undefined);
    }
    const properties = target.properties as Syntax.ObjectProperty[];
    const defaulted = properties.filter(({ value }) => value.type === 'AssignmentPattern').map((one) => keyName(one)!);
    const record = annotation && readType(file, annotation, [], defaulted);
    const isStated = annotation !== undefined || /@(param|type)\s*\{/.test(comment);
    const fields = properties.map((property): Of<Expression, 'record'>['fields'][number] => {
      const key = keyName(property)!;
      return [key, declare(property.value, record instanceof Map ? record.get(key) : undefined, isStated)];
    });
    return { ...file.scope.locate(parameter), kind: 'record', fields };
  });
  return { inputs, args, named };
}

/** The type that JSDoc gives a parameter, as text. */
function findDocumentedType(parameter: Syntax.Node, name: string, comment: string): string | undefined {
  const tags = [...comment.matchAll(/@param\s*\{([^}]*\}*)\}\s*(\[?)([^\s=\]]+)/g)];
  const tag = tags.findLast((match) => match[3] === name);
  if (tag?.[2] && parameter.type !== 'AssignmentPattern') return 'optional';
  const inline = parameter.leadingComments?.map(({ value }) => value).join('\n') ?? '';
  return (/@type\s*\{([^}]*)\}/.exec(inline) ?? tag)?.[1].trim();
}

/** The fields that a body reads from a variable, as in `tank.level` or `const { top } = tank`. A method is no field. */
function findFieldsRead(name: string, node: Syntax.Node): string[] {
  if (node.type === 'MemberExpression' && node.object.type === 'Identifier') {
    const key = keyName(node);
    return key && node.object.name === name ? [key] : [];
  }
  if (node.type === 'VariableDeclarator' && node.id.type === 'ObjectPattern' && node.init?.type === 'Identifier') {
    const { properties } = node.id;
    return node.init.name === name
      ? properties.flatMap((one) => (one.type === 'ObjectProperty' && keyName(one)) || [])
      : [];
  }
  const method = node.type === 'CallExpression' && node.callee.type === 'MemberExpression' ? node.callee : undefined;
  return childNodes(node).flatMap((child) => findFieldsRead(name, child === method ? method.object : child));
}

/**
 * Undefined if the type is not modelled. `seen` holds the declarations that led here, so that a recursive type ends.
 * An optional field counts only if it is among those that are `defaulted`.
 */
function readType(
  file: SourceFile,
  type: Syntax.Node,
  seen: string[] = [],
  defaulted: string[] = [],
): Shape | undefined {
  const read = (inner: Syntax.Node): Shape | undefined => readType(file, inner, seen, defaulted);
  switch (type.type) {
    case 'TSParenthesizedType':
    case 'TSTypeAliasDeclaration':
      return read(type.typeAnnotation);
    case 'TSTypeReference':
      return (
        readNamedType(file, type.typeName, seen, defaulted) ??
        (file.scope.locate(type.typeName).text === 'Readonly' && type.typeParameters
          ? read(type.typeParameters.params[0])
          : undefined)
      );
    case 'TSEnumDeclaration': {
      const { fields } = file.readEnum(type);
      // The members of an enum of flags are meant to be combined.
      if (type.members.some(({ initializer }) => initializer?.type === 'BinaryExpression')) return { type: 'number' };
      return { type: 'number', values: fields.map(([, member]) => constantValue(member) as number) };
    }
    case 'TSUnionType': {
      const values = type.types.map((one) => one.type === 'TSLiteralType' && file.evaluate(one.literal));
      return values.every((value) => typeof value === 'number') ? { type: 'number', values } : undefined;
    }
    case 'TSIntersectionType':
      return intersect(type.types.map(read));
    case 'TSInterfaceDeclaration':
      return intersect([
        ...(type.extends ?? []).map(({ expression }) => readNamedType(file, expression, seen, defaulted)),
        read(type.body),
      ]);
    case 'TSInterfaceBody':
    case 'TSTypeLiteral':
      return new Map(
        childNodes(type).flatMap((member): [string, Shape][] => {
          if (member.type !== 'TSPropertySignature' || !member.typeAnnotation) return [];
          const [key, shape] = [keyName(member), readType(file, member.typeAnnotation.typeAnnotation, seen)];
          return key && shape && (!member.optional || defaulted.includes(key)) ? [[key, shape]] : [];
        }),
      );
    default:
      return type.type in KEYWORDS ? { type: KEYWORDS[type.type] } : undefined;
  }
}

function readNamedType(file: SourceFile, node: Syntax.Node, seen: string[], defaulted: string[]): Shape | undefined {
  if (node.type !== 'Identifier' || seen.includes(node.name)) return undefined;
  const declarations = file.findTypes(node.name);
  // Interfaces of one name are merged. So are enums, but then neither declaration lists all the members.
  if (declarations.length > 1 && declarations.some(({ type }) => type !== 'TSInterfaceDeclaration')) return undefined;
  return intersect(declarations.map((declaration) => readType(file, declaration, [...seen, node.name], defaulted)));
}

/** The fields of all the records. If one of the types is a number, as in a branded type, that is what counts. */
function intersect(shapes: (Shape | undefined)[]): Shape | undefined {
  const records = shapes.filter((shape) => shape instanceof Map);
  const plain = shapes.find((shape) => shape && !(shape instanceof Map));
  return plain ?? (records.length > 0 ? new Map(records.flatMap((record) => [...record])) : undefined);
}
