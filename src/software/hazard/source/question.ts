// Parses the source, the hazard and the assumptions.
import type { ParserOptions } from '@babel/parser';
import { FaultbookError, messageOf, quote } from '../../../core/index.js';
import type { Place } from '../../../core/index.js';
import { readExpression } from './expressions.js';
import { SourceFile } from './file.js';
import { childNodes, findLocal, siteIn, within } from './names.js';
import type { Scope } from './names.js';
import type { Expression, Question } from './program.js';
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
  const { routine, types } = top.entry(name);
  const names = routine.parameters.map(({ variable }) => variable.name);

  const parseText = (text: string, what: string): Syntax.Node =>
    parsed(
      () => parseExpression(text, { sourceType: 'module' }),
      () => ({ file: `${what} ${quote(text)}` }),
    );
  const read = (text: string, what: string, scope: Scope): Expression => {
    const locate: Scope['locate'] = (node) => ({ ...siteIn(text, node, what), line: undefined });
    return readExpression(parseText(text, what), { ...scope, locate });
  };
  const fixed = { constant: true, ready: true };
  const before = within(top.scope, names, fixed);
  const asksThrew = !names.includes('threw') && mentions(parseText(when, 'the hazard'), 'threw');
  const after = within(before, asksThrew ? ['result', 'threw'] : ['result'], fixed);
  return {
    routine,
    inputs: names.map((input, i) => Object.assign(findLocal(before, input)!.variable, types[i])),
    assumptions: assumptions.map((text) => read(text, 'the assumption', before)),
    hazard: read(when, 'the hazard', after),
    result: findLocal(after, 'result')!.variable,
    threw: after.blocks[0].get('threw')?.variable,
  };
}

function mentions(node: Syntax.Node, name: string): boolean {
  return node.type === 'Identifier' ? node.name === name : childNodes(node).some((child) => mentions(child, name));
}

function parsed<T>(parse: () => T, place: (line: number) => Place): T {
  try {
    return parse();
  } catch (error) {
    const line = (error as { loc?: { line: number } }).loc?.line;
    if (line === undefined) throw error;
    const fault = messageOf(error).replace(/\.? \(\d+:\d+\)$/, '');
    throw new FaultbookError(`This is not valid TypeScript or JavaScript. ${fault}.`, place(line));
  }
}
