// Makes and updates elements. A string only ever becomes a text node, so users' data stays text.

export type Child = Node | string | false | undefined;

export function element(
  tag: string,
  attributes: Readonly<Record<string, string>> = {},
  ...children: readonly Child[]
): HTMLElement {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  for (const child of children) if (child) made.append(child);
  return made;
}

/**
 * Gives `parent` these children, but keeps the nodes that it can, and with them focus and
 * scrolling.
 */
export function updateChildren(parent: Node, children: readonly Node[]): void {
  const old = [...parent.childNodes];
  for (const extra of old.slice(children.length)) extra.remove();
  children.forEach((child, i) => {
    const known = old[i];
    if (!known) parent.appendChild(child);
    else if (!known.cloneNode().isEqualNode(child.cloneNode())) known.replaceWith(child);
    else updateChildren(known, [...child.childNodes]);
  });
}
