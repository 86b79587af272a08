// Plotly hands a title between dollar signs to MathJax, which neither a page nor a saved picture has.
import { TEX_SYMBOLS } from '../text.js';

const SYMBOLS = new Map([
  ...TEX_SYMBOLS,
  ...Object.entries({ epsilon: 'ε', varphi: 'φ', le: '≤', ge: '≥', to: '→', cdot: '·', pm: '±', sim: '~', '%': '%' }),
  ...[',', ';', ' ', 'quad'].map((space): [string, string] => [space, ' ']),
  ...['log', 'ln', 'exp', 'min', 'max', 'Pr'].map((word): [string, string] => [word, word]),
]);

export function isTex(text: string): boolean {
  return text.startsWith('$') && /^\$[^$]+\$$/.test(text);
}

/** A formula of letters, symbols, subscripts and superscripts as Plotly's own markup. Any other text stays as it is. */
export function translateTex(text: string): string {
  if (!isTex(text)) return text;
  const markup = text
    .slice(1, -1)
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replace(/\\(?:text|mathrm)\{([^{}_^]*)\}|-/g, (_, words?: string) => (words === undefined ? '−' : `{${words}}`))
    .replace(/\\([a-z]+|.)/gi, (command, name: string) => SYMBOLS.get(name) ?? command)
    .replace(
      /([_^])(?:\{((?:[^{}]|\{[^{}]*\})*)\}|([^\\{}&]))/gu,
      (_, mark: string, group?: string, single?: string) => {
        const tag = mark === '_' ? 'sub' : 'sup';
        return `<${tag}>${group ?? single}</${tag}>`;
      },
    );
  return /[\\_^]/.test(markup) ? text : markup.replace(/[{}]/g, '');
}
