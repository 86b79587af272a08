// Copies a value for the browser, with everything that it needs: data, functions, and what those functions captured.
import type { Class } from 'estree';
import type { Cells } from '../../cells/cells.js';
import type { LoadedModule } from '../../cells/modules.js';
import { CELL, LOAD, VARIABLES } from '../../cells/names.js';
import { isEntryPoint } from '../../cells/package-names.js';
import { rangeOf, type OuterName } from '../../cells/syntax.js';
import { readClosure, type Closure } from '../../internals/closure.js';
import type { Packages } from '../packages.js';
import { withReplacements, parseFunction, type Replacement } from './function-text.js';
import { builtInName, isNodeGlobal, isSharedGlobal } from './globals.js';
import { Entry, NotSerializableError, Variable, commaList, primitiveLiteral, type CodeFragment } from './program.js';

/** How a cell made a value, for one that cannot be copied, such as a formula that mathjs compiled. */
export interface Recipe {
  name: string;
  statement: string;
  /** The values that the notebook's names in the statement had then. */
  inputs: Record<string, unknown>;
}

export interface KernelContext {
  cells: Cells;
  packages: Packages;
  recipes: WeakMap<object, Recipe>;
}

/** Copying a package's inner functions stops here, since it has then run into the whole of something large. */
const MAX_PACKAGE_FUNCTIONS = 1000;

export class ClosureSerializer {
  /** The names of the packages that the browser will need. */
  readonly packages = new Set<string>();
  /** The values that the browser will make again, and not copy. */
  readonly remade: unknown[] = [];
  /** With `liveVariables`, the notebook's names that the serialized functions use. */
  readonly liveNames = new Set<string>();
  private readonly entries = new Map<unknown, Entry>();
  private readonly variables = new Map<unknown, Map<unknown, Variable>>();
  private packageFunctions = 0;

  /**
   * With `copyPackages`, functions from inside a package are copied like the reader's own. With `liveVariables`,
   * functions use the notebook's variables as they are in the page, and those are not copied.
   */
  constructor(
    private readonly context: KernelContext,
    private readonly options: { copyPackages?: boolean; liveVariables?: boolean } = {},
  ) {}

  /** `step` is how this value was reached, for a message. */
  serialize(value: unknown, step?: string): CodeFragment {
    if (typeof value === 'symbol') return this.serializeSymbol(value);
    if (Object(value) !== value) return primitiveLiteral(value);
    let entry = this.entries.get(value);
    if (entry) entry.uses++;
    else this.complete((entry = new Entry()), value as object);
    if (!(entry.failure instanceof NotSerializableError)) return entry;
    const failure = new NotSerializableError(entry.failure.needsNode, entry.failure.global);
    failure.path.push(...(step === undefined ? [] : [step]), ...entry.failure.path);
    throw failure;
  }

  private complete(entry: Entry, value: object): void {
    this.entries.set(value, entry);
    for (const attempt of [this.copy, this.remake]) {
      try {
        Object.assign(entry, { literal: undefined, fill: [] }, attempt.call(this, value), { failure: undefined });
        return;
      } catch (error) {
        if (!(error instanceof NotSerializableError)) throw error;
        // What needs Node is the more useful cause to report.
        const earlier = entry.failure as NotSerializableError | undefined;
        if (!earlier || (error.needsNode && !earlier.needsNode)) entry.failure = error;
      }
    }
  }

