// Runs the cells of one notebook. The kernel and the page both use this, so a cell means the same in each.
import { FaultbookError, quote } from '../../papers/base/index.js';
import { compileCell, type CompiledCell, type Declaration, type FunctionUse } from './compile.js';
import { showLastValue, warn } from './display.js';
import { Modules, syntaxErrorLine, type Environment } from './modules.js';
import { CELL, INJECTED_COMMENT, PREFIX, VALUE, VARIABLES } from './names.js';
import { Sources, type ErrorReport, type Source } from './sources.js';
import { bracketObjectLiteral } from './syntax.js';

export type Variables = Record<string, unknown>;

/** One run of one cell. */
export interface CellRun {
  source: Source;
  /** The line of the top-level statement that runs, or that ran last. */
  line?: number;
  compiled?: CompiledCell;
  /** Is called after the cell's imports, just before its first statement. */
  starting?: (compiled: CompiledCell) => void;
}

/** How the running cell reads and writes one of its own top-level variables. */
type Accessors = [read: () => unknown, write: (value: unknown) => void];

/** A function that uses a variable, which a later cell may declare again. */
interface Watch extends FunctionUse {
  /** The function's cell. */
  label: string;
  /** Sets the object in which the function looks the variable up. */
  redirect: (holder: Variables) => void;
  /** The variable's value before it was first declared again. */
  before?: { value: unknown };
}

export class Cells {
  /** The top-level names of all cells that have run, imports included. */
  readonly variables: Variables = Object.create(null);
  readonly sources = new Sources();
  readonly modules: Modules;
  private readonly watches = new Set<Watch>();

  /** In Jupyter, which is `interactive`, the reader runs cells again and in any order. */
  constructor(
    private readonly environment: Environment,
    private readonly interactive = false,
  ) {
    this.modules = new Modules(environment, this.sources);
    // The default of 10 frames would end inside the library, before the reader's own code.
    Error.stackTraceLimit = 200;
  }

  /** Runs a cell and shows its last expression. The names that it defined before an error stay defined. */
  async run(cell: CellRun): Promise<void> {
    const compiled = this.compile(cell);
    if (compiled.hasCaretAsPower) warn('Here ^ is the exclusive or of bits. For a power, write ** as in 0.1 ** 3.');
    if (!cell.source.text.startsWith(INJECTED_COMMENT))
      for (const { name } of compiled.declarations) this.watchRedeclared(name, cell.source.label);
    this.modules.refresh();
    for (const { specifier, line, names } of compiled.imports) {
      cell.line = line;
      this.bindImports(specifier, names);
    }
    cell.starting?.(compiled);
    const accessors = compiled.declarations.map(({ name }) => `[() => ${name}, (${VALUE}) => ${name} = ${VALUE}]`);
    const holders = compiled.functionUses.map((_, index) => VARIABLES + index);
    const parameters = [VARIABLES, CELL, 'require', 'exports', ...holders];
    const redirects = holders.map((holder) => `(${VALUE}) => ${holder} = ${VALUE}`);
    const code = `(${parameters}) => async function ${PREFIX}top() { ${CELL}.share([${accessors}]); ${CELL}.watch([${redirects}]); ${compiled.body}\n}`;
    const require = (specifier: string): unknown => this.modules.require(specifier);
    let settle: (() => void)[] = [];
    const hooks = Object.assign(cell, {
      share: (all: Accessors[]) => (settle = all.map((one, i) => this.share(compiled.declarations[i], one, cell))),
      watch: (all: Watch['redirect'][]) =>
        all.forEach((redirect, i) =>
          this.watches.add({ ...compiled.functionUses[i], label: cell.source.label, redirect }),
        ),
      load: async (specifier: string) => asNamespace(require(specifier)),
    });
    const start = this.sources.evaluate<(...values: unknown[]) => () => Promise<[unknown] | undefined>>(
      code,
      cell.source,
    );
    try {
      const last = await start(this.variables, hooks, require, this.variables, ...holders.map(() => this.variables))();
      showLastValue(last?.[0]);
    } finally {
      settle.forEach((finish) => finish());
    }
  }

