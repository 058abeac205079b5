import type { Untyped } from '../selection/builder-types';

/** The type of the nodes of the connection at a dotted path of `Data`. */
export type NodeAt<Data, Path extends string> = 0 extends 1 & Data
  ? Untyped
  : Path extends `${infer Key}.${infer Rest}`
    ? NodeAt<Member<Data, Key>, Rest>
    : NodeOf<Member<Data, Path>>;

// A key that the compiler does not know is checked when the connection is built.
type Member<Data, Key> = [Present<Data, Key>] extends [never] ? Untyped : Present<Data, Key>;

type Present<Data, Key> = Data extends unknown
  ? Key extends keyof Data
    ? NonNullable<Data[Key]>
    : never
  : never;

type Item<List> = List extends readonly (infer One)[] ? NonNullable<One> : Untyped;

type NodeOf<Connection> = 0 extends 1 & Connection
  ? Untyped
  : 'nodes' extends keyof Connection
    ? Item<Member<Connection, 'nodes'>>
    : Member<Item<Member<Connection, 'edges'>>, 'node'>;
