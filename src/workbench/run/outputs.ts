// A run's results as the outputs that a notebook file stores.
import { isDeepStrictEqual } from 'node:util';
import { joined, type Notebook, type Output, type Text } from '../ipynb.js';
import { mapBundle, outputsOf } from '../kernel/display/stored.js';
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
