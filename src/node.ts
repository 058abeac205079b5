export { syncClient } from './core/clients/node/sync-client';
export { undiciClient } from './core/clients/node/undici-client';
