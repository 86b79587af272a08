// The text of a function, made ready for the browser.
import type { FunctionExpression, Node, ObjectExpression, Property } from 'estree';
import { readSyntax, type Syntax } from '../../cells/syntax.js';
import { NotSerializableError, type CodeFragment } from './program.js';

/** A stretch of code, and what replaces it. */
export interface Replacement {
  start: number;
  end: number;
  fragment: CodeFragment;
}

export function withReplacements(code: string, replacements: Replacement[]): CodeFragment {
  const sorted = replacements.toSorted((a, b) => a.start - b.start);
  const fragments = sorted.map(({ start, fragment }, i) => [code.slice(sorted[i - 1]?.end ?? 0, start), fragment]);
  return [fragments, code.slice(sorted.at(-1)?.end ?? 0)];
}

/** A function's text as an expression. A method, `f(x) {…}`, becomes `function (x) {…}`. */
export function parseFunction(text: string): { code: string; syntax: Syntax; node: Node } {
  const attempt = (code: string): Syntax | undefined => {
    try {
      return readSyntax(code);
    } catch {
      return undefined;
    }
  };
  let code = `(${text}\n)`;
  let syntax = attempt(code);
  if (!syntax) {
    const object = attempt(`({${text}})`)?.nodes[2] as ObjectExpression | undefined;
    const method = (object?.properties[0] as Property | undefined)?.value as FunctionExpression | undefined;
    if (!method) throw new NotSerializableError();
    code = `(${method.async ? 'async ' : ''}function${method.generator ? '*' : ''} ${text.slice(method.range![0] - 2)})`;
    syntax = attempt(code);
  }
  if (!syntax || usesOuterThis(syntax)) throw new NotSerializableError();
  return { code, syntax, node: syntax.nodes[2] };
}

/** An arrow function's `this` is captured too, but the inspector does not show it. */
function usesOuterThis({ nodes, parents }: Syntax): boolean {
  const isOuter = (node?: Node): boolean =>
    !node || (!/^(FunctionExpression|FunctionDeclaration|ClassBody)$/.test(node.type) && isOuter(parents.get(node)));
  return nodes.some((node) => node.type === 'ThisExpression' && isOuter(node));
}
