import * as library from 'snugql';
import { sentTexts } from './sent-texts';

const released: Record<string, Record<string, string>> = require('./sent-texts.json');

test('every text is as the last release sent it, since users may have persisted it', async () => {
  expect(await sentTexts(library)).toEqual(released.d69ec5a);
});

test('so are those of the first, but for the name that finds have had since the second', async () => {
  const today = JSON.stringify(await sentTexts(library)).replaceAll(' FindEntities', '');
  expect(JSON.parse(today)).toEqual(released.e0df96c);
});
