// What a page needs from a run on the kernel, so that it can run the same cells without Node.
import { fingerprint } from '../../figures/fingerprint.js';
import type { CompiledCell } from '../cells/compile.js';
import { NODE_FUNCTIONS } from '../cells/display.js';
import type { LoadedModule } from '../cells/modules.js';
import { ClosureSerializer, type KernelContext } from './explore/serializer.js';
import { isNodeGlobal } from './explore/globals.js';
import { NotSerializableError, writeProgram } from './explore/program.js';
import { MAX_EMBEDDED_MEGABYTES } from './notes.js';
import { Packages } from './packages.js';

export interface PageRecord {
  /** The text of the reader's own modules, by their paths. */
  modules: Record<string, string>;
  /** For each cell that may need Node, by its label: a program for each of its variables that other cells use. */
  values: Record<string, Record<string, string>>;
}

export class PageRecorder {
  private readonly record: PageRecord = { modules: {}, values: {} };
  /** The names that may need Node when they are used. */
  private readonly needNode = new Set<string>();
  /** The variables that cells with such a need have made. Calling an entry puts its variable into the record. */
  private readonly offered = new Map<string, () => void>();

  constructor(private readonly context: KernelContext) {}

  /**
   * A cell that needs Node cannot run in a page, so later cells there get its variables from this run. Only those that
   * a later cell can use are kept: a page should not hold a password just because a cell had one.
   *
   * Call this as a cell starts, and the function that it returns when the cell has run.
   */
  follow(label: string, { imports, declarations, uses }: CompiledCell): () => void {
    const { variables, modules } = this.context.cells;
    for (const { specifier, names } of imports) {
      const needsNode = this.importNeedsNode(specifier);
      for (const [name, exported] of names) {
        if (needsNode || NODE_FUNCTIONS.includes(exported)) this.needNode.add(name);
        else this.needNode.delete(name);
      }
    }
    for (const { name } of declarations) {
      this.offered.delete(name);
      this.needNode.delete(name);
    }
    const needsNode = uses.some(({ name, declared, properties }) => {
      const isGlobal = !declared && !(name in variables) && isNodeGlobal(name);
      return isGlobal || this.needNode.has(name) || NODE_FUNCTIONS.includes(properties[0]);
    });
    if (!needsNode) for (const { name } of uses) this.offered.get(name)?.();
    // The cell may also change what an earlier cell made.
    const earlier = Object.keys(variables).filter((name) => needsNode && uses.some((use) => use.name === name));
    const before = earlier.map((name) => fingerprint(variables[name]));
    return () => {
      for (const { path, source } of modules.loaded.values()) this.record.modules[path] = source;
      if (!needsNode) return;
      const changed = earlier.filter((name, i) => fingerprint(variables[name]) !== before[i]);
      for (const name of [...declarations.map(({ name }) => name), ...changed]) this.offer(label, name);
    };
  }

  finish(): PageRecord {
    return this.record;
  }

  private offer(label: string, name: string): void {
    const serializer = new ClosureSerializer(this.context, { liveVariables: true });
    let program: string;
    try {
      program = writeProgram(serializer.serialize(this.context.cells.variables[name]));
    } catch (error) {
      // It stays behind, so whatever uses it needs Node too.
      if (error instanceof NotSerializableError || error instanceof RangeError) return void this.needNode.add(name);
      throw error;
    }
    const usesNode = [...serializer.liveNames].some((other) => this.needNode.has(other));
    if (usesNode || program.length > MAX_EMBEDDED_MEGABYTES * 1e6) return void this.needNode.add(name);
    this.offered.set(name, () => {
      this.offered.delete(name);
      (this.record.values[label] ??= {})[name] = program;
      for (const other of serializer.liveNames) this.offered.get(other)?.();
    });
  }

  private importNeedsNode(specifier: string): boolean {
    const { modules } = this.context.cells;
    if (!specifier.startsWith('.')) return !Packages.isInPages(specifier);
    const seen = new Set<LoadedModule>();
    const needsNode = (exports: unknown): boolean => {
      const module = [...modules.loaded.values()].find((one) => one.exports === exports);
      if (!module || seen.has(module)) return !module;
      seen.add(module);
      return (
        new RegExp(`\\b(${['process', 'Buffer', ...NODE_FUNCTIONS].join('|')})\\b`).test(module.source) ||
        [...module.imports].some(([name, imported]) => !Packages.isInPages(name) && needsNode(imported))
      );
    };
    return needsNode(modules.require(specifier));
  }
}
