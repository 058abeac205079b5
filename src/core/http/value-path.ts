/** The way to a place in a query or a result: keys, and indexes into lists. */
export type Path = readonly (string | number)[];

/** `repository.issues.nodes[3].title` */
export function printPath(path: Path): string {
  return path
    .map((step, i) => (typeof step === 'number' ? `[${step}]` : i ? `.${step}` : step))
    .join('');
}
