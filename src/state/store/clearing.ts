import type { Instance } from '../../graphql/results/guard-class';
import type { Hub } from './hub';
import { ObjectWatch } from './object-watch';

/** Its state is the cache itself, which only `clear` replaces. */
class CacheWatch extends ObjectWatch {
  override get view(): undefined {
    return undefined;
  }

  override get state(): Instance {
    return this.host.cache as unknown as Instance;
  }
}

/** Calls `listener` at once and after each `clear`, until the returned function is called. */
export function watchClearing(hub: Hub, listener: () => void): () => void {
  const watch: CacheWatch = new CacheWatch(hub, undefined as never, () => hub.objects.delete(watch));
  hub.objects.add(watch);
  const stop = watch.listen(listener);
  hub.flush();
  return stop;
}
