// The example's server, with mutations that a test can hold back.
import { startBoard } from '../../examples/react/server/start';
import { becomes } from './screen';

class Gate {
  isShut = false;
  readonly #waiting: (() => void)[] = [];

  readonly pass = () => this.isShut && new Promise<void>(go => this.#waiting.push(go));

  /** Lets the mutation through that has waited longest. */
  async admit() {
    await becomes(() => this.#waiting.length > 0, true);
    this.#waiting.shift()!();
  }
}

export type BoardApi = Awaited<ReturnType<typeof startBoard>> & { change: Gate; reply: Gate };

/** Gives a starter of servers, which close after each test. Call it after `useBrowser`. */
export function useBoardApi(): (manifest?: Map<string, string>) => Promise<BoardApi> {
  const started: BoardApi[] = [];
  afterEach(() => Promise.all(started.splice(0).map(api => api.close())));
  return async manifest => {
    const [change, reply] = [new Gate(), new Gate()];
    const server = await startBoard(
      { beforeChange: change.pass, beforeReply: reply.pass },
      manifest,
    );
    started.push({ ...server, change, reply });
    return started.at(-1)!;
  };
}
