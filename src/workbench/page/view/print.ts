// Prepares a page for paper. A page does so when it is printed, and `faultbook build --pdf` sends the function's text.

/**
 * A drawing that is much taller than a sheet would be unreadable on one, and a browser would cut it through its text.
 * So it prints as strips, which end between its boxes. Sheets then break between strips, as between lines of text.
 */
export function splitTallDrawings(): void {
  // In the drawing's own units. A drawing up to the first of these is still readable on one sheet.
  const [tallest, shortestStrip, tallestStrip] = [1000, 150, 800];
  const shapes = 'text, rect, path, circle, ellipse, line, polyline, polygon';
  for (const strips of document.querySelectorAll('.fb-strips')) strips.remove();
  for (const svg of document.querySelectorAll<SVGSVGElement>('.fb-drawing > svg[viewBox]')) {
    const { x, y, width, height } = svg.viewBox.baseVal;
    const frame = svg.getBoundingClientRect();
    if (height < Math.max(tallest, 1.3 * width) || frame.height === 0) continue;
    const spans = [...svg.querySelectorAll(shapes)].map((shape) => {
      const box = shape.getBoundingClientRect();
      const [top, bottom] = [box.top, box.bottom].map((edge) => ((edge - frame.top) * height) / frame.height);
      return { top, bottom, isText: shape.localName === 'text', isLine: getComputedStyle(shape).fill === 'none' };
    });
    // The best cut crosses nothing but the background, the next best only lines, and the third anything but text.
    const parts = spans.filter(({ top, bottom }) => bottom - top < height - 2);
    const obstacles = [parts, parts.filter(({ isLine }) => !isLine), parts.filter(({ isText }) => isText)];
    const cutAfter = (start: number): number => {
      for (const avoided of obstacles)
        for (let cut = start + shortestStrip; cut < start + tallestStrip; cut += 2)
          if (!avoided.some(({ top, bottom }) => top - 2 < cut && cut < bottom + 2)) return cut;
      return start + tallestStrip;
    };
    const strips = Object.assign(document.createElement('div'), { className: 'fb-strips' });
    for (let start = 0, end: number; start < height; start = end) {
      end = cutAfter(start);
      if (end > height - shortestStrip) end = height;
      const strip = strips.appendChild(svg.cloneNode(true) as SVGSVGElement);
      strip.setAttribute('viewBox', `${x} ${y + start} ${width} ${end - start}`);
      strip.setAttribute('height', String(end - start));
      // Text outside a strip is hidden, but a search in the PDF would find it.
      strip.querySelectorAll(shapes).forEach((shape, i) => {
        if (spans[i].isText && (spans[i].bottom < start || spans[i].top > end)) shape.remove();
      });
    }
    svg.before(strips);
  }
}
