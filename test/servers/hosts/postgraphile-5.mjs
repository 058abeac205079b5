import './exact-json.cjs';
import { createServer } from 'node:http';
import { postgraphile } from 'postgraphile';
import { makePgService } from 'postgraphile/adaptors/pg';
import { context, lambda, listen } from 'postgraphile/grafast';
import { grafserv } from 'postgraphile/grafserv/node';
import { PostGraphileAmberPreset } from 'postgraphile/presets/amber';
import { extendSchema } from 'postgraphile/utils';

const retitled = extendSchema({
  typeDefs: `
    type Retitling { isbn: String!, title: String! }
    extend type Subscription { retitled: Retitling }`,
  objects: {
    Subscription: {
      plans: {
        retitled: {
          subscribePlan: () =>
            listen(context().get('pgSubscriber'), 'retitled', $text =>
              lambda($text, text => JSON.parse(text)),
            ),
          plan: $event => $event,
        },
      },
    },
  },
});

const service = postgraphile({
  extends: [PostGraphileAmberPreset],
  plugins: [retitled],
  pgServices: [makePgService({ connectionString: process.argv[2], schemas: ['public'] })],
  grafserv: { websockets: true, maskError: error => error },
});

const server = createServer();
await service.getSchema();
await service.createServ(grafserv).addTo(server);
server.listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`));
