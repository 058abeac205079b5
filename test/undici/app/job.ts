// A user's program, outside jest, whose sandbox would hide the dispatcher that Node installs.
import { Executor, Schema } from 'snugql';
import { undiciClient } from 'snugql/node';
import type * as undici from 'undici';
import { exchanges, outcomes } from './exchanges';

type Undici = typeof undici;

interface Places {
  url: string;
  proxy: string;
  socket: string;
}

/** The global dispatcher, installed by whichever of Node and undici loads first. */
async function globalDispatcher({ url }: Places, first: 'node' | 'undici') {
  if (first === 'node') new Headers();
  const client = undiciClient();
  new Headers();
  return outcomes(client, url);
}

async function dispatchers({ url, proxy }: Places, copy: string) {
  const library: Undici = require(copy);
  const { Agent, interceptors } = library;
  const kinds = {
    Agent: new Agent(),
    Pool: new library.Pool(url, { connections: 1 }),
    ProxyAgent: new library.ProxyAgent(proxy),
    EnvHttpProxyAgent: new library.EnvHttpProxyAgent({ httpProxy: proxy, noProxy: '' }),
    RetryAgent: new library.RetryAgent(new Agent()),
    MockAgent: new library.MockAgent(),
    composed: new Agent().compose(
      interceptors.redirect({ maxRedirections: 1 }),
      interceptors.retry(),
    ),
  };
  const found: Record<string, unknown> = {};
  for (const [kind, dispatcher] of Object.entries(kinds)) {
    found[kind] = await outcomes(undiciClient(dispatcher), url);
  }
  const client = undiciClient();
  library.setGlobalDispatcher(new Agent());
  return { ...found, global: await outcomes(client, url) };
}

async function mocked({ url }: Places, copy: string) {
  const agent = new (require(copy) as Undici).MockAgent();
  agent.disableNetConnect();
  const headers = { 'set-cookie': ['c=1', 'd=2'] };
  agent
    .get(url)
    .intercept({ path: '/echo', method: 'POST' })
    .reply(200, 'mock', { headers })
    .times(2);
  const { send, stream, unzip } = exchanges(undiciClient(agent), url);
  return [await send(), await stream(), await unzip().catch(error => error.code)];
}

/** Subscribes with undici's WebSocket class, and with Node's if it has one. */
async function sockets({ socket }: Places, sdl: string, first: 'node' | 'undici') {
  if (first === 'node') new Headers();
  const classes = [require('undici').WebSocket, globalThis.WebSocket].filter(Boolean);
  const executor = new Executor({ url: socket, headers: { 'x-from': 'app' } });
  const texts: string[] = [];
  for (const webSocket of classes) {
    const reviews = Schema.fromSDL(sdl).subscription(_ => _.reviews({ count: 2 }, _ => _.text), {
      webSocket,
    });
    for await (const event of executor.execute(reviews)) texts.push(event.reviews.text);
  }
  return texts;
}

const [name, ...args] = JSON.parse(process.argv[2]);
const jobs = { globalDispatcher, dispatchers, mocked, sockets };
// The process must end by itself, so a connection that an abort leaves open fails the test.
jobs[name](...args).then(outcome => console.log(JSON.stringify(outcome)));
