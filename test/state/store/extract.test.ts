import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LoadError, Schema } from 'snugql';
import { Store } from 'snugql/store';
import { CLUB, settle } from '../support/club';
import { Member, names, setUp } from '../support/store';

const TRICKY = '</script><!-- & \u2028';
const detailed = schema =>
  schema.query(_ =>
    _.users(_ => _.name.joined.settings.avatar({ size: 32 }).address(_ => _.city).best(_ => _.name))
      .stats(_ => _.users),
  );
const paged = schema => schema.paginate(_ => _.members({ first: 2 }, _ => _.nodes(Member)), 'members');

async function filled() {
  const all = setUp();
  const { club, schema, store } = all;
  club.edit('ann', { name: TRICKY, settings: { a: [1, null] }, address: { city: 'X', street: 'Y' }, best: 'bob' });
  const data = await store.fetch(detailed(schema));
  await store.fetch(paged(schema));
  return { ...all, data, text: store.extract() };
}

test('another store answers from the text with no request, and the text is safe in a script', async () => {
  const { data, text } = await filled();
  const { club, schema, store } = setUp();
  store.restore(text);

  expect(await store.fetch(detailed(schema))).toEqual(data);
  expect(club.sent).toEqual([]);
  expect(text).not.toMatch(/[<>&\u2028]/);
  expect(text).toContain('05.678901Z');
  expect(store.extract()).toBe(text);
});

test('version 1 opens whole', async () => {
  const { data, text } = await filled();
