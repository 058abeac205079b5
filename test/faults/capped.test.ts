import { ALL_CLIENTS, startFlood } from './capped';

let flood: Awaited<ReturnType<typeof startFlood>>;
beforeAll(async () => (flood = await startFlood()));
afterAll(() => flood.close());

test.each(ALL_CLIENTS)('under a memory cap, %s refuses 4 GiB that come as gzip', async client => {
  expect(await flood.fetchCapped(client, 'gzip', 2 ** 23)).toMatchObject({ outcome: 'LimitError' });
});
