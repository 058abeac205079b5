import { EntityManager, Executor, HttpResponse, TransportError } from 'snugql';
import { Board, outcomesOf, statusesOf } from '../support/board';

/** Each request takes the next of `faults`: an error's code, or a response. The last one stays. */
async function start() {
  const board = new Board(1);
  const faults: (string | HttpResponse)[] = [];
  async function send(request) {
    const fault = faults.length > 1 ? faults.shift() : faults[0];
    if (typeof fault === 'string') throw Object.assign(new Error('Failed'), { code: fault });
    if (fault) return fault;
    const { query, variables } = JSON.parse(request.content);
    return new HttpResponse(200, JSON.stringify(board.server.ask(query, variables)));
  }
  const executor = new Executor({ url: 'http://127.0.0.1/', client: { send }, retry: false });
  const em = new EntityManager(board.schema, executor);
  const issues: any = em.repository(board.define());
  (await issues.find('1')).title = 'New';
  return { board, em, faults };
}

test.each(['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN', 'ERR_BLOCKED_PORT', 'CERT_HAS_EXPIRED'])(
  'a write that fails with %s is refused, and a later flush sends it',
  async code => {
    const { board, em, faults } = await start();
    faults.push(code);
    const refused = [{ status: 'refused', error: expect.any(TransportError) }];
    expect(await outcomesOf(em.flush())).toMatchObject(refused);
    expect(await outcomesOf(em.flush())).toMatchObject(refused);
    faults.length = 0;
    expect(await statusesOf(em.flush())).toEqual(['saved']);
    expect(board.updates).toEqual([{ id: '1', title: 'New' }]);
  },
);

test('a reset connection leaves the outcome unknown', async () => {
  const { em, faults } = await start();
  faults.push('ECONNRESET');
  expect(await statusesOf(em.flush())).toEqual(['unknown']);
});

test('a refused connection after a redirect leaves the outcome unknown', async () => {
  const { em, faults } = await start();
  faults.push(new HttpResponse(303, '', { location: '/done' }), 'ECONNREFUSED');
  expect(await statusesOf(em.flush())).toEqual(['unknown']);
});
