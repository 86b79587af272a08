// A run's results as the outputs that a notebook file stores.
import { isDeepStrictEqual } from 'node:util';
import type { PlotlyFigure } from '../../figures/figure.js';
import { WARNING } from '../cells/names.js';
import { joined, lines, type MimeBundle, type Notebook, type Output, type Text } from '../ipynb.js';
import { outputsOf } from '../kernel/display/stored.js';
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

/** The numbers, from 1, of the cells whose stored outputs have other numbers or text than those of a fresh run. */
export function staleCells(stored: Notebook, fresh: Notebook): number[] {
  return fresh.cells.flatMap((cell, i) =>
    isDeepStrictEqual(contentOf(cell.outputs), contentOf(stored.cells[i].outputs)) ? [] : i + 1,
  );
}

/** The printed lines and the displays, without styling and without faultbook's own warnings. */
function contentOf(outputs: Output[] = []): unknown[] {
  return outputs.flatMap((output) => {
    if (output.output_type !== 'stream') return [displayedContent(output.data ?? {})];
    const printed = lines(joined(output.text)).filter((line) => !line.startsWith(WARNING));
    return printed.map((line) => [output.name, line]);
  });
}

function displayedContent(bundle: MimeBundle): unknown {
  // A plot's still picture follows from its data.
  const plot = bundle['application/vnd.plotly.v1+json'] as PlotlyFigure | undefined;
  if (plot) return [leaves([plot.data, plot.frames], TRACE_CONTENT), leaves(plot.layout, LAYOUT_CONTENT)];
  return Object.keys(bundle)
    .sort()
    .map((type) => {
      if (type.endsWith('json')) return bundle[type];
      const whole = joined(bundle[type] as Text);
      const text = /html|svg/.test(type) ? whole.replace(/<style.*?<\/style>|<[^>]*>/gs, ' ') : whole;
      return text.replace(/\s+/g, ' ').trim();
    });
}

/** The keys under which Plotly keeps numbers and text. In a trace, any list counts too, unless its key is a style's. */
const TRACE_CONTENT = /^(name|text|title|value|[xyz]0?|d[xy])$/;
const LAYOUT_CONTENT = /^(text|title|[xy][01])$/;
const STYLE = /colorscale|colors|dash|symbol|position|^tick|^hover/;

/** The numbers and texts in a part of a Plotly figure, each with its key. */
function leaves(value: unknown, content: RegExp, key = '', inList = false): unknown[] {
  if (STYLE.test(key) || value === undefined) return [];
  if (Array.isArray(value)) return value.flatMap((item) => leaves(item, content, key, true));
  if (typeof value === 'object' && value !== null)
    return Object.keys(value)
      .sort()
      .flatMap((inner) => leaves(Reflect.get(value, inner), content, inner));
  const isListed = inList && content === TRACE_CONTENT && !(key.endsWith('color') && typeof value === 'string');
  return isListed || content.test(key) ? [key, value] : [];
}
