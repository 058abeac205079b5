import { deepStrictEqual } from 'node:assert';
import { dehydrate, hydrate, QueryClient } from '@tanstack/query-core';
import { MODES, Repo, resultOf, schemaWith } from './library';

test.each(MODES)("dehydrated queries get their classes back, with unselected: '%s'", async mode => {
  const schema = schemaWith(mode);
  const makeClient = () =>
    new QueryClient({
      defaultOptions: {
        queries: { gcTime: Infinity },
        dehydrate: { serializeData: data => schema.serialize(data) },
        hydrate: { deserializeData: text => schema.deserialize(text) },
      },
    });
  const [server, browser] = [makeClient(), makeClient()];
  const queryFn = () => resultOf(schema, _ => _.name.at);
  await server.prefetchQuery({ queryKey: ['one'], queryFn });
  await server.prefetchInfiniteQuery({ queryKey: ['pages'], queryFn, initialPageParam: undefined });

  hydrate(browser, JSON.parse(JSON.stringify(dehydrate(server))));

  const one = browser.getQueryData<any>(['one']);
  deepStrictEqual(one, queryFn());
  expect(one.repo).toBeInstanceOf(Repo);
  expect(one.repo.at).toBeInstanceOf(Date);
  deepStrictEqual(browser.getQueryData(['pages']), server.getQueryData(['pages']));
});
