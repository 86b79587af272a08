// XML as nested elements that know their place. No entity is expanded, and nothing outside the text is read.
import { SaxesParser } from 'saxes';
import { limitError, quote, type Place } from '../../../papers/base/index.js';
import { declaredEncoding, decodeText } from '../../../text/decode.js';
import { fail, unsupported } from '../../../text/places.js';

export interface Element extends Place {
  tag: string;
  attributes: Record<string, string | undefined>;
  children: Element[];
  /** Only a label has any. */
  text: string;
}

/** `inspect` sees each element as it opens. */
export function parseXml(
  { content, file }: { content: string | Uint8Array; file?: string },
  maxElements: number,
  inspect: (element: Element) => void,
): Element {
  const encoding = typeof content === 'string' ? undefined : declaredEncoding(content);
  // Blank lines before the declaration move behind it, where XML allows them, and line numbers stay as they are.
  const text = decodeText(content, { file, encoding }).replace(/^(\s+)(<\?xml\s[^>]*>)/, '$2$1');
  // This keeps the position out of the parser's messages. It still counts lines.
  const parser = new SaxesParser({ position: false, xmlns: false });
  const document: Element = { tag: '', attributes: {}, children: [], text: '' };
  const path = [document];
  let count = 0;
  let line = 1;
  let prefix: string | undefined;
  const here = (): Place => ({ file, line: parser.line });
  const addText = (words: string): void => {
    const element = path[path.length - 1];
    if (element.tag === 'label') element.text += words;
    else if (element !== document && /\S/.test(words)) {
      fail(element, `The text ${quote(words.trim())} cannot stand in <${element.tag}>. Put it in a <label>.`);
    }
  };

  parser.on('error', ({ message }) => fail(here(), `This is not well-formed XML: ${message}`));
  parser.on('doctype', (doctype) => {
    const declaration = /<!(ENTITY|ATTLIST)/.exec(doctype)?.[0];
    if (declaration)
      unsupported(here(), `${declaration}> is not supported. Write its text in place, or give its file with this one.`);
  });
  // The parser has read one character past the tag's name, which may have been a line end.
  parser.on('opentagstart', () => (line = parser.column === 0 ? parser.line - 1 : parser.line));
  parser.on('opentag', ({ name, attributes }) => {
    if (++count > maxElements)
      throw limitError(`The file has more than ${maxElements} elements.`, 'maxElements', here());
    // XML libraries write a namespace as a prefix on every tag. The root's is that of the format.
    prefix ??= name.slice(0, name.indexOf(':') + 1);
    const tag = name.startsWith(prefix) ? name.slice(prefix.length) : name;
    // The copy of the attributes takes far less memory than the parser's own record of them.
    const element = { tag, attributes: { ...attributes }, children: [], text: '', file, line };
    path[path.length - 1].children.push(element);
    path.push(element);
    inspect(element);
  });
  parser.on('closetag', () => {
    // A list that has grown one by one keeps room for more, which is most of the memory of a small element.
    const element = path.pop()!;
    if (element.children.length > 0) element.children = element.children.slice();
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.write(text).close();
  return document.children[0];
}

export function required(element: Element, attribute: string): string {
  return element.attributes[attribute]?.trim() || fail(element, `<${element.tag}> needs the attribute ${attribute}.`);
}

export function booleanValue(element: Element): boolean {
  const value = required(element, 'value');
  if (!/^(true|false|1|0)$/i.test(value))
    fail(element, `The value of <${element.tag}> must be true or false, but it is ${quote(value)}.`);
  return /^(true|1)$/i.test(value);
}

export function wholeNumber(element: Element, attribute: string): number {
  const value = required(element, attribute);
  if (/^\+?\d+$/.test(value)) return Number(value);
  return fail(element, `The ${attribute} of <${element.tag}> must be a whole number, but it is ${quote(value)}.`);
}

/** The children, which must be `count` in number. */
export function exactly(count: number, element: Element, children = element.children): Element[] {
  if (children.length === count) return children;
  return fail(
    element,
    `<${element.tag}> must hold ${count} element${count === 1 ? '' : 's'}, but it holds ${children.length}.`,
  );
}
