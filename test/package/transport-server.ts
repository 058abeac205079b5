// The other side of app/transport-job.ts.
import type { RequestListener } from 'node:http';
import { gzipSync } from 'node:zlib';

export const TRANSPORT_OUTCOME = {
  followed: '200 50000',
  manual: '302 0',
  tooLarge: 'LimitError',
  stalled: 'TimeoutError',
  reset: 'TransportError',
  // The client must leave the redirect to the executor, which guards the credentials.
  hops: 2,
};

export const misbehave: RequestListener = ({ url }, response) => {
  response.setHeader('access-control-allow-origin', '*');
  if (url!.endsWith('/moved')) response.writeHead(302, { location: '/zipped' }).end();
  else if (url!.endsWith('/stalled')) response.write('so far');
  else if (url!.endsWith('/reset')) response.destroy();
  else response.setHeader('content-encoding', 'gzip').end(gzipSync(Buffer.alloc(50_000)));
};
