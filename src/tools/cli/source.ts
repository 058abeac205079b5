import { existsSync } from 'node:fs';
import { UsageError } from '../../core/http/errors';
import { parseHttpUrl, redactUrl } from '../../core/http/url';
import { Schema } from '../../graphql/schema/schema';
import { findSchemaFiles, SDL_FILE } from '../../graphql/sources/file-access';
import { Progress } from './progress';
import { type Output, printLine } from './terminal';

/** The options of every command that reads a schema. */
export interface SourceOptions {
  readonly header?: readonly string[];
  readonly timeout: string;
}

/** Reads a schema from one URL, or from files, folders and globs. */
export function loadSource(
  sources: readonly string[],
  options: SourceOptions,
  log: Output,
): Promise<Schema> {
  if (!sources.some(isUrl)) return Schema.fromPath(sources);
  if (sources.length > 1) throw new UsageError('A URL cannot be joined with other sources.');
  return download(sources[0]!, options, log);
}

/** The files that a schema is read from: none for a URL. */
export async function filesOfSource(sources: readonly string[]): Promise<string[]> {
  // Reading the schema reports what is wrong with its paths.
  return sources.some(isUrl) ? [] : findSchemaFiles(sources).catch(() => []);
}

/**
 * Collects a repeated option. A URL or a JSON file cannot be joined with others, so the last one
 * wins.
 */
export function addSource(source: string, earlier: readonly string[] = []): string[] {
  const all = [...earlier, source];
  return all.some(one => isUrl(one) || /\.json$/i.test(one)) ? [source] : all;
}

/**
 * A mistyped URL counts too: it may hold a credential, which a "no such file" error would print.
 */
function isUrl(source: string): boolean {
  if (existsSync(source) || /^[a-z]:[\\/]/i.test(source)) return false;
  const mayBeGlob = !source.includes('=') && (SDL_FILE.test(source) || /\*|\.json$/i.test(source));
  const [, host] = /^(localhost|[\w-]+(?:[.:][\w-]+)+)\//.exec(source) ?? [];
  const lacksScheme = source.includes('?') || (!!host && !existsSync(host));
  return /^(?!file:)[a-z]{2,}:\/|:.*@/i.test(source) || (lacksScheme && !mayBeGlob);
}

/** Introspects a server, and tells `log` how far it is. */
export async function download(url: string, options: SourceOptions, log: Output): Promise<Schema> {
  const parsed = parseHttpUrl(url);
  if (!parsed) throw new UsageError('The URL must be valid, and begin with http:// or https://.');
  const headers = (options.header ?? []).map(parseHeader);
  const timeout = Number(options.timeout.trim() || NaN) * 1000;
  if (!(timeout >= 0)) throw new UsageError('--timeout takes a number of seconds, 0 or more.');

  printLine(log, `Downloading the schema from ${redactUrl(parsed.href)}`);
  const progress = new Progress(log);
  const schema = await Schema.fromUrl(parsed, {
    headers,
    timeout,
    client: progress.client(),
  }).finally(() => progress.clear());
  printLine(log, `Downloaded ${progress.size}`);
  return schema;
}

function parseHeader(header: string, index: number): [string, string] {
  const [, name, value] = /^\s*([\w!#$%&'*+.^`|~-]+)\s*:(.*)$/s.exec(header) ?? [];
  // The text itself is not quoted: it is most likely a credential.
  if (!name) throw new UsageError(`Header ${index + 1} is not of the form -H 'Name: value'.`);
  if (!value!.trim()) {
    throw new UsageError(`Header ${index + 1} has no value. Quote it whole: -H 'Name: value'.`);
  }
  if (/[^\t -~\x80-\xff]/.test(value!.trim())) {
    throw new UsageError(`Header ${index + 1} has a line break or a character that HTTP forbids.`);
  }
  return [name, value!.trim()];
}
