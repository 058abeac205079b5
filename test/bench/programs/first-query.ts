// Milliseconds from a schema file to something usable, in a new process with its imports done.
import { ok, throws } from 'node:assert';
import { readFileSync } from 'node:fs';
import { buildClientSchema } from 'graphql';
import { Schema, SelectionError } from 'snugql';
import { Repo } from './classes';
import { program } from './program';

function parse(file: string) {
  const json = JSON.parse(readFileSync(file, 'utf8'));
  return json.data ?? json;
}

/** Each does its work, and returns the check of that work. */
const CONTENDERS: Record<string, (file: string) => Promise<() => void>> = {
  async snugql(file) {
    const schema = await Schema.fromPath(file, { scalars: 'common', types: [Repo] });
    const query = schema.query(_ => _.repository({ owner: 'octocat', name: 'hello' }, Repo));
    return () => {
      ok(query.document.includes('stargazerCount'));
      throws(() => schema.query(_ => _.viewer(_ => _.noSuchField)), SelectionError);
    };
  },
  async 'JSON.parse and buildClientSchema'(file) {
    const schema = buildClientSchema(parse(file));
    return () => ok(schema.getQueryType()!.getFields().repository);
  },
  async 'JSON.parse'(file) {
    const { __schema } = parse(file);
    return () => ok(__schema.types.some(type => type.name === 'Repository'));
  },
};

program<{ contender: string; file: string }>(async ({ contender, file }) => {
  const start = performance.now();
  const check = await CONTENDERS[contender](file);
  const time = performance.now() - start;
  check();
  return time;
});
