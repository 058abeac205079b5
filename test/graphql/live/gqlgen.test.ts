// The payloads follow gqlgen's codegen/object.gotpl, and the framing its two streaming transports.
import {
  ErrorResponse,
  HttpError,
  LoadError,
  Schema,
  execute,
  incremental,
  rawQuery,
} from 'snugql';
import { failureOf, useServers } from '../../support/http-server';
import { DIRECTIVES, all } from './api';

const serve = useServers();
const schema = Schema.fromSDL(`
  type Item { id: Int!, note: String, values: [String!], name: String!, child: Item, must: Item! }
  type Query { item: Item, items: [Item!]! }
  ${DIRECTIVES}
`);

const FORMS = {
  multipart: {
    accepts: 'multipart/mixed',
    type: 'multipart/mixed;boundary="-";deferSpec=20220824',
    write: ([first, ...later]: any[]) =>
      [first, ...later.map(patch => ({ incremental: [patch], hasNext: patch.hasNext }))]
        .map(part => `---\r\nContent-Type: application/json\r\n\r\n${JSON.stringify(part)}\r\n`)
        .join('') + '-----\r\n',
  },
  SSE: {
    accepts: 'text/event-stream',
    type: 'text/event-stream',
    write: (parts: any[]) =>
      `:\n\n${parts.map(part => `event: next\ndata: ${JSON.stringify(part)}\n\n: ping\n\n`).join('')}event: complete\n\n`,
  },
};

/** A gqlgen server, which falls back on plain POST if its streaming transport is not accepted. */
function gqlgen(form: (typeof FORMS)['SSE'], payloads: object[]) {
  const parts = payloads.map((part, at) => ({ ...part, hasNext: at < payloads.length - 1 }));
  return serve(({ headers }, response) =>
    headers.accept!.includes(form.accepts)
      ? response.writeHead(200, { 'content-type': form.type }).end(form.write(parts))
      : response.end(JSON.stringify(parts[0])),
  );
}

const MAKERS = {
  'a document': (text, variables, options) => schema.operation(text, variables, options),
  rawQuery: (text, variables, options) => rawQuery(text, variables, options),
};

