// CodeMirror, set up for one cell.
import {
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  type Completion,
  type CompletionSource,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { javascript } from '@codemirror/lang-javascript';
import { HighlightStyle, bracketMatching, indentOnInput, syntaxHighlighting, syntaxTree } from '@codemirror/language';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';

/** Each of the library's functions, with the first sentence of its doc comment. scripts/build.js supplies it. */
declare const FAULTBOOK_SUMMARIES: Record<string, string>;

export interface TextEditorOptions {
  text: string;
  isCode: boolean;
  /** The name by which a screen reader announces it. */
  label: string;
  changed: (text: string) => void;
  run: () => void;
  /** The code of the cells above. */
  codeAbove: () => string;
}

/** The classes are those of the page's own code, so a cell keeps its colours when it is opened. */
const COLOURS = HighlightStyle.define([
  { tag: [tags.keyword, tags.bool, tags.null], class: 'hljs-keyword' },
  { tag: [tags.string, tags.regexp], class: 'hljs-string' },
  { tag: tags.number, class: 'hljs-number' },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName), tags.typeName], class: 'hljs-title' },
  { tag: tags.comment, class: 'hljs-comment' },
]);

export function createTextEditor({ text, isCode, label, changed, run, codeAbove }: TextEditorOptions): EditorView {
  const runKeys = ['Shift-Enter', 'Mod-Enter'].map((key) => ({ key, run: () => (run(), true) }));
  const forCode = [
    lineNumbers(),
    javascript({ typescript: true }),
    syntaxHighlighting(COLOURS),
    autocompletion({ icons: false, filterStrict: true, override: [completeNames(codeAbove)] }),
    bracketMatching(),
    closeBrackets(),
    indentOnInput(),
  ];
  return new EditorView({
    doc: text,
    extensions: [
      // Tab is left alone, so that it leads out of the editor.
      keymap.of([...runKeys, ...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
      history(),
      isCode ? forCode : [],
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': label }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && changed(state.doc.toString())),
    ],
  });
}

/** Offers the notebook's names and the library's. Choosing one that has not been imported yet also adds the import. */
function completeNames(codeAbove: () => string): CompletionSource {
  const apply = (view: EditorView, { label }: Completion, from: number, to: number): void => {
    const before = view.state.sliceDoc(0, from);
    const imports = `${codeAbove()}\n${view.state.doc}`.match(/\bimport\s*\{[^}]*\}/g)?.join() ?? '';
    const isKnown = new RegExp(`\\b${label}\\b`).test(imports) || /\bimport\s*\{[^}]*$/.test(before);
    const line = isKnown ? '' : `import { ${label} } from 'faultbook';\n`;
    view.dispatch({
      changes: [
        { from: 0, insert: line },
        { from, to, insert: label },
      ],
      selection: { anchor: line.length + from + label.length },
      userEvent: 'input.complete',
    });
  };
  const library = Object.entries(FAULTBOOK_SUMMARIES).map(([label, detail]) => ({ label, detail, apply }));
  return ({ state, pos, explicit }) => {
    const before = state.sliceDoc(0, pos);
    const [word] = before.slice(-100).match(/[\w$]*$/)!;
    const from = pos - word.length;
    const place = syntaxTree(state).resolveInner(pos, -1).name;
    const isNewOrMember = /Definition$|^PropertyName$|^\.$/.test(place) && !/\bimport\s*\{[^}]*$/.test(before);
    if ((word === '' && !explicit) || isNewOrMember || /String|Comment|Number/.test(place)) return null;
    const elsewhere = `${codeAbove()}\n${before.slice(0, from)} ${state.sliceDoc(pos)}`;
    // A word that the notebook already has is complete, so Enter after it starts a new line.
    if (!explicit && elsewhere.split(/[^\w$]+/).includes(word)) return null;
    const own = new Set(
      [...elsewhere.matchAll(/\b(?:const|let|var|function|class)\s+([\w$]+)/g)].map(([, name]) => name),
    );
    return {
      from,
      options: [...[...own].map((label) => ({ label })), ...library.filter(({ label }) => !own.has(label))],
    };
  };
}
