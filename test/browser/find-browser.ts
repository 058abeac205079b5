import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const COMMANDS = {
  chromium: ['chromium', 'chromium-browser', 'google-chrome'],
  firefox: ['firefox-esr', 'firefox'],
};

export type BrowserName = keyof typeof COMMANDS;

export function findBrowser(browser: BrowserName): string {
  const variable = browser.toUpperCase();
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = COMMANDS[browser].flatMap(name => folders.map(folder => join(folder, name)));
  const found = process.env[variable] || onPath.find(file => existsSync(file));
  if (!found)
    throw new Error(`There is no ${browser} on PATH. Install it, or set ${variable} to its path.`);
  return found;
}
