// Parses JavaScript, finds what its names refer to, and edits it in place.
import { parse, parseExpression } from '@babel/parser';
import { analyze, type Scope } from 'eslint-scope';
import type { Identifier, MemberExpression, Node, Program } from 'estree';

/** A replacement for the text from `start` up to `end`. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** One use of a name that is declared at the top level of the code, or not in the code at all. */
export interface OuterName {
  name: string;
  start: number;
  /** Whether the code declares the name itself. */
  declared: boolean;
  insideFunction: boolean;
  /** Whether it is assigned to here. */
  assigned: boolean;
  /** The name that the outermost declaration around it declares, such as that of the function it is in. */
  owner?: string;
  /** The properties that are read from it: `b` and `c` in `a.b.c`. */
  properties: string[];
  /** The edit that puts an expression in place of the name and its first `depth` properties. */
  replace: (expression: string, depth?: number) => Edit;
}

export interface Syntax {
  program: Program;
  /** Every node, each before its children. */
  nodes: Node[];
  parents: Map<Node, Node>;
  topLevel: Scope;
  outerNames: OuterName[];
}

export function rangeOf(node: Node): { start: number; end: number } {
  return { start: node.range![0], end: node.range![1] };
}

export function readSyntax(code: string): Syntax {
  const program = parse(code, {
    sourceType: 'module',
    strictMode: false,
    ranges: true,
    attachComment: false,
    createImportExpressions: true,
    allowUndeclaredExports: true,
    plugins: [['estree', { classFeatures: true }]],
  }).program as unknown as Program;
  const nodes: Node[] = [program];
  const parents = new Map<Node, Node>();
  for (const node of nodes) {
    for (const child of Object.values(node).flat() as (Node | null)[]) {
      if (typeof child?.type !== 'string') continue;
      nodes.push(child);
      parents.set(child, node);
    }
  }
  const { scopes } = analyze(program, { ecmaVersion: 2022, sourceType: 'module', ignoreEval: true });
  const topLevel = scopes.find(({ type }) => type === 'module')!;
  // A default value makes two references of one identifier, as in `({ a = 1 } = b)`.
  const references = new Map(scopes.flatMap((scope) => scope.references.map((one) => [one.identifier, one])));
  const outerNames = [...references.values()]
    .filter(({ resolved }) => !resolved || resolved.scope === topLevel)
    .map((reference) => ({
      ...describeUse(reference.identifier as Identifier, parents),
      declared: Boolean(reference.resolved),
      insideFunction: reference.from.variableScope !== topLevel,
      assigned: reference.isWrite() && !reference.init,
    }));
  return { program, nodes, parents, topLevel, outerNames };
}

function describeUse(
  identifier: Identifier,
  parents: Map<Node, Node>,
): Omit<OuterName, 'declared' | 'insideFunction' | 'assigned'> {
  const accesses: MemberExpression[] = [];
  for (let node: Node = identifier, outer = parents.get(node); outer?.type === 'MemberExpression';) {
    // Brackets around the object, as in `(a).b`, would be cut in half by a replacement.
    const plain = outer.object === node && !outer.computed && outer.range![0] === node.range![0];
    if (!plain || outer.property.type !== 'Identifier') break;
    accesses.push(outer);
    [node, outer] = [outer, parents.get(outer)];
  }
  const parent = parents.get(identifier)!;
  const holder = parent.type === 'AssignmentPattern' && parent.left === identifier ? parents.get(parent)! : parent;
  const key = holder.type === 'Property' && holder.shorthand ? `${identifier.name}: ` : '';
  let owner: string | undefined;
  for (let node: Node | undefined = parent; node; node = parents.get(node))
    owner = (node as { id?: Identifier }).id?.name ?? owner;
  return {
    name: identifier.name,
    owner,
    start: identifier.range![0],
    properties: accesses.map(({ property }) => (property as Identifier).name),
    replace: (expression, depth = 0) => ({ ...rangeOf(accesses[depth - 1] ?? identifier), text: key + expression }),
  };
}

/** A cell such as `{ rate: 1e-3, hours: 100 }` is an object, as in Node's REPL, and not a block. This adds its brackets. */
export function bracketObjectLiteral(text: string): string {
  const expression = text.replace(/;\s*$/, '');
  try {
    const isObject =
      parseExpression(expression, { plugins: ['typescript'], sourceType: 'module' }).type === 'ObjectExpression';
    return isObject ? `(${expression}\n)` : text;
  } catch {
    return text;
  }
}

/** The code with these edits, which must not overlap. Every line keeps its number, so that errors name the right one. */
export function applyEdits(code: string, edits: Edit[]): string {
  let done = 0;
  const pieces = edits
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .map(({ start, end, text }) => {
      const before = code.slice(done, start);
      done = end;
      return before + text + code.slice(start, end).replace(/[^\n]/g, '');
    });
  return pieces.join('') + code.slice(done);
}
