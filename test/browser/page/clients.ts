import { fetchClient } from 'snugql/http';

export type ClientName = 'default' | 'fetch';

export const clientNamed = (name: ClientName) => (name === 'fetch' ? fetchClient() : undefined);
