// What a page downloads at first: a Vite production build's entry and its static imports, gzipped.
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { PAGES } from './bundle-pages';

const checkout = realpathSync(join(__dirname, '../..'));

const keep = (names: string, from: string) =>
  `import { ${names} } from '${from}'; globalThis.used = [${names}];`;

export const OURS = {
  snugql: keep('Executor, Field, ObjectType, Scalar, Schema, fetchClient', 'snugql'),
  'snugql/http': keep('BaseQuery, Executor, GET, fetchClient', 'snugql/http'),
};

const PEERS = {
  urql: keep('Client, fetchExchange, gql', '@urql/core'),
  'graphql-request': keep('GraphQLClient, gql', 'graphql-request'),
  Apollo: keep('ApolloClient, HttpLink, InMemoryCache, gql', '@apollo/client'),
  axios: `import axios from 'axios'; globalThis.used = axios;`,
};

export interface Bundle {
  name: string;
  gzipBytes: number;
  /** The paths of the modules in it. */
  modules: string[];
}

/** Bundles `source` against the built package, once `prepare` has seen its file. */
export async function measureBundle(
  name: string,
  source: string,
  prepare?: (file: string) => void,
): Promise<Bundle> {
  const { build } = await import('vite');
  // Inside the package, so that "snugql" resolves to it through its own `exports`.
  const root = mkdtempSync(join(checkout, 'dist', '.bundle-'));
  try {
    const input = join(root, 'app.mjs');
    writeFileSync(input, source);
    prepare?.(input);
    const { output } = (await build({
      root,
      configFile: false,
      logLevel: 'error',
      build: {
        write: false,
        modulePreload: false,
        target: 'es2022',
        rolldownOptions: { input, external: ['react'] },
      },
    })) as any;
    const first = new Set<any>(output.filter(chunk => chunk.isEntry));
    for (const { imports } of first) {
      for (const chunk of output) if (imports.includes(chunk.fileName)) first.add(chunk);
    }
    const gzipBytes = [...first].reduce(
      (sum, { code }) => sum + gzipSync(code, { level: 9 }).length,
      0,
    );
    const modules = [...first].flatMap(chunk =>
      Object.keys(chunk.modules).filter(id => chunk.modules[id].renderedLength),
    );
    return { name, gzipBytes, modules };
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

export function measurePage(name: string): Promise<Bundle> {
  return measureBundle(name, PAGES[name].source, PAGES[name].prepare);
}

/** Ours, the peers' and the real pages. */
export async function measureBundles(): Promise<Bundle[]> {
  const bundles: Bundle[] = [];
  for (const [name, source] of Object.entries({ ...OURS, ...PEERS })) {
    bundles.push(await measureBundle(name, source));
  }
  for (const name of Object.keys(PAGES)) bundles.push(await measurePage(name));
  return bundles;
}
