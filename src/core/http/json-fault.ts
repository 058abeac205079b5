// Finds the fault in text that `JSON.parse` refused. Engines word their messages differently, often
// give no position, and quote the text.

/** The index at which `text` stops being JSON (RFC 8259). */
export function jsonFaultIndex(text: string): number {
  let at = 0;
  const take = (pattern: RegExp): unknown => {
    pattern.lastIndex = at;
    return pattern.test(text) && (at = pattern.lastIndex);
  };
  const next = (character: string): unknown => {
    take(/[ \t\n\r]+/y);
    return text[at] === character && ++at;
  };
  const restOfString = (): unknown => {
    // Piece by piece, since one pattern for a long string would overflow the stack.
    while (take(/[ !#-[\]-\uffff]{1,9999}|\\(["\\/bfnrt]|u[\da-fA-F]{4})/y));
    return take(/"/y);
  };

  const closers: string[] = [];
  for (;;) {
    if (closers.at(-1) === '}' && !(next('"') && restOfString() && next(':'))) return at;
    const closer = next('{') ? '}' : next('[') ? ']' : '';
    if (closer && !next(closer)) {
      closers.push(closer);
      continue;
    }
    const word = /true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y;
    if (!closer && !(next('"') ? restOfString() : take(word))) return at;
    while (next(closers.at(-1) ?? '')) closers.pop();
    if (!closers.length || !next(',')) return at;
  }
}

/** Where `text` stops being JSON, in words. */
export function jsonFault(text: string): string {
  const lines = text.slice(0, jsonFaultIndex(text)).split(/\r\n?|\n/);
  return `at line ${lines.length}, column ${lines.at(-1)!.length + 1}`;
}
