export { syncClient } from './clients/sync-client';
export { undiciClient } from './clients/undici-client';
