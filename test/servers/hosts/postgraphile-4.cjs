require('./exact-json.cjs');
const { createServer } = require('node:http');
const { default: pubsub } = require('@graphile/pg-pubsub');
const { gql, makeExtendSchemaPlugin } = require('graphile-utils');
const { enhanceHttpServerWithWebSockets, makePluginHook, postgraphile } = require('postgraphile');

const retitled = makeExtendSchemaPlugin({
  typeDefs: gql`
    type Retitling {
      isbn: String!
      title: String!
    }
    extend type Subscription {
      retitled: Retitling @pgSubscription(topic: "retitled")
    }
  `,
});

const handler = postgraphile(process.argv[2], 'public', {
  pluginHook: makePluginHook([pubsub]),
  appendPlugins: [retitled],
  subscriptions: true,
  // Without this, as by default, `id` is a column and the global id is `nodeId`.
  classicIds: process.argv[3] !== 'nodeId',
  enableQueryBatching: true,
  disableQueryLog: true,
});

const server = createServer(handler);
enhanceHttpServerWithWebSockets(server, handler).then(() =>
  server.listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`)),
);
