import axios from 'axios';
import { GET, execute, oneYield } from 'snugql';
import { connect } from './connect';
import { failureOf } from './failure';

export async function overXhr() {
  const client = axios.create({ headers: { 'X-Key': 'mine' } });
  const get = (url: string) => execute(oneYield(GET)(url), { url: '/rest', client });
  const { schema, executor } = await connect();
  const upload = schema.mutation(_ => _.upload({ files: [new Blob(['hi'])] }));
  const events: unknown[] = [];
  for await (const event of executor.execute(
    schema.subscription(_ => _.caller),
    { client, auth: ['a', 'b'] },
  ))
    events.push(event);
  return {
    key: (await get('/echo')).json<any>().headers['x-key'],
    empty: (await get('/status/204')).status,
    uploaded: await executor.execute(upload, { client }),
    events,
  };
}

export function overFetch(url: string) {
  const client = axios.create({ adapter: 'fetch' });
  return failureOf(() =>
    execute(oneYield(GET)(url), { url: '/rest', client, maxResponseBytes: 10_000 }),
  );
}
