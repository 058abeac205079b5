import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

export function findChromium(): string {
  const { CHROMIUM, PATH = '' } = process.env;
  const onPath = NAMES.flatMap(name => PATH.split(delimiter).map(folder => join(folder, name)));
  const found = CHROMIUM || onPath.find(file => existsSync(file));
  if (!found)
    throw new Error('There is no Chromium on PATH. Install it, or set CHROMIUM to its path.');
  return found;
}
