// Serves the page with Vite, and the countries API behind it at /graphql.
import { fileURLToPath } from 'node:url';
import { createServer } from 'vite';
import { startCountriesServer } from '../countries/server';

const api = await startCountriesServer();
const vite = await createServer({
  root: fileURLToPath(new URL('.', import.meta.url)),
  server: { host: '127.0.0.1', proxy: { '/graphql': new URL(api.url).origin } },
});
await vite.listen();
vite.printUrls();
