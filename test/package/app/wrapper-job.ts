import {
  Executor,
  GET,
  HttpResponse,
  LoadError,
  Page,
  type Query,
  TimeoutError,
  compose,
  linksOf,
  loadAs,
  mapReturn,
  oneYield,
  paginated,
  reusable,
} from 'snugql/http';
import { syncClient } from 'snugql/node';
import { scriptedClient } from 'snugql/testing';

class Item {
  id = 0;
}

const items: (url: string) => Query<Page<Item[]>> = compose(
  reusable,
  mapReturn(response => {
    const { next } = linksOf(response);
    return new Page(loadAs([Item], response), next ? items(next) : null);
  }),
  oneYield,
)(GET);

function thrownBy(work: () => unknown): unknown {
  try {
    return work();
  } catch (error) {
    return error;
  }
}

/** Uses a wrapper without ever waiting. */
export function wrapperJob(url: string) {
  const executor = new Executor({ url, client: syncClient() });
  const all = [...executor.executeSync(paginated(items('/1')))].flat();
  const client = scriptedClient(new HttpResponse(200, '{}'));
  return {
    ids: all.map(item => item instanceof Item && item.id),
    bytes: executor.executeSync(oneYield(GET)('/1')).content instanceof Uint8Array,
    timeout:
      thrownBy(() => executor.executeSync(items('/slow'), { timeout: 20 })) instanceof TimeoutError,
    refused: thrownBy(() => executor.executeSync(items('/1'), { client })) instanceof LoadError,
  };
}
