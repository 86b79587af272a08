// A short cut past the CSV parser, which is too slow for the 48 million rows of a large experiment in long form.

const [LINE_FEED, QUOTE] = [10, 34];

/**
 * Gives `row` the cells of each whole line at the start of `text`, and returns where it stopped. It stops before the
 * first line with a quoted cell that has a quote or a line end inside it, or anything after it.
 */
export function readPlainRows(text: string, delimiter: string, row: (cells: string[]) => void): number {
  const separator = delimiter.charCodeAt(0);
  const last = text.lastIndexOf('\n');
  let cells: string[] = [];
  let [count, done] = [0, 0];
  for (let at = 0; at <= last; at++) {
    const start = at;
    let code = text.charCodeAt(at);
    if (code === QUOTE) {
      do code = text.charCodeAt(++at);
      while (code !== QUOTE && code !== LINE_FEED);
      if (code === LINE_FEED) break;
      cells[count++] = text.slice(start + 1, at);
      code = text.charCodeAt(++at);
      if (code !== separator && code !== LINE_FEED) break;
    } else {
      while (code !== separator && code !== LINE_FEED) code = text.charCodeAt(++at);
      cells[count++] = text.slice(start, at);
    }
    if (code === LINE_FEED) {
      if (count < cells.length) cells.length = count;
      row(cells);
      // The next row is likely as wide. Growing it from nothing would cost more than reading it.
      cells = new Array<string>(count);
      count = 0;
      done = at + 1;
    }
  }
  return done;
}
