// Plotly has no public way to tell which margins its `automargin` arrived at. It keeps them in `_fullLayout`.

export type Margins = Record<'l' | 'r' | 't' | 'b', number>;

/** The margins of the plot that Plotly last drew in this element, in pixels. Nothing if it has drawn none. */
export function drawnMargins(holder: HTMLElement): Margins | undefined {
  return (holder as { _fullLayout?: { _size: Margins } })._fullLayout?._size;
}
