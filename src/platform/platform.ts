import type { Duplex, Readable } from 'node:stream';
import type { AxiosStatic } from 'axios';
import type { validateSync } from 'class-validator';
import type { ClassTransformer } from './class-transformer';

/** A file system. Failures are the system's own, with its `code`. */
export interface Files {
  /** The path that a `file:` URL names. */
  pathOf(url: string): string;
  /**
   * The files that match a glob, or those below a folder whose paths match `inFolder`, without
   * hidden ones and `node_modules`. Any other path is given back, whether or not it exists.
   */
  find(path: string, inFolder: RegExp): Promise<string[]>;
  /** One path for each file, in an order that is the same on every system. */
  distinct(paths: readonly string[]): Promise<string[]>;
  read(path: string): Promise<Uint8Array>;
  /** Writes so that a failure or a kill leaves the old file whole. */
  write(path: string, text: string): Promise<void>;
  /** A quick way to the value in a well-formed UTF-8 JSON file; nothing for any other file. */
  parseJson(bytes: Uint8Array): unknown;
}

/** What decides how a response's body is read. */
export interface ResponseHead {
  readonly method: string;
  readonly status: number;
  readonly header: (name: string) => unknown;
}

/** The ways to undo a content coding. Each fails on a body that is cut off. */
export interface Coding {
  decoder(): Duplex;
  /** `body`, decoded. Ending either stream ends the other. */
  pipe(body: Readable): Readable;
  /** Past `limit` bytes it throws, with the code `ERR_BUFFER_TOO_LARGE`. */
  decode(bytes: Uint8Array, limit: number): Uint8Array;
}

/** What a tunnel needs to know of one request. The first three are axios's settings. */
export interface TunnelTerms {
  readonly proxy?: object;
  readonly timeout?: number;
  readonly httpsAgent?: unknown;
  onAbort(listener: () => void): void;
  /** The failure for a proxy that answers CONNECT with `status`. */
  refusal(status: number): Error;
}

/**
 * All that differs between the two builds: `node.ts` is for Node, Bun and Deno, and `web.ts` for
 * everywhere else. Each is a module of this shape, not an object, so that a bundler can drop the
 * members that an app does not use.
 */
export interface Platform {
  /** Milliseconds since 1970, for the age of data. */
  now(): number;
  /** The text of `bytes`. */
  decodeBytes(bytes: Uint8Array, charset?: string): string;
  /** The hash of `text` in hex. In a browser it is asynchronous, and needs a secure context. */
  sha256(text: string): string | Promise<string | undefined>;
  /** The best WebSocket class that there is, if any. */
  socketClass(): unknown;
  loadAxios(): Promise<AxiosStatic>;
  /** Whether code may have to be downloaded, so that what few apps use is best fetched on demand. */
  readonly downloadsCode: boolean;
  /** A `transport` for axios, if the request may go through a proxy. */
  readonly tunnelTransport: ((terms: TunnelTerms) => object | undefined) | undefined;
  /** A response's content coding, if it is a known one. A browser decodes by itself. */
  readonly codingOf: ((head: ResponseHead) => Coding | undefined) | undefined;
  readonly files: Files | undefined;
  /**
   * Loads graphql-js. The web build lacks this, because a bundle cannot load it synchronously on
   * demand.
   */
  readonly loadGraphQL: (() => object) | undefined;
  /** graphql-js for `snugql/testing` alone, since a bundle that calls this holds all of it. */
  graphqlForTests(): object;
  /** The copies of class-transformer that can be found, first the one that its name resolves to. */
  transformers(): ClassTransformer[];
  /** Only the `Transform` of each, which is far less to load or to bundle. */
  transformDecorators(): ClassTransformer['Transform'][];
  loadValidator(): typeof validateSync;
}
