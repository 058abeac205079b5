// Revives the result on standard input, in a process that never ran its query.
import { readFileSync } from 'node:fs';
import { Schema } from 'snugql';
import { DateTime, FORGE, Repo, URI } from '../../support/forge';

const schema = Schema.fromSDL(FORGE, { types: [DateTime, URI, Repo] });
const { hello } = schema.deserialize(readFileSync(0, 'utf8'));
console.log(`${hello instanceof Repo} ${hello.createdAt.getUTCFullYear()} ${hello.url.host}`);
