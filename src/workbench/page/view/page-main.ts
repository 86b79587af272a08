// The script of a built page. It runs no cell, and unpacks the editor only when the reader needs it.
import type * as EditorMain from '../editor/main.js';
import { storagePrefix } from '../editor/content.js';
import { button, create } from './dom.js';
import { pageLink } from './link.js';
import { loadPack } from './packs.js';
import { splitTallDrawings } from './print.js';
import { loadPlotly } from './plot.js';
import { mountStored } from './stored.js';

const main = document.querySelector<HTMLElement>('main.notebook')!;
const isBlank = 'blank' in main.dataset;
const editor = (): Promise<EditorMain.Editor> => loadPack<typeof EditorMain>('editor').then(({ start }) => start(main));

function addCellButtons(): void {
  for (const code of main.querySelectorAll('section[data-cell] > details.code')) {
    const section = code.parentElement!;
    const edit = button('Edit', async () => (await editor()).edit(section));
    edit.className = 'edit';
    code.before(edit);
    if (section.matches('.work')) code.querySelector('pre')!.onclick = () => edit.click();
  }
}

function followParameters(): void {
  const form = main.querySelector<HTMLElement>('.parameter-form');
  if (form) {
    form.hidden = false;
    // The fields stand for the code. It stays open if it is more than their declarations.
    const code = form.parentElement!.querySelector('details')!;
    const statements = code.querySelector('pre')!.textContent!.match(/^\w/gm) ?? [];
    code.open = statements.length > form.querySelectorAll('input').length;
    form.addEventListener('focusin', async () => (await editor()).prepare(), { once: true });
  }
  main.addEventListener('change', async ({ target }) => {
    if (!(target instanceof HTMLInputElement) || !target.closest('.parameter-form')) return;
    const { value, checked } = target;
    (await editor()).takeParameter(target.name, { value, checked });
  });
}

/** A button that asks for files from the reader's disk. */
function openButton(text: string, picker: HTMLInputElement, take: (files: File[]) => unknown): HTMLElement {
  picker.onchange = () => {
    take([...picker.files!]);
    picker.value = '';
  };
  return create(
    'span',
    {},
    button(text, () => picker.click()),
    Object.assign(picker, { type: 'file', hidden: true }),
  );
}

function addHeaderButtons(): void {
  const fold = button('Hide code', () => {
    const open = fold.textContent === 'Show code';
    for (const code of main.querySelectorAll<HTMLDetailsElement>('details.code')) code.open = open;
    fold.textContent = open ? 'Hide code' : 'Show code';
  });
  const openData = openButton('Open data file', create('input', { multiple: true }), async (files) =>
    (await editor()).openFiles(files),
  );
  const openNotebook = openButton('Open notebook', create('input', { accept: '.ipynb' }), async ([file]) =>
    (await editor()).openNotebook(file),
  );
  const download = button('Download notebook', async () => (await editor()).download());
  const buttons = [...(isBlank ? [openNotebook] : []), openData, download, fold];
  document.querySelector('header')!.append(create('div', { className: 'buttons' }, ...buttons));
}

function followAnswerBoxes(): void {
  for (const type of ['input', 'submit']) {
    main.addEventListener(type, async (event) => {
      const section = (event.target as HTMLElement).closest('.answer-box')?.parentElement;
      if (!section) return;
      event.preventDefault();
      (await editor()).takeAnswer(section, type === 'submit');
    });
  }
}

function hasStoredEdits(): boolean {
  try {
    return Object.keys(localStorage).some((key) => key.startsWith(storagePrefix(main.dataset.name!)));
  } catch {
    // The editor says that storage is denied, once there is something to store.
    return false;
  }
}

addHeaderButtons();
if (!isBlank) addCellButtons();
followAnswerBoxes();
followParameters();
mountStored('cell-worker');
pageLink()!.finishOpening();
const hasParameters = pageLink()!.parameters.size > 0;
if (isBlank || hasParameters || document.querySelector('.student.unnamed') || hasStoredEdits()) void editor();
// Another tab may make the first edit.
for (const type of ['storage', 'focus']) addEventListener(type, () => hasStoredEdits() && editor());
addEventListener('beforeprint', splitTallDrawings);
// Plotly takes a quarter of a second to load, which a reader should not spend at the first move of a slider.
if (main.querySelector('.fb-explorer .fb-still img')) setTimeout(() => loadPlotly({ data: [], layout: {} }), 100);
