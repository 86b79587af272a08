// Splits text into rows and cells. Papa Parse is too slow for the 48 million rows of a large experiment in long form,
// and does not allow a space before a quote. A test holds the two together.

const [LINE_FEED, SPACE, QUOTE] = [10, 32, 34];

/** Takes a row and the number of lines that it spans. In a malformed row, a quoted cell goes on after its closing quote. */
export type RowTaker = (cells: string[], lines: number, isMalformed: boolean) => void;

/** Gives `take` each whole row of `text`, and returns the index at which the unfinished rest starts. */
export function splitRows(text: string, delimiter: string, take: RowTaker): number {
  const separator = delimiter.charCodeAt(0);
  const last = text.lastIndexOf('\n');
  let cells: string[] = [];
  let [count, done, lines, isMalformed] = [0, 0, 1, false];
  for (let at = 0; at <= last; at++) {
    const start = at;
    let code = text.charCodeAt(at);
    let cell: string | undefined;
    while (code === SPACE && separator !== SPACE) code = text.charCodeAt(++at);
    if (code === QUOTE) {
      let [close, breaks, hasQuotes] = [at + 1, 0, false];
      for (; close <= last; close++) {
        const inner = text.charCodeAt(close);
        if (inner === LINE_FEED) breaks++;
        if (inner !== QUOTE) continue;
        if (text.charCodeAt(close + 1) !== QUOTE) break;
        [close, hasQuotes] = [close + 1, true];
      }
      // After a space, a quote that does not enclose the cell within its line is ordinary text.
      const isAfterSpace = at > start;
      if (close > last && !isAfterSpace) break;
      let end = close + 1;
      while (text.charCodeAt(end) !== separator && text.charCodeAt(end) !== LINE_FEED && /\s/.test(text[end])) end++;
      if ((text.charCodeAt(end) === separator || text.charCodeAt(end) === LINE_FEED) && !(isAfterSpace && breaks > 0)) {
        cell = text.slice(start, at) + text.slice(at + 1, close);
        if (hasQuotes) cell = cell.replaceAll('""', '"');
        lines += breaks;
        code = text.charCodeAt((at = end));
      } else isMalformed ||= !isAfterSpace;
    }
    while (code !== separator && code !== LINE_FEED) code = text.charCodeAt(++at);
    cells[count++] = cell ?? text.slice(start, at);
    if (code !== LINE_FEED) continue;
    if (count < cells.length) cells.length = count;
    take(cells, lines, isMalformed);
    // The next row is likely as wide. Growing it from nothing would cost more than reading it.
    cells = new Array<string>(count);
    count = 0;
    done = at + 1;
    lines = 1;
    isMalformed = false;
  }
  return done;
}
