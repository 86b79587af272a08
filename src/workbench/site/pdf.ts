import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { writeWhole } from '../files.js';
import { splitTallDrawings } from '../page/view/print.js';
import type { Paper } from './document.js';

/** Each paper less the margins of print.css, in CSS pixels. */
export const PRINT_AREAS = { a4: { width: 665, height: 980 }, letter: { width: 687, height: 913 } };

/** A tab in which pages are laid out as they will print. Its scripts stay off, so every explorer shows its default picture. */
export async function openPrinter(browser: Browser, paper: Paper): Promise<Page> {
  const page = await browser.newPage({ viewport: PRINT_AREAS[paper], javaScriptEnabled: false });
  await page.emulateMedia({ media: 'print' });
  return page;
}

export async function layOut(page: Page, htmlFile: string, paper: Paper): Promise<void> {
  await page.goto(pathToFileURL(htmlFile).href);
  await page.evaluate(splitTallDrawings);
  await page.evaluate(shrinkToFit, PRINT_AREAS[paper].height);
}

export async function printPdf(page: Page, htmlFile: string, pdfFile: string, paper: Paper): Promise<void> {
  await layOut(page, htmlFile, paper);
  const footerTemplate =
    '<div style="width:100%;text-align:center;font:9px sans-serif;color:#52606d"><span class="pageNumber"></span></div>';
  const options = { preferCSSPageSize: true, printBackground: true, tagged: true, outline: true };
  writeWhole(
    pdfFile,
    await page.pdf({ ...options, displayHeaderFooter: true, headerTemplate: '<span></span>', footerTemplate }),
  );
}

/** Runs in the page. A table that would be unreadable on one page runs on instead, under a repeated heading. */
function shrinkToFit(pageHeight: number): void {
  for (const box of document.querySelectorAll<HTMLElement>('.fb-scroll:not(:has(.fb-strips)), .katex-display')) {
    const figure = box.closest<HTMLElement>('.fb-figure') ?? box;
    const room = pageHeight - (figure.offsetHeight - box.offsetHeight) - 30;
    const [across, down] = [box.clientWidth / box.scrollWidth, room / box.offsetHeight];
    const runsOn = down < 0.6 && box.querySelector('table') !== null;
    if (runsOn) figure.style.breakInside = 'auto';
    const scale = runsOn ? across : Math.min(across, down);
    if (scale < 1) (box.firstElementChild as HTMLElement).style.zoom = String(0.98 * scale);
  }
}
