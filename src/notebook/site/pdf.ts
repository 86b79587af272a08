import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { writeWhole } from '../files.js';

/** A4 less the margins of page.css, in CSS pixels. */
export const PRINT_AREA = { width: 665, height: 980 };

export async function printPdf(browser: Browser, htmlFile: string, pdfFile: string): Promise<void> {
  const page = await openForPrint(browser, htmlFile);
  const footerTemplate =
    '<div style="width:100%;text-align:center;font:9px sans-serif;color:#52606d"><span class="pageNumber"></span></div>';
  const options = { preferCSSPageSize: true, printBackground: true, tagged: true, outline: true };
  writeWhole(
    pdfFile,
    await page.pdf({ ...options, displayHeaderFooter: true, headerTemplate: '<span></span>', footerTemplate }),
  );
  await page.close();
}

/** The page laid out as it will print. Its scripts stay off, so every explorer shows its default picture. */
export async function openForPrint(browser: Browser, htmlFile: string): Promise<Page> {
  const page = await browser.newPage({ viewport: PRINT_AREA, javaScriptEnabled: false });
  await page.emulateMedia({ media: 'print' });
  await page.goto(pathToFileURL(htmlFile).href);
  await page.evaluate(shrinkToFit, PRINT_AREA.height);
  return page;
}

/** Runs in the page. A table that would be unreadable on one page runs on instead, under a repeated heading. */
function shrinkToFit(pageHeight: number): void {
  for (const box of document.querySelectorAll<HTMLElement>('.fb-scroll, .katex-display')) {
    const figure = box.closest<HTMLElement>('.fb-figure') ?? box;
    const room = pageHeight - (figure.offsetHeight - box.offsetHeight) - 30;
    const [across, down] = [box.clientWidth / box.scrollWidth, room / box.offsetHeight];
    const runsOn = down < 0.6 && box.querySelector('table') !== null;
    if (runsOn) figure.style.breakInside = 'auto';
    const scale = runsOn ? across : Math.min(across, down);
    if (scale < 1) (box.firstElementChild as HTMLElement).style.zoom = String(0.98 * scale);
  }
}