describe.each(Object.keys(FORMS).flatMap(form => Object.keys(MAKERS).map(maker => [form, maker])))(
  'over %s, with %s',
  (form, maker) => {
    /** The snapshots, of which the last must be what awaiting gives. */
    async function run(text: string, payloads: object[], variables = {}, errorPolicy = 'none') {
      const { url } = await gqlgen(FORMS[form], payloads);
      const query = MAKERS[maker](text, variables, { errorPolicy });
      const snapshots = await all<any>(execute(incremental(query), { url }));
      expect(await execute(query, { url })).toEqual(snapshots.at(-1));
      return snapshots;
    }

    test('placeholders are never shown, and true nulls are', async () => {
      const snapshots = await run('{ item { note ... @defer { values name child { id } } } }', [
        { data: { item: { note: null, values: null, name: null, child: null } } },
        { path: ['item'], data: { values: ['a'], name: 'n', child: null } },
      ]);

      expect(snapshots).toEqual([
        { item: { note: null } },
        { item: { note: null, values: ['a'], name: 'n', child: null } },
      ]);
    });

    test('labelled groups fill the items of a list, one by one', async () => {
      const text = `query ($l: String) { items { ...F @defer(label: $l) ... @defer(label: "b") { n: note } } }
        # ... @defer { items }
        fragment F on Item { name }`;
      const blank = { name: null, n: null };
      const payloads = [
        { data: { items: [blank, blank] } },
        { path: ['items', 1], label: 'a', data: { name: 'y' } },
        { path: ['items', 0], label: 'b', data: { n: null } },
        { path: ['items', 0], label: 'a', data: { name: 'x' } },
        { path: ['items', 1], label: 'b', data: { n: 'z' } },
      ];

      expect((await run(text, payloads, { l: 'a' })).map(({ items }) => items)).toEqual([
        [{}, {}],
        [{}, { name: 'y' }],
        [{ n: null }, { name: 'y' }],
        [{ name: 'x', n: null }, { name: 'y' }],
        [
          { name: 'x', n: null },
          { name: 'y', n: 'z' },
        ],
      ]);
    });

    test('an inner group that overtakes its parent is kept', async () => {
      const text = '{ item { ... @defer { must { id ... @defer { name values } } } } }';
      const parent = { path: ['item'], data: { must: { id: 1, name: null, values: null } } };
      const child = { path: ['item', 'must'], data: { name: 'n', values: ['a'] } };
      const first = { data: { item: { must: null } } };
      const whole = { item: { must: { id: 1, name: 'n', values: ['a'] } } };

      expect(await run(text, [first, child, parent])).toEqual([{ item: {} }, whole]);
      expect(await run(text, [first, parent, child])).toEqual([
        { item: {} },
        { item: { must: { id: 1 } } },
        whole,
      ]);
    });

    test('an inner group that fails before its parent has come takes nothing else with it', async () => {
      const text = '{ item { ... @defer { must { id ... @defer { name } } } } }';
      const errors = [{ message: 'No', path: ['item', 'must', 'name'] }];
      const payloads = [
        { data: { item: { must: null } } },
        { path: ['item', 'must'], data: null, errors },
        { path: ['item'], data: { must: { id: 1, name: null } } },
      ];

      expect((await run(text, payloads, {}, 'all')).at(-1)).toEqual({
        data: { item: { must: { id: 1 } } },
        errors,
      });
    });

    test('a field with no resolver comes at once, and its null is there in the end', async () => {
      const snapshots = await run('{ item { ... @defer { id note name } } }', [
        { data: { item: { id: 1, note: null, name: null } } },
        { path: ['item'], data: { name: 'n' } },
      ]);

      expect(snapshots).toEqual([{ item: { id: 1 } }, { item: { id: 1, note: null, name: 'n' } }]);
    });

    test('a field that is also selected outside the fragment is put off all the same', async () => {
      const snapshots = await run('{ item { id name ... @defer { name } } }', [
        { data: { item: { id: 1, name: null } } },
        { path: ['item'], data: { name: 'n' } },
      ]);

      expect(snapshots).toEqual([{ item: { id: 1 } }, { item: { id: 1, name: 'n' } }]);
    });

    test('a null is true at once where the server leaves keys out, or defers nothing', async () => {
      const text = `query ($d: Boolean!) {
        item { note ... @defer { note name } ... @defer(if: $d) { values } } }`;
      const payloads = [
        { data: { item: { note: null, values: null } } },
        { path: ['item'], data: { note: null, name: 'n' } },
      ];

      expect((await run(text, payloads, { d: false }))[0]).toEqual({
        item: { note: null, values: null },
      });
    });

    test('a null that an error left is not replaced', async () => {
      const errors = [{ message: 'No', path: ['item', 'child', 'name'] }];
      const payloads = [
        { data: { item: { child: null } }, errors },
        { path: ['item'], data: { child: { id: 1 } } },
      ];
      const text = '{ item { child { name } ... @defer { child { id } } } }';
      const result = { data: { item: { child: null } }, errors };

      expect(await run(text, payloads, {}, 'all')).toEqual([result, result]);
    });

    test('the fields of a failed group stay missing, and only those', async () => {
      const text =
        '{ item { id ... @defer(label: "a") { name values } ... @defer(label: "b") { note } } }';
      const errors = [{ message: 'No', path: ['item', 'name'] }];
      const payloads = [
        { data: { item: { id: 1, name: null, values: null, note: null } } },
        { path: ['item'], label: 'a', data: null, errors },
      ];

      expect((await run(text, payloads, {}, 'all')).at(-1)).toEqual({
        data: { item: { id: 1, note: null } },
        errors,
      });
      expect(await failureOf(run(text, payloads))).toBeInstanceOf(ErrorResponse);
    });
  },
);

const query = schema.query(_ => _.item(_ => _.id.$defer(_ => _.name)));
const FIRST = { data: { item: { id: 1, name: null } } };

test('a built query hides a placeholder too', async () => {
  const { url } = await gqlgen(FORMS.multipart, [FIRST, { path: ['item'], data: { name: 'n' } }]);

  expect(await all(execute(incremental(query), { url }))).toEqual([
    { item: { id: 1 } },
    { item: { id: 1, name: 'n' } },
  ]);
});

test('a non-null placeholder that nothing replaces is a LoadError', async () => {
  const { url } = await gqlgen(FORMS.SSE, [FIRST, {}]);

  expect(await failureOf(execute(query, { url }))).toBeInstanceOf(LoadError);
  expect(await failureOf(all(execute(incremental(query), { url })))).toBeInstanceOf(LoadError);
});

test('a first part that comes alone, as plain JSON, is an error', async () => {
  const { url } = await gqlgen({ ...FORMS.SSE, accepts: 'nothing' }, [FIRST, {}]);

  for (const running of [
    () => execute(query, { url }),
    () => all(execute(incremental(query), { url })),
  ]) {
    const error = await failureOf(running());
    expect(error).toBeInstanceOf(HttpError);
    expect(error.message).toContain('only the first part');
  }
});
