// Parses the source, the hazard and the assumptions.
import type { ParserOptions } from '@babel/parser';
import { FaultbookError, messageOf, quote, type Place } from '../../../papers/base/index.js';
import { readExpression } from './expressions.js';
import { SourceFile } from './file.js';
import { readInputs } from './inputs.js';
import { childNodes, findLocal, siteIn, withValues, within, type Scope } from './names.js';
import type { Expression, Input, Question } from './program.js';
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
