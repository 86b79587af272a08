// The outputs of one run of one cell, as they arrive from the worker.
import type { Figure } from '../../../figures/figure.js';
import { messageOf } from '../../../papers/base/index.js';
import { ANSWER_HEADING } from '../../cells/answers.js';
import { create } from '../view/dom.js';
import { LiveExplorer, type Computer } from '../view/explorer.js';
import { savedFile } from '../view/save.js';
import { Slot } from '../view/slot.js';
import type { Output } from '../worker/outputs.js';
import { proseHtml } from './markup.js';

export class Results {
  readonly element = create('div', { className: 'outputs' });
  /** All that the cell has put out, in order. */
  readonly outputs: Output[] = [];
  private readonly slots: Slot[][] = [];

  /**
   * `asked` says that the reader ran this very cell, so its files are downloaded without a further click.
   * `answerHeadings` go to the cell's answers in turn.
   */
  constructor(
    private readonly computerFor: (key: number) => Computer,
    private readonly asked: boolean,
    private readonly answerHeadings: string[],
  ) {}

  add(output: Output): void {
    this.outputs.push(output);
    if ('stream' in output) this.print(output.stream, output.text);
    else if ('error' in output) this.addError(output.error.traceback.join('\n'));
    else if ('file' in output) void this.addFile(output);
    else if (!output.explorer) output.figures.forEach((figure) => this.addFigure(figure));
    else {
      const slots: Slot[] = [];
      output.figures.forEach((figure) => this.addFigure(figure, slots));
      const root = this.element.appendChild(create('div', { className: 'fb-explorer' }));
      new LiveExplorer(root, output.explorer, slots, this.computerFor(output.explorer.key));
    }
  }

  addError(text: string): void {
    this.element.append(create('pre', { className: 'output error', role: 'alert' }, text));
  }

  /** Frees its plots. */
  discard(): void {
    for (const slot of this.slots.flat()) slot.clear();
  }

  private print(stream: string, text: string): void {
    const last = this.element.lastElementChild;
    if (last?.matches(`pre.${stream}`)) last.append(text);
    else this.element.append(create('pre', { className: `output ${stream}` }, text));
  }

  private addProse(markdown: string): void {
    const heading = markdown.startsWith(ANSWER_HEADING) && this.answerHeadings.shift();
    const text = heading ? markdown.replace(ANSWER_HEADING, `**${heading}**`) : markdown;
    this.element.append(create('div', { className: 'fb-prose', innerHTML: proseHtml(text) }));
  }

  private addFigure(figure: Figure, slots: Slot[] = []): void {
    if (figure.kind === 'prose') return this.addProse(figure.markdown);
    const slot = new Slot();
    if (slots.push(slot) === 1) this.slots.push(slots);
    this.element.append(slot.figure);
    void slot.show(figure, 'sight');
  }

  private async addFile({ file, content, isOffer }: Extract<Output, { file: string }>): Promise<void> {
    const line = this.element.appendChild(create('p', { className: 'saved' }));
    try {
      const [link, remark] = await savedFile(file, content);
      line.append(link, remark);
      if (this.asked && !isOffer) link.click();
    } catch (error) {
      line.append(`${file} could not be made. ${messageOf(error)}`);
    }
  }
}
