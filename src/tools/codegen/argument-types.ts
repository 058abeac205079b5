import type { FieldDefinition } from '../../graphql/registry/introspection';
import type { Registry } from '../../graphql/registry/registry';
import { block } from './source-text';
import { classesFor, inputProperties, PARAMETER } from './type-expressions';

const PAGING = ['first', 'last', 'after', 'before'];

/** Names and declares the types of fields' arguments, such as `RepositoryIssuesArgs`. */
export class ArgumentTypes {
  readonly #taken: Set<string>;
  readonly #names = new Map<string, string>();
  /** The name of each distinct set of paging arguments, by its text. */
  readonly #pages = new Map<string, string>();

  constructor(readonly registry: Registry) {
    this.#taken = new Set(registry.definitions.keys());
  }

  nameOf(type: string, field: string): string {
    const unique = `${type}$${field}$Args`;
    let name = this.#names.get(unique);
    if (!name) {
      const plain = `${type}${field[0]!.toUpperCase()}${field.slice(1)}Args`;
      name = this.#taken.has(plain) ? unique : plain;
      this.#taken.add(name);
      this.#names.set(unique, name);
    }
    return name;
  }

  /** Paging arguments are half of GitHub's, so each distinct set of them is written once. */
  declare(type: string, { name, args }: FieldDefinition): string[] {
    if (!args?.length) return [];
    const paging = args.filter(arg => PAGING.includes(arg.name));
    const own = inputProperties(
      this.registry,
      args.filter(arg => !paging.includes(arg)),
    );
    const head = `export interface ${this.nameOf(type, name)}${PARAMETER}`;
    if (!paging.length) return block(head, own);

    const shared = inputProperties(this.registry, paging);
    const text = shared.join('\n');
    const isNew = !this.#pages.has(text);
    if (isNew) this.#pages.set(text, `$Page${this.#pages.size + 1}${classesFor(paging)}`);
    const page = this.#pages.get(text)!;
    return [
      ...(isNew ? block(`interface ${page}`, shared) : []),
      ...block(`${head} extends ${page}`, own),
    ];
  }
}