  private copy(value: object): Partial<Entry> {
    const { packages, cells } = this.context;
    const nodeOnly = packages.nodeOnly.get(value);
    if (nodeOnly) throw new NotSerializableError(nodeOnly);
    const exported = packages.exported.get(value);
    if (exported) return { make: this.load(...exported) };
    if (value === cells.variables && this.options.liveVariables) return { make: `${LOAD}('${VARIABLES}')` };
    const builtIn = builtInName(value);
    if (builtIn) return { make: builtIn };
    if (typeof value === 'function') return this.copyFunction(value);

    const prototype = Object.getPrototypeOf(value);
    const items = (list: Iterable<unknown>): CodeFragment => [
      '[',
      commaList([...list].map((item, i) => this.serialize(item, `[${i}]`))),
      ']',
    ];
    if (prototype === Array.prototype) {
      const literal = items(value as unknown[]);
      return { literal, make: '[]', fill: ['Object.assign(it,', literal, ')'] };
    }
    if (prototype === Map.prototype)
      return { make: 'new Map()', fill: ['for (const [k, v] of ', items(value as Set<unknown>), ') it.set(k, v)'] };
    if (prototype === Set.prototype)
      return { make: 'new Set()', fill: ['for (const v of ', items(value as Set<unknown>), ') it.add(v)'] };
    // Its entries cannot be listed. Such a map is nearly always a cache, and the caller checks the result.
    if (prototype === WeakMap.prototype && this.options.copyPackages) return { make: 'new WeakMap()' };
    if (value instanceof Date) return { make: `new Date(${value.getTime()})` };
    if (value instanceof RegExp) return { make: String(value) };
    if (ArrayBuffer.isView(value) && !(value instanceof DataView))
      return { make: [`new ${(value as Uint8Array)[Symbol.toStringTag]}(`, items(value as Uint8Array), ')'] };
    const json = packages.mathjsJson(value);
    if (json) return { make: [`JSON.parse(${JSON.stringify(json)},`, this.load('mathjs', 'reviver'), ')'] };
    return this.copyObject(value, prototype);
  }

