// A GraphQL name has no `$`, so an identifier with one can never be a schema's own.

// Words that cannot name a class or a type, and globals that compilers' own output relies on.
const UNDECLARABLE = new Set(
  `abstract accessor any arguments as asserts async await bigint boolean break case catch class const
  constructor continue debugger declare default delete do else enum eval export extends false finally
  for from function get global if implements import in infer instanceof interface intrinsic is keyof
  let module namespace never new null number object of out override package private protected public
  readonly return satisfies set static string super switch symbol this throw true try type typeof
  undefined unique unknown using var void while with yield
  createSchema then exports require globalThis Object Promise Reflect Symbol WeakMap WeakSet
  Array Error Function Proxy ReferenceError TypeError`.split(/\s+/),
);

// Exporting these would replace the module's own export, or change how the module is imported.
const UNEXPORTABLE = new Set(['createSchema', 'default', 'then', '__esModule', '__proto__']);

/** The identifier that a type is declared under. */
export function localName(name: string): string {
  return UNDECLARABLE.has(name) || name.startsWith('_') ? `${name}$` : name;
}

/** The name that a type is imported by. */
export function exportedName(name: string): string {
  return UNEXPORTABLE.has(name) ? `${name}$` : name;
}
