// Makes mistakes and meets bad replies, and prints how each failed. It also prints what a slice does
// with names that it lacks. Two are spelt in pieces here, since `--for` keeps every word it finds.
import { Executor, HttpResponse, rawQuery } from 'snugql';
import { Store } from 'snugql/store';
import { Book, createSchema } from './shop.mjs';

const url = 'https://shop.test/graphql';
const schema = createSchema({ url });
const answering = (status, body) =>
  new Executor({
    retry: false,
    client: { send: async () => new HttpResponse(status, body, { 'retry-after': '1e9' }) },
  });
const giving = book => answering(200, JSON.stringify({ data: { book } }));
const emma = { id: '1', title: 'Emma', year: 1815 };
const book = build => schema.query(_ => _.book({ id: '1' }, build));
const store = new Store(schema, giving(emma));
class Card extends Book.$select(_ => _.id.title) {}

const mistakes = {
  'a field': () => book(_ => _.titel),
  'an argument': () => schema.query(_ => _.book({ id: '1', ID: '1' }, Card)),
  'no argument': () => schema.query(_ => _.book(Card)),
  'no selection': () => schema.query(_ => _.book({ id: '1' })),
  'a selection of a leaf': () => book(_ => _.title(_ => _.id)),
  'two fields under one key': () => book(_ => _.title.$as('title').year),
  'two types under one key': () => book(_ => _.$as('x').title.$as('x').id),
  'a directive': () => book(_ => _.title.$directive('nope')),
  'a class': () => book(Book.$select(_ => _.titel)),
  'a key': () => createSchema({ keys: { Book: 'slug' } }),
  'an emptied filter': () => schema.mutation(_ => _.remove({ where: { id: undefined } })),
  'an option': () => new Executor({ timeout: -1 }),
  'a header': () => giving(emma).execute(book(Card), { headers: { a: 'b\nc' } }),
  'no URL': () => giving(emma).execute(rawQuery('{ a }')),
  'an unselected field': async () => (await giving(emma).execute(book(Card))).book.year,
  'a draft': () => store.update(draft => draft.edit(Card, '1', { titel: '' })),
  'a list in a draft': () => store.update(draft => draft.append(book(Card), 'books', emma)),
  'a mutation for a query': () => store.fetch(schema.mutation(_ => _.remove({ where: {} }))),
};

const faults = {
  'an error reply': () =>
    answering(200, '{"errors":[{"message":"Sold out","path":["book"]}]}').execute(book(Card)),
  'a page': () => answering(502, '<html>Bad gateway</html>').execute(book(Card)),
  'a cut-off body': () => answering(200, '{"data":{"bo').execute(book(Card)),
  'a wrong type': () => giving({ ...emma, year: 'old' }).execute(book(_ => _.year)),
  'a missing field': () => giving({ id: '1' }).execute(book(Card)),
  'no network': () =>
    new Executor({
      retry: false,
      client: { send: () => Promise.reject({ code: 'EDOWN' }) },
    }).execute(book(Card)),
  'a damaged store': () => store.restore('{"format":'),
};

const [lackedType, lackedArgument] = ['Sh-elf', 'loc-ale'].map(name => name.replace('-', ''));

async function extractedWith(change) {
  const first = new Store(schema, giving(emma));
  await first.fetch(book(Card));
  const stored = JSON.parse(first.extract());
  change(stored);
  return JSON.stringify(stored);
}

function titleAfterRestoring(text) {
  const second = new Store(schema, giving(null));
  second.restore(text);
  return second.read(book(Card)).book.title;
}

const beyondTheSlice = {
  'a scope': () => !!createSchema({ scopes: [lackedArgument] }),
  'a stored type': async () =>
    titleAfterRestoring(await extractedWith(({ objects }) => objects.push([lackedType, 0, 0, {}]))),
  'a stored field': async () =>
    titleAfterRestoring(await extractedWith(({ objects }) => (objects[1][3].isbn = '0141439580'))),
  'a stored key': async () =>
    titleAfterRestoring(await extractedWith(({ keys }) => keys.push(['Book', [['isbn']]]))),
  instanceof: async () => {
    const generated = await import('./shop.mjs');
    return (await giving(emma).execute(book(Card))).book instanceof generated[lackedType];
  },
};

async function outcomes(acts) {
  const all = {};
  for (const [what, act] of Object.entries(acts)) {
    all[what] = await Promise.resolve()
      .then(act)
      .then(
        value => ({ value }),
        ({ name, message, path, cause }) => ({ name, message, path, cause: cause?.name }),
      );
  }
  return all;
}

console.log(
  JSON.stringify({
    mistakes: await outcomes(mistakes),
    faults: await outcomes(faults),
    beyondTheSlice: await outcomes(beyondTheSlice),
  }),
);