  report(error: unknown, cell?: CellRun): ErrorReport {
    return this.sources.report(error, cell);
  }

  define(name: string, value: unknown): void {
    Object.defineProperty(this.variables, name, { value, writable: true, enumerable: true, configurable: true });
  }

  /** Makes a name throw when it is read, which says more than `undefined` would. */
  withhold(name: string, error: () => Error): void {
    const get = (): never => {
      throw error();
    };
    const set = (value: unknown): void => this.define(name, value);
    Object.defineProperty(this.variables, name, { get, set, enumerable: false, configurable: true });
  }

  private compile(cell: CellRun): CompiledCell {
    try {
      const code = this.environment.stripTypes(bracketObjectLiteral(cell.source.text), false);
      return (cell.compiled = compileCell(code, (name) => name in this.variables));
    } catch (error) {
      cell.line = syntaxErrorLine(error);
      throw cell.line ? new SyntaxError((error as Error).message.replace(/ \(\d+:\d+\)$/, '')) : error;
    }
  }

  /** Warns when a function of an earlier cell next reads this name and finds another value than it would have. */
  private watchRedeclared(name: string, label: string): void {
    for (const watch of this.watches) {
      // In Jupyter it is usual to run a cell of parameters again, so that the functions of other cells see new values.
      if (watch.name !== name || (this.interactive && !watch.declared)) continue;
      const before = (watch.before ??= { value: Object.getOwnPropertyDescriptor(this.variables, name)?.value });
      const get = (): unknown => {
        const value = this.variables[name];
        if (Object.is(value, before.value)) return value;
        this.watches.delete(watch);
        watch.redirect(this.variables);
        warn(
          `${watch.owner ?? 'A function'} in ${watch.label} uses ${name}, which ${label} declares again, so it now sees ` +
            `the new value. If that is not meant, give the ${name} of ${label} another name.`,
        );
        return value;
      };
      watch.redirect(Object.defineProperty({}, name, { get, set: (value) => (this.variables[name] = value) }));
    }
  }

  private bindImports(specifier: string, names: [string, string][]): void {
    const module = Object(this.modules.require(specifier));
    for (const [name, exported] of names) {
      if (exported === '*') this.define(name, module);
      else if (exported === 'default') this.define(name, defaultExport(module));
      else if (exported in module) this.define(name, module[exported]);
      // It may be a type, which is no fault unless it is used as a value.
      else
        this.withhold(
          name,
          () => new FaultbookError(`${quote(specifier)} has no function or value named ${exported}.`),
        );
    }
  }

  /** Points a name of the notebook at the running cell's variable. The function that it returns ends that link. */
  private share({ name, constant }: Declaration, [read, write]: Accessors, cell: CellRun): () => void {
    const earlier = Object.getOwnPropertyDescriptor(this.variables, name);
    const get = (): unknown => {
      try {
        const value = read();
        // A plain property is quicker to look up. A `var` reads as undefined before its statement, so that is not kept.
        if (constant && value !== undefined) this.define(name, value);
        return value;
      } catch (error) {
        // Until the cell reaches the declaration, the name keeps its earlier value.
        if (earlier?.enumerable) return earlier.get ? earlier.get() : earlier.value;
        throw error;
      }
    };
    const set = constant ? (value: unknown): void => this.define(name, value) : write;
    Object.defineProperty(this.variables, name, { get, set, enumerable: true, configurable: true });
    return () => {
      if (Object.getOwnPropertyDescriptor(this.variables, name)?.get !== get) return;
      try {
        this.define(name, get());
      } catch {
        const reason = `${name} has no value, because ${cell.source.label} stopped before it was defined.`;
        this.withhold(name, () => new ReferenceError(reason));
      }
    };
  }
}

function defaultExport(module: Record<string, unknown>): unknown {
  return module.__esModule && 'default' in module ? module.default : module;
}

function asNamespace(loaded: unknown): object {
  const module = Object(loaded);
  return module.__esModule ? module : { ...module, default: loaded };
}