  private copyObject(value: object, prototype: object | null): Partial<Entry> {
    const keys = Reflect.ownKeys(value);
    const describe = (key: PropertyKey): PropertyDescriptor => Object.getOwnPropertyDescriptor(value, key)!;
    const isPlain = (key: PropertyKey): boolean =>
      typeof key === 'string' && key !== '__proto__' && describe(key).enumerable! && 'value' in describe(key);
    if (prototype === Object.prototype && keys.every(isPlain)) {
      const fields = Object.entries(value).map(([key, item]) => [
        JSON.stringify(key),
        ':',
        this.serialize(item, `.${key}`),
      ]);
      const literal = ['{', commaList(fields), '}'];
      return { literal, make: '{}', fill: ['Object.assign(it,', literal, ')'] };
    }
    const type = prototype && Object.hasOwn(prototype, 'constructor') ? prototype.constructor : undefined;
    // The state of a promise, say, or of an object with #private fields, is hidden from us.
    for (let above = prototype; above && above !== Object.prototype; above = Object.getPrototypeOf(above)) {
      if (builtInName(above) || /\.#\w/.test(String(above.constructor))) throw new NotSerializableError();
    }
    const parent = type?.prototype === prototype ? [this.serialize(type), '.prototype'] : this.serialize(prototype);
    const define = (key: PropertyKey): CodeFragment => {
      const parts = Object.entries(describe(key)).map(([part, item]) => [
        `${part}:`,
        this.serialize(item, `.${String(key)}`),
      ]);
      return ['Object.defineProperty(it,', this.serialize(key), ',{', commaList(parts), '});'];
    };
    return { make: ['Object.create(', parent, ')'], fill: keys.map(define) };
  }

  private copyFunction(value: object): Partial<Entry> {
    const text = Function.prototype.toString.call(value);
    const isOwn = this.context.cells.sources.includes(text);
    if (!isOwn && (!this.options.copyPackages || ++this.packageFunctions > MAX_PACKAGE_FUNCTIONS))
      throw new NotSerializableError();
    const { code, syntax, node } = parseFunction(text);
    const closure = readClosure(value);
    // The class that a class extends is not among the variables that it captures.
    const base = (node as Class).superClass;
    const outside = syntax.outerNames.filter(({ start }) => !base || start < base.range![0] || start >= base.range![1]);
    const replacements = outside.flatMap((use) => this.link(use, closure));
    if (base) replacements.push({ ...rangeOf(base), fragment: this.serialize(Object.getPrototypeOf(value)) });
    const fill = [value, (value as () => void).prototype ?? {}].map((owner, i): CodeFragment => {
      if (Object.keys(owner).length === 0) return [];
      return [`Object.assign(${i === 0 ? 'it' : 'it.prototype'},`, this.serialize({ ...owner }), ');'];
    });
    return { make: withReplacements(code, replacements), fill };
  }

  /** Replaces a name from outside a function by the serialized variable that stands for it. */
  private link(use: OuterName, { script, scopes }: Closure): Replacement[] {
    const { cells, packages } = this.context;
    if (use.name === 'require' || use.name === CELL)
      throw new NotSerializableError(use.name === CELL ? 'import()' : use.name, true);
    const scope = scopes.find(({ object }) => Object.hasOwn(object, use.name));
    if (!scope && isNodeGlobal(use.name)) throw new NotSerializableError(use.name, true);
    if (!scope && (isSharedGlobal(use.name) || !(use.name in globalThis))) return [];
    let name = use.name;
    let value: unknown = name.startsWith(VARIABLES) ? cells.variables : Reflect.get(scope?.object ?? globalThis, name);
    // The inspector does not say which functions share a scope. Those of one script that see one value are taken to.
    let identity: [unknown, unknown] = [`${script} ${scope?.description} ${name}`, value];
    let depth = 0;
    const isLive = value === cells.variables && this.options.liveVariables;
    if (isLive) this.liveNames.add(use.properties[0]);
    // Of the notebook's variables and of a module, only the part that is used is needed.
    const isNamespace = (): boolean =>
      value === cells.variables ||
      packages.namespaces.has(value) ||
      this.moduleWith((module) => module.exports === value) !== undefined;
    while (!isLive && depth < use.properties.length && typeof value === 'object' && isNamespace()) {
      name = use.properties[depth++];
      identity = [value, name];
      value = Reflect.get(value!, name);
    }
    const known = this.variables.get(identity[0]) ?? new Map<unknown, Variable>();
    const variable = known.get(identity[1]) ?? new Variable(name);
    this.variables.set(identity[0], known.set(identity[1], variable));
    variable.value = this.serialize(value, name);
    const { start, end, text } = use.replace('', depth);
    return [{ start, end, fragment: [text, variable] }];
  }

  /** Has the browser run the statement, or the file, that made the value. */
  private remake(value: object): Partial<Entry> {
    const recipe = this.context.recipes.get(value);
    if (recipe && !this.context.packages.nodeOnly.has(value)) {
      const { code, syntax } = parseFunction(`() => { ${recipe.statement} return ${recipe.name}; }`);
      const inputs = { script: `recipe ${recipe.statement}`, scopes: [{ description: '', object: recipe.inputs }] };
      const make = [
        withReplacements(
          code,
          syntax.outerNames.flatMap((use) => this.link(use, inputs)),
        ),
        '()',
      ];
      this.remade.push(value);
      return { make };
    }
    const whole = this.moduleWith(({ exports }) => exports === value);
    if (whole) {
      const imports = [...whole.imports].map(([name, exports]) => [
        JSON.stringify(name),
        ':() =>',
        this.serialize(exports),
      ]);
      const run = [whole.code, '((name) => ({', commaList(imports), '})[name](), module, module.exports, {})'];
      return { make: ['((module) => (', run, ', module.exports))({ exports: {} })'] };
    }
    const exportName = ({ exports }: LoadedModule): string | undefined =>
      Object.entries(Object(exports)).find(([, member]) => member === value)?.[0];
    const owner = this.moduleWith(exportName);
    if (!owner) throw new NotSerializableError();
    const make = [this.remadeModule(owner), `[${JSON.stringify(exportName(owner))}]`];
    this.remade.push(value);
    return { make };
  }

  private remadeModule(module: LoadedModule): Entry {
    const entry = this.entries.get(module) ?? Object.assign(new Entry(), this.remake(module.exports as object));
    this.entries.set(module, entry);
    return entry;
  }

  private moduleWith(test: (module: LoadedModule) => unknown): LoadedModule | undefined {
    return [...this.context.cells.modules.loaded.values()].find(test);
  }

  private load(name: string, member?: string): string {
    if (!isEntryPoint(name)) this.packages.add(name);
    return `${LOAD}(${JSON.stringify(name)})${member === undefined ? '' : `[${JSON.stringify(member)}]`}`;
  }

  private serializeSymbol(symbol: symbol): CodeFragment {
    const key = Symbol.keyFor(symbol);
    const known = key === undefined ? builtInName(symbol) : `Symbol.for(${JSON.stringify(key)})`;
    if (!this.entries.has(symbol)) this.entries.set(symbol, Object.assign(new Entry(), { make: known ?? 'Symbol()' }));
    return this.entries.get(symbol)!;
  }
}
