import { launch } from '../browser/launch';
import { textsOf } from '../browser/screen';
import { OUTCOME } from './servers';

// A browser follows a redirect itself, and hides it from a script that asks to see it.
const transport = { ...OUTCOME.transport.fetch, manual: '0 0', hops: 1 };
export const PAGE_OUTCOME = { ...OUTCOME, transport: { default: transport, fetch: transport } };

/** Opens a page in Chromium, and gives the JSON that it comes to show in its `output` element. */
export async function outputOf(url: string): Promise<unknown> {
  const browser = await launch('chromium');
  try {
    const page = await browser.newPage();
    const crash = new Promise<never>((_, reject) => page.on('pageerror', reject));
    await Promise.race([page.goto(url), crash]);
    await Promise.race([page.waitForSelector('output:not(:empty)'), crash]);
    return JSON.parse((await textsOf(page, 'output'))[0]);
  } finally {
    await browser.close();
  }
}
