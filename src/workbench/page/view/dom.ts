export function create<T extends keyof HTMLElementTagNameMap>(
  tag: T,
  properties: Partial<HTMLElementTagNameMap[T]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[T] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function button(text: string, onclick: () => unknown): HTMLButtonElement {
  return create('button', { type: 'button', onclick }, text);
}

/** A button whose text comes from a style, so that it is not copied or found along with the results around it. */
export function quietButton(text: string, onclick: () => unknown): HTMLButtonElement {
  return create('button', { type: 'button', className: 'fb-quiet', ariaLabel: text, onclick });
}
