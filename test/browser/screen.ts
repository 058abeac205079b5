// Reads a page as its user would, and acts on it.
import type { Page } from 'puppeteer-core';

export function textsOf(page: Page, selector: string): Promise<string[]> {
  return page.$$eval(selector, elements => elements.map(element => element.textContent ?? ''));
}

/** Waits for an element whose whole text is `text`. */
export async function shown(page: Page, text: string): Promise<void> {
  await page.waitForSelector(`::-p-xpath(//*[. = '${text}'])`);
}
