import type { CheckedArgument, CheckedDirective } from './checked-tree';

/** As much of a checked tree as the printer reads, so that an unchecked one can be printed too. */
export type Printable = readonly (PrintableField | PrintableFragment)[];

interface PrintableField {
  readonly kind: 'field';
  readonly key: string;
  readonly wireKey?: string;
  readonly name: string;
  readonly args: readonly CheckedArgument[];
  readonly directives: readonly CheckedDirective[];
  readonly selection?: Printable;
}

interface PrintableFragment {
  readonly kind: 'fragment';
  readonly on?: { readonly name: string };
  readonly directives: readonly CheckedDirective[];
  readonly selection: Printable;
}

/** Writes selections as GraphQL: indented for people, or on one line for the wire. */
export class Printer {
  constructor(
    readonly printValue: (argument: CheckedArgument) => string,
    readonly indent: string,
  ) {}

  selection(tree: Printable, margin = this.indent ? '\n' : ' '): string {
    return `{${this.#lines(tree, margin + this.indent)}${margin}}`;
  }

  directives(directives: readonly CheckedDirective[]): string {
    let text = '';
    for (const { name, args } of directives) text += ` @${name}${this.#arguments(args)}`;
    return text;
  }

  #lines(tree: Printable, margin: string): string {
    let text = '';
    for (const node of tree) {
      let head: string;
      if (node.kind === 'field') {
        const key = node.wireKey ?? node.key;
        const alias = key === node.name ? '' : `${key}: `;
        head = alias + node.name + this.#arguments(node.args);
      } else if (node.on || node.directives.length) {
        head = node.on ? `... on ${node.on.name}` : '...';
      } else {
        text += this.#lines(node.selection, margin);
        continue;
      }
      text += margin + head + this.directives(node.directives);
      if (node.selection) text += ` ${this.selection(node.selection, margin)}`;
    }
    return text;
  }

  #arguments(args: readonly CheckedArgument[]): string {
    if (!args.length) return '';
    return `(${args.map(arg => `${arg.name}: ${this.printValue(arg)}`).join(', ')})`;
  }
}
