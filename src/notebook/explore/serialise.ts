// Turns a callback and its data into source text that needs nothing but the library.
import vm from 'node:vm';
import type { AnyNode, MemberExpression, Node } from 'acorn';
import { FaultbookError, refuse } from '../../core/index.js';
import { requirePackage } from '../package.js';

type Library = Record<string, unknown>;

interface Reference {
  identifier: Node & { name: string };
}

/** What browsers have beside the language's own globals. */
const WEB_GLOBALS = ['structuredClone', 'TextEncoder', 'TextDecoder'];

/** `variables` are those of the notebook; a plain script has none that can be looked up. */
export function programOf(callback: unknown, data: unknown, library: Library, variables?: Library): string {
  if (typeof callback !== 'function') refuse('The callback of explore', callback, 'a function');
  const source = callback.toString();
  const bindings = bindingsOf(source, library, variables).map(([name, value]) => `const ${name} = ${value};\n`);
  return `(library) => {\n${bindings.join('')}return [${source}, ${literal(data, 'data', [])}];\n}`;
}

/**
 * A definition for each name that the callback takes from outside. tslab writes `exports.f` for a name from an
 * earlier cell, and `faultbook_1.f` for an import in the same cell.
 */
function bindingsOf(source: string, library: Library, variables: Library | undefined): [string, string][] {
  const globals = new Set([...vm.runInNewContext('Object.getOwnPropertyNames(globalThis)'), ...WEB_GLOBALS]);
  const bindings = new Map<string, string>();
  const earlier = new Map<string, string>();
  const missing = new Set<string>();
  const bind = (into: Map<string, string>, name: string, value: unknown, shown = name): unknown => {
    const found = pathTo(value, library);
    return found ? into.set(name, found) : missing.add(shown);
  };
  for (const { name, member } of freeNames(source)) {
    if (name === 'exports' && member !== undefined) {
      const value = variables?.[member.name];
      // `import * as fb` gives a copy of the whole module.
      if ((value as Library | undefined)?.faultTree !== library.faultTree) bind(earlier, member.name, value);
      else if (member.next === undefined || member.next in library) earlier.set(member.name, 'library');
      else missing.add(member.next);
    } else if (
      /^faultbook_\d+$/.test(name) ||
      (variables?.[name] as Library | undefined)?.faultTree === library.faultTree
    ) {
      if (member === undefined || member.name in library) bindings.set(name, 'library');
      else missing.add(member.name);
    } else if (!globals.has(name)) {
      bind(bindings, name, variables ? undefined : library[name]);
    }
  }
  if (missing.size > 0) throw unavailable([...missing]);
  if (earlier.size > 0)
    bindings.set('exports', `{ ${[...earlier].map(([name, value]) => `${name}: ${value}`).join(', ')} }`);
  return [...bindings];
}

function pathTo(value: unknown, library: Library): string | undefined {
  const name = Object.keys(library).find((key) => library[key] === value);
  return name && `library.${name}`;
}

function unavailable(names: string[]): FaultbookError {
  const list = names.join(', ');
  return new FaultbookError(
    `The callback of explore uses ${list}, which the browser will not have. Pass plain data as the third argument, ` +
      `explore(controls, (settings, { ${list} }) => …, { ${list} }), and define any function of your own inside the ` +
      'callback. Files cannot be read or written there.',
  );
}

/** Each use of a name that the function does not declare, with the one or two properties read from it. */
function freeNames(source: string): { name: string; member?: { name: string; next?: string } }[] {
  const { parse } = requirePackage('acorn') as typeof import('acorn');
  let program: Node;
  try {
    program = parse(`(${source})`, { ecmaVersion: 'latest', ranges: true });
  } catch {
    return refuse('The callback of explore', source, 'an arrow function or a function expression, written in the cell');
  }
  const properties = new Map<Node, MemberExpression>();
  const walk = (node: AnyNode): void => {
    if (node.type === 'MemberExpression' && !node.computed) properties.set(node.object, node);
    for (const child of Object.values(node).flat()) if (typeof child?.type === 'string') walk(child);
  };
  walk(program as AnyNode);
  const propertyName = (node?: MemberExpression): string | undefined =>
    (node?.property as { name: string } | undefined)?.name;
  const scope = requirePackage('eslint-scope').analyze(program, { ecmaVersion: 2022 }).globalScope;
  return (scope.through as Reference[]).map(({ identifier }) => {
    const first = properties.get(identifier);
    return {
      name: identifier.name,
      member: first && { name: propertyName(first)!, next: propertyName(properties.get(first)) },
    };
  });
}

/** Plain data as JavaScript source. Unlike JSON, it keeps Infinity, undefined, bigints, maps, sets and typed arrays. */
function literal(value: unknown, where: string, parents: unknown[]): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (value === null || ['number', 'boolean', 'undefined'].includes(typeof value)) return String(value);
  const inner = (item: unknown, key: unknown): string => literal(item, `${where}.${key}`, [...parents, value]);
  if (typeof value === 'object' && !parents.includes(value)) {
    if (Array.isArray(value)) return `[${value.map(inner).join(',')}]`;
    if (value instanceof Map || value instanceof Set || ArrayBuffer.isView(value)) {
      const type = (value as { [Symbol.toStringTag]: string })[Symbol.toStringTag];
      return `new ${type}([${[...(value as Iterable<unknown>)].map(inner).join(',')}])`;
    }
    if ([Object.prototype, null].includes(Object.getPrototypeOf(value))) {
      const key = (name: string): string => (name === '__proto__' ? '["__proto__"]' : JSON.stringify(name));
      return `{${Object.entries(value)
        .map(([name, item]) => `${key(name)}:${inner(item, name)}`)
        .join(',')}}`;
    }
  }
  const kind = typeof value === 'function' ? 'a function' : parents.includes(value) ? 'circular' : 'not plain data';
  throw new FaultbookError(
    `In explore, ${where} is ${kind}, so it cannot go to the browser. Make it inside the callback from plain data.`,
  );
}
