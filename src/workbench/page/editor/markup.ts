// Markdown, formulas and code as HTML. Building a page and editing one both use this.
import katexPlugin from '@vscode/markdown-it-katex';
import hljs from 'highlight.js/lib/core';
import typescript from 'highlight.js/lib/languages/typescript';
import MarkdownIt from 'markdown-it';

type Renderer = InstanceType<typeof MarkdownIt>;

const BRACKETED_FORMULA = /^\\\\(?:\((.+?)\\\\\)|\[(.+?)\\\\\])/s;

export function codeHtml(code: string): string {
  if (!hljs.getLanguage('typescript')) hljs.registerLanguage('typescript', typescript);
  return hljs.highlight(code, { language: 'typescript' }).value;
}

/** The code of a cell, which can be folded away. */
export function codeCellHtml(code: string, label = 'Code'): string {
  return `<details class="code" open><summary>${label}</summary><pre><code>${codeHtml(code.trimEnd())}</code></pre></details>`;
}

/** Unless `html` is true, HTML in the Markdown stays text. */
export function markdownRenderer(html: boolean): Renderer {
  const highlight = (code: string, language: string): string =>
    /^(ts|js|typescript|javascript|json)$/.test(language) ? codeHtml(code) : '';
  const markdown = new MarkdownIt({ html, highlight });
  // The plugin is CommonJS, and only some loaders unwrap its default export.
  markdown.use((katexPlugin.default ?? katexPlugin) as never, { enableBareBlocks: true, strict: false });
  // Jupyter also takes \\( … \\) and \\[ … \\] for formulas.
  markdown.inline.ruler.before('escape', 'math_in_brackets', (state, silent) => {
    if (!state.src.startsWith('\\\\', state.pos)) return false;
    const [whole, inline, display] = state.src.slice(state.pos, state.posMax).match(BRACKETED_FORMULA) ?? [];
    if (!whole) return false;
    if (!silent) state.push(inline ? 'math_inline' : 'math_block', 'math', 0).content = inline ?? display;
    state.pos += whole.length;
    return true;
  });
  // A browser may break the line after a formula, so the mark that follows one moves inside it.
  markdown.core.ruler.push('formula_punctuation', ({ tokens }) => {
    for (const parts of tokens.map((token) => token.children ?? [])) {
      parts.forEach((part, i) => {
        const next = parts[i + 1];
        if (part.type !== 'math_inline' || next?.type !== 'text' || !/^[.,;:?]/.test(next.content)) return;
        part.content += `\\text{${next.content[0]}}`;
        next.content = next.content.slice(1);
      });
    }
  });
  const { rules } = markdown.renderer;
  rules.table_open = () => '<div class="fb-figure"><div class="fb-scroll" tabindex="0"><table>';
  rules.table_close = () => '</table></div></div>';
  const image = rules.image!;
  rules.image = (tokens, index, ...rest) => {
    const [address, text] = [String(tokens[index].attrGet('src')), tokens[index].content].map(
      markdown.utils.escapeHtml,
    );
    // A page asks no host for anything, so a picture that it does not hold becomes a link.
    const isHeld = html ? !/^(https?:)?\/\//.test(address) : address.startsWith('data:');
    return isHeld ? image(tokens, index, ...rest) : `<a href="${address}">${text || address}</a>`;
  };
  return markdown;
}

let plainRenderer: Renderer | undefined;

/** Text that a cell computed or a reader typed. It may hold names from a user's file, so HTML in it stays text. */
export function proseHtml(text: string): string {
  return (plainRenderer ??= markdownRenderer(false)).render(text);
}
