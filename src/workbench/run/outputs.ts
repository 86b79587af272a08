// A run's results as the outputs that a notebook file stores.
import { isDeepStrictEqual } from 'node:util';
import { joined, lines, type MimeBundle, type Notebook, type Output, type Text } from '../ipynb.js';
import { storedBundles } from '../kernel/display/bundles.js';
import { isRunnable, type Result } from './execute.js';

export function withOutputs(notebook: Notebook, results: Result[][]): Notebook {
  let count = 0;
  const cells = notebook.cells.map((cell, index) =>
    cell.cell_type === 'code'
      ? { ...cell, execution_count: isRunnable(cell) ? ++count : null, outputs: results[index].flatMap(outputsOf) }
      : cell,
  );
  return { ...notebook, cells };
}

function outputsOf(result: Result): Output[] {
  if ('stream' in result) return [{ name: result.stream, output_type: 'stream', text: lines(result.text) }];
  const bundles = 'shown' in result ? storedBundles(result.shown) : [result.bundle];
  const split = (value: unknown, type: string): unknown =>
    /^text\/|svg/.test(type) && typeof value === 'string' ? lines(value) : value;
  return bundles.map((bundle) => ({ data: mapBundle(bundle, split), metadata: {}, output_type: 'display_data' }));
}

function mapBundle(bundle: MimeBundle, change: (value: unknown, type: string) => unknown): MimeBundle {
  return Object.fromEntries(Object.entries(bundle).map(([type, value]) => [type, change(value, type)]));
}

/** The numbers, from 1, of the cells whose stored outputs are not those of a fresh run. */
export function staleCells(stored: Notebook, fresh: Notebook): number[] {
  const whole = (value: unknown, type: string): unknown => (type.endsWith('json') ? value : joined(value as Text));
  const content = (outputs: Output[] = []): unknown[] =>
    outputs.map((output) =>
      output.output_type === 'stream' ? [output.name, joined(output.text)] : mapBundle(output.data ?? {}, whole),
    );
  return fresh.cells.flatMap((cell, i) =>
    isDeepStrictEqual(content(cell.outputs), content(stored.cells[i].outputs)) ? [] : i + 1,
  );
}
