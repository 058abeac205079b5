import { Executor, bearer, paginated } from 'snugql/http';
import { startSlackServer } from './server';
import { SlackError, listChannels, postMessage } from './slack';

async function main(url: string) {
  const slack = new Executor({
    url,
    auth: bearer('xoxb-demo'),
    hooks: { retry: (_request, attempt) => console.log(`(try ${attempt})`) },
  });

  for await (const channels of slack.execute(paginated(listChannels()))) {
    console.log(channels.map(channel => `#${channel.name}`).join(' '));
  }

  const greeting = postMessage('C1', 'Hello');
  console.log(`Posted "${(await slack.execute(greeting)).text}"`);

  await slack.execute(greeting, { auth: bearer('revoked') }).catch((error: unknown) => {
    if (!(error instanceof SlackError)) throw error;
    console.log(`Refused: ${error.code}`);
  });
}

startSlackServer().then(server => main(server.url).finally(server.close));
