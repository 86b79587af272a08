// Writing XML, and names that the format allows.
import { escapeXml } from '../../../text/write.js';
import { freshName } from '../../../trees/fresh-name.js';
import { trampoline, type Recursion } from '../../../trees/recursion.js';

export interface Markup {
  tag: string;
  attributes: Record<string, string>;
  /** Elements, or a label's text. */
  content: Markup[] | string;
}

export function markup(tag: string, attributes: Markup['attributes'] = {}, content: Markup['content'] = []): Markup {
  return { tag, attributes, content };
}

/** Deeper elements are indented no further, or a deep formula would be mostly spaces. */
const MAX_INDENT = 20;

export function xmlText(root: Markup): string {
  const lines = ['<?xml version="1.0" encoding="UTF-8"?>'];
  function* write({ tag, attributes, content }: Markup, depth: number): Recursion<void> {
    const indent = '  '.repeat(Math.min(depth, MAX_INDENT));
    const pairs = Object.entries(attributes).map(([name, value]) => ` ${name}="${escaped(value)}"`);
    const start = `${indent}<${tag}${pairs.join('')}`;
    if (typeof content === 'string') lines.push(`${start}>${escaped(content)}</${tag}>`);
    else if (content.length === 0) lines.push(`${start}/>`);
    else {
      lines.push(`${start}>`);
      for (const child of content) yield write(child, depth + 1);
      lines.push(`${indent}</${tag}>`);
    }
  }
  trampoline(write(root, 0));
  return `${lines.join('\n')}\n`;
}

/** A parser turns a tab or a line break in an attribute into a space, unless it is written as a character reference. */
function escaped(text: string): string {
  return escapeXml(text).replace(/[\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A different identifier for each name. A name that is one already stays as it is. */
export function identifiersFor(names: Iterable<string>): Map<string, string> {
  const identifiers = new Map([...names].map((name) => [name, identifierLike(name)]));
  const taken = new Set([...identifiers.keys()].filter((name) => identifiers.get(name) === name));
  for (const [name, wanted] of identifiers) {
    if (wanted === name) continue;
    // Names in another script all come to the same stem, and counting from 2 for each would take quadratic time.
    const identifier = freshName(taken.has(wanted) ? `${wanted}-${taken.size}` : wanted, (other) => taken.has(other));
    identifiers.set(name, identifier);
    taken.add(identifier);
  }
  return identifiers;
}

/** ASCII words with single dashes between them, as the format recommends. */
export function identifierLike(name: string): string {
  const words = name.normalize('NFKD').replace(/\p{M}/gu, '').match(/\w+/g) ?? ['_'];
  return words.join('-').replace(/^\d/, '_$&');
}
