// Cuts a stream of JSON into its records, so that only one is held in memory at a time.
import { FaultbookError, limitError, messageOf, quote } from '../../../papers/base/index.js';
import { MAX_MEGABYTES } from './context.js';
import type { ExperimentFileOptions } from './options.js';

const [LINE_FEED, QUOTE, BACKSLASH, OPEN_BRACE, CLOSE_BRACE] = [...'\n"\\{}'].map((mark) => mark.charCodeAt(0));

export type JsonObject = Record<string, unknown>;

/**
 * Finds each outermost object, whether it stands on a line of its own or in a list, and parses it with JSON.parse.
 * Between the objects there may be commas, the brackets of a list, comment lines and the fences of Markdown.
 */
export class JsonSplitter {
  private line = 1;
  /** The line on which the unfinished object starts, and its text so far. */
  private start = 1;
  private pending = '';
  private depth = 0;
  private inString = false;
  private isEscaped = false;
  private inComment = false;
  private inList = false;

  constructor(
    private readonly take: (value: JsonObject, line: number, inList: boolean) => void,
    private readonly options: ExperimentFileOptions,
  ) {}

  write(text: string): void {
    let from = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === LINE_FEED) {
        if (this.inString) throw this.error('A quote opens on this line and is not closed.', this.line);
        this.line++;
        this.inComment = false;
      } else if (this.inString) {
        if (this.isEscaped) this.isEscaped = false;
        else if (code === BACKSLASH) this.isEscaped = true;
        else if (code === QUOTE) this.inString = false;
      } else if (this.depth > 0) {
        if (code === QUOTE) this.inString = true;
        else if (code === OPEN_BRACE) this.depth++;
        else if (code === CLOSE_BRACE && --this.depth === 0) this.parse(this.pending + text.slice(from, at + 1));
      } else if (code === OPEN_BRACE && !this.inComment) {
        [from, this.start, this.depth] = [at, this.line, 1];
      } else if (!this.inComment) this.skipBetweenObjects(text, at);
    }
    if (this.depth > 0) this.checkSize((this.pending += text.slice(from)));
  }

  end(): void {
    if (this.depth > 0)
      throw this.error('An object opens here and is never closed. Is the file cut short?', this.start);
    if (this.inList) throw this.error('The list is never closed. Is the file cut short?', this.line);
  }

  private skipBetweenObjects(text: string, at: number): void {
    const mark = text[at];
    if (mark === (this.inList ? ']' : '[')) this.inList = !this.inList;
    else if ('#/`'.includes(mark)) this.inComment = true;
    else if (!/[\s,]|\cZ/.test(mark)) {
      const found = quote(text.slice(at, at + 40).split('\n')[0]);
      throw this.error(
        `${found} is not a JSON object. Each record must be one, such as {"test": "t1", "passed": true}.`,
        this.line,
      );
    }
  }

  private checkSize(text: string): void {
    const { maxMegabytes = MAX_MEGABYTES, file } = this.options;
    if (text.length <= maxMegabytes * 1e6) return;
    const fault = `One JSON object is over the limit of ${maxMegabytes} MB, though a list of records may have any size.`;
    throw limitError(fault, 'maxMegabytes', { file, line: this.start });
  }

  private parse(text: string): void {
    this.checkSize(text);
    this.pending = '';
    let value: JsonObject;
    try {
      value = JSON.parse(text);
    } catch {
      value = this.parseLeniently(text);
    }
    this.take(value, this.start, this.inList);
  }

  /** Python writes NaN and Infinity, which JSON lacks. They are read as no value. */
  private parseLeniently(text: string): JsonObject {
    try {
      return JSON.parse(text.replace(/("[^"\\]*(?:\\.[^"\\]*)*")|NaN|-?Infinity/g, (_, string) => string ?? 'null'));
    } catch (error) {
      throw this.error(
        `The object that starts here is not valid JSON: ${messageOf(error).replace(/\s+/g, ' ')}.`,
        this.start,
      );
    }
  }

  private error(message: string, line: number): FaultbookError {
    return new FaultbookError(message, { file: this.options.file, line });
  }
}
